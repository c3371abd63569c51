using System.Text;
using Kconfig.Hosting;

namespace Kconfig.Probes;

/// <summary>One program with its arguments, quotes removed and variables put in.</summary>
internal sealed record SimpleCommand(List<string> Words, bool ReadsPipe);

/// <summary>Splits the plainest kind of shell line into its commands, and gives up on anything else.</summary>
internal sealed class ShellWords
{
    public const string Wildcards = "*?[~";

    /// <summary>Stands before each exit status that <see cref="Overheard"/> reports.</summary>
    public const string StatusMark = "kconf-status=";

    private const char Unquoted = '\0';

    private static readonly string[] HarmlessRedirections = [">/dev/null", "> /dev/null", "</dev/null", ">&1", ">&2"];

    private readonly string line;
    private readonly IReadOnlyDictionary<string, string> variables;
    private readonly StringBuilder word = new();
    private readonly List<(int Start, int End, string Text)> taps = [];
    private List<string> words = [];
    private int position;
    private char quote = Unquoted;

    // True even while the word is empty, as after "".
    private bool inWord;
    private bool isPattern;
    private bool readsPipe;
    private bool hidesOutput;

    private ShellWords(string line, IReadOnlyDictionary<string, string> variables)
    {
        this.line = line;
        this.variables = variables;
    }

    public List<SimpleCommand> Commands { get; } = [];

    /// <summary>The variables that the line itself expands.</summary>
    public List<string> Variables { get; } = [];

    /// <summary>The words with an unquoted wildcard, which depend on what a folder holds.</summary>
    public List<string> Patterns { get; } = [];

    private char Next => position < line.Length ? line[position] : '\0';

    /// <summary>
    /// Null for a line with substitutions, subshells, background jobs, or redirections to real files.
    /// </summary>
    public static ShellWords? Parse(string line, IReadOnlyDictionary<string, string> variables)
    {
        var parsed = new ShellWords(line, variables);
        while (parsed.position < line.Length)
        {
            if (!parsed.Read(parsed.Take()))
                return null;
        }
        parsed.EndCommand(pipes: false);
        return parsed.quote == Unquoted ? parsed : null;
    }

    /// <summary>
    /// A line with the same output, which sends to <see cref="ShellProcess.Aside"/> the messages that this one throws
    /// away, and the status of each failure before an <c>||</c>.
    /// </summary>
    public string Overheard()
    {
        // Reporting a status changes it.
        if (line.Contains("$?"))
            return line;
        var text = new StringBuilder();
        int copied = 0;
        foreach (var tap in taps)
        {
            text.Append(line.AsSpan(copied..tap.Start)).Append(tap.Text);
            copied = tap.End;
        }
        return text.Append(line.AsSpan(copied)).ToString();
    }

    private char Take() => line[position++];

    // Goes on from the character just taken. False to give up.
    private bool Read(char c)
    {
        if (c == quote || (quote == Unquoted && c is '"' or '\''))
        {
            quote = c == quote ? Unquoted : c;
            inWord = true;
            return true;
        }
        if (quote == '\'')
        {
            Append(c);
            return true;
        }
        switch (c)
        {
            case '`':
            case '$' when Next is '(' or '{':
                return false;
            case '$':
                Expand();
                return true;
            case '\\' when quote == Unquoted || Next is '"' or '\\' or '$' or '`':
                Append(position < line.Length ? Take() : c);
                return true;
        }
        if (quote == Unquoted)
            return ReadUnquoted(c);
        Append(c);
        return true;
    }

    private bool ReadUnquoted(char c)
    {
        switch (c)
        {
            case ' ' or '\t':
                EndWord();
                return true;
            case '|' or '&' when Next == c:
                position++;
                if (c == '|')
                    taps.Add((position, position, $" ! echo {StatusMark}$? >&{ShellProcess.Aside} ||"));
                EndCommand(pipes: false);
                return true;
            case ';' or '|':
                EndCommand(pipes: c == '|');
                return true;
            case '>' or '<':
                return ReadRedirection(position - 1);
            case '&' or '(' or ')' or '\n':
                return false;
            default:
                // A `[` that stands alone is the `test` command.
                if (Wildcards.Contains(c) && (c != '[' || Next != ' '))
                    isPattern = true;
                Append(c);
                return true;
        }
    }

    private bool ReadRedirection(int start)
    {
        string? harmless = Array.Find(HarmlessRedirections, text => line.AsSpan(start).StartsWith(text));
        if (harmless is null)
            return false;
        position = start + harmless.Length;
        bool endsHere = position == line.Length || Next is ' ' or ';' or '|' or '&';
        if (!endsHere)
            return false;
        if (harmless[0] == '>')
            TapErrors(start, harmless);
        // The 2 of `2>&1` is no word.
        if (word.ToString() is "1" or "2")
            inWord = false;
        EndWord();
        return true;
    }

    private void TapErrors(int start, string redirection)
    {
        bool hides = redirection.EndsWith("null", StringComparison.Ordinal) || (redirection == ">&1" && hidesOutput);
        if (word.ToString() != "2")
            hidesOutput = hides;
        else if (hides)
            taps.Add((start, position, $">&{ShellProcess.Aside}"));
    }

    // After a `$`.
    private void Expand()
    {
        if (!char.IsAsciiLetter(Next) && Next != '_')
        {
            // This stays as it is written, and so does `$$`.
            Append('$');
            if (Next == '$')
                Append(Take());
            return;
        }
        int start = position;
        while (char.IsAsciiLetterOrDigit(Next) || Next == '_')
            position++;
        string name = line[start..position];
        Variables.Add(name);
        foreach (char c in variables.GetValueOrDefault(name, ""))
        {
            isPattern |= quote == Unquoted && Wildcards.Contains(c);
            if (c == ' ' && quote == Unquoted)
                EndWord();
            else
                Append(c);
        }
    }

    private void Append(char c)
    {
        word.Append(c);
        inWord = true;
    }

    private void EndWord()
    {
        bool isReserved = words.Count == 0 && word.ToString() is "{" or "}" or "!";
        if (inWord && !isReserved)
            words.Add(word.ToString());
        if (isPattern)
            Patterns.Add(word.ToString());
        word.Clear();
        inWord = false;
        isPattern = false;
    }

    private void EndCommand(bool pipes)
    {
        EndWord();
        if (words.Count > 0)
            Commands.Add(new SimpleCommand(words, readsPipe));
        words = [];
        readsPipe = pipes;
        hidesOutput = false;
    }
}
