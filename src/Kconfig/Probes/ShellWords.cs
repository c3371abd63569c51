using System.Text;

namespace Kconfig.Probes;

/// <summary>One program with its arguments, quotes removed and variables put in.</summary>
internal sealed record SimpleCommand(List<string> Words, bool ReadsPipe);

/// <summary>Splits the plainest kind of shell line into its commands, and gives up on anything else.</summary>
internal sealed class ShellWords
{
    private static readonly string[] HarmlessRedirections = [">/dev/null", "> /dev/null", "</dev/null", ">&1", ">&2"];

    private readonly StringBuilder word = new();
    private List<string> words = [];
    private bool inWord, readsPipe;

    public List<SimpleCommand> Commands { get; } = [];

    /// <summary>The variables that the line itself expands.</summary>
    public List<string> Variables { get; } = [];

    /// <summary>An unquoted wildcard makes the words depend on what a folder holds.</summary>
    public bool HasWildcards { get; private set; }

    /// <summary>Null for a line with substitutions, subshells, background jobs, or redirections to real files.</summary>
    public static ShellWords? Parse(string line, IReadOnlyDictionary<string, string> variables)
    {
        var parsed = new ShellWords();
        char quote = '\0';
        for (int i = 0; i < line.Length; i++)
        {
            char c = line[i], next = i + 1 < line.Length ? line[i + 1] : '\0';
            if (c == quote || (quote == '\0' && c is '"' or '\''))
                (quote, parsed.inWord) = (quote == c ? '\0' : c, true);
            else if (quote == '\'')
                parsed.Append(c);
            else if (c == '`' || (c == '$' && next is '(' or '{'))
                return null;
            else if (c == '\\' && (quote == '\0' || next is '"' or '\\' or '$' or '`'))
                parsed.Append(++i < line.Length ? next : c);
            else if (c == '$')
                i = parsed.Expand(line, i, variables, quoted: quote != '\0');
            else if (quote != '\0')
                parsed.Append(c);
            else if ((i = parsed.ReadUnquoted(line, i, c, next)) < 0)
                return null;
        }
        parsed.EndCommand(pipes: false);
        return quote == '\0' ? parsed : null;
    }

    // Returns the index of the last character used, or -1 to give up.
    private int ReadUnquoted(string line, int i, char c, char next)
    {
        switch (c)
        {
            case ' ' or '\t':
                EndWord();
                return i;
            case ';' or '|' or '&' when c != '&' || next == '&':
                EndCommand(pipes: c == '|' && next != '|');
                return c != ';' && next == c ? i + 1 : i;
            case '>' or '<':
                string? harmless = Array.Find(HarmlessRedirections, r => string.CompareOrdinal(line, i, r, 0, r.Length) == 0);
                if (harmless is null || (i + harmless.Length < line.Length && !" ;|&".Contains(line[i + harmless.Length])))
                    return -1;
                inWord &= word.ToString() is not ("1" or "2");
                EndWord();
                return i + harmless.Length - 1;
            case '&' or '(' or ')' or '\n':
                return -1;
            default:
                HasWildcards |= c is '*' or '?' or '~' || (c == '[' && next != ' ');
                Append(c);
                return i;
        }
    }

    private int Expand(string line, int dollar, IReadOnlyDictionary<string, string> variables, bool quoted)
    {
        int end = dollar + 1;
        while (end < line.Length && (char.IsAsciiLetter(line[end]) || line[end] == '_' || (end > dollar + 1 && char.IsAsciiDigit(line[end]))))
            end++;
        if (end == dollar + 1)
        {
            bool isProcessId = end < line.Length && line[end] == '$';
            word.Append(isProcessId ? "$$" : "$");
            inWord = true;
            return isProcessId ? end : dollar;
        }
        Variables.Add(line[(dollar + 1)..end]);
        foreach (char c in variables.GetValueOrDefault(Variables[^1], ""))
        {
            if (c == ' ' && !quoted)
                EndWord();
            else
                Append(c);
        }
        return end - 1;
    }

    private void Append(char c)
    {
        word.Append(c);
        inWord = true;
    }

    private void EndWord()
    {
        if (inWord && (words.Count > 0 || word.ToString() is not ("{" or "}" or "!")))
            words.Add(word.ToString());
        word.Clear();
        inWord = false;
    }

    private void EndCommand(bool pipes)
    {
        EndWord();
        if (words.Count > 0)
            Commands.Add(new SimpleCommand(words, readsPipe));
        (words, readsPipe) = ([], pipes);
    }
}
