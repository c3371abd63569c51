using System.Text;

namespace Kconfig.Make;

/// <summary>Turns a word of a recipe into the words that the program gets, without running anything.</summary>
/// <param name="variables">Gives null for one that is not set.</param>
/// <param name="folder">Where the shell is.</param>
/// <param name="output">What the commands of a substitution print.</param>
internal sealed class ShellExpansion(Func<string, string?> variables, string folder, Func<string, string> output)
{
    /// <summary>Stands for a part that only running a command would tell.</summary>
    public const char Unknown = '\uFFFF';

    // Marks the blanks at which the value of an unquoted variable is split.
    private const char Split = '\uFFFE';

    public static bool IsName(ReadOnlySpan<char> text) =>
        text.Length > 0 && !char.IsAsciiDigit(text[0]) && LengthOfName(text) == text.Length;

    public IEnumerable<string> Words(string word)
    {
        string[] parts = Expand(word, isQuoted: false, depth: 0).Split(Split, StringSplitOptions.RemoveEmptyEntries);
        return parts.Length == 0 && word.AsSpan().ContainsAny('"', '\'') ? [""] : parts;
    }

    /// <summary>As one text, for an assignment or a redirection.</summary>
    public string Text(string word) => Expand(word, isQuoted: false, depth: 0).Replace(Split, ' ');

    public static int LengthOfName(ReadOnlySpan<char> text)
    {
        int length = 0;
        while (length < text.Length && (char.IsAsciiLetterOrDigit(text[length]) || text[length] == '_'))
            length++;
        return length;
    }

    private string Expand(string word, bool isQuoted, int depth)
    {
        if (depth > Kconfig.Text.Limits.MacroDepth)
            return $"{Unknown}";
        var text = new StringBuilder();
        int at = 0;
        while (at < word.Length)
        {
            int end = word[at] == '\'' && isQuoted ? at + 1 : ShellParser.Skip(word, at);
            if (word[at] == '$' && end == at + 1)
                end += LengthOfName(word.AsSpan(end));
            text.Append(Part(word[at..end], isQuoted, depth + 1));
            at = end;
        }
        return text.ToString();
    }

    private string Part(string part, bool isQuoted, int depth) => part switch
    {
        ['\'', .. var inside, '\''] => inside,
        ['"', .. var inside, '"'] => Expand(inside, isQuoted: true, depth),
        ['\\', var c] when !isQuoted || c is '"' or '\\' or '$' or '`' => $"{c}",
        ['`', .. var inside, '`'] => Splitting(output(inside), isQuoted),
        ['$', '(', not '(', .., ')'] => Splitting(output(part[2..^1]), isQuoted),
        ['`', ..] or ['$', '(', ..] => $"{Unknown}",
        ['$', '{', .. var inside, '}'] => Splitting(Parameter(inside, depth), isQuoted),
        ['$', _, ..] => Splitting(Parameter(part[1..], depth), isQuoted),
        _ => part,
    };

    private static string Splitting(string value, bool isQuoted) => isQuoted ? value : value.Replace(' ', Split);

    // NAME, NAME-DEFAULT or NAME:-DEFAULT.
    private string Parameter(string inside, int depth)
    {
        int length = LengthOfName(inside);
        string name = inside[..length];
        string? value = name == "PWD" ? folder : variables(name);
        return inside[length..] switch
        {
            "" => value ?? "",
            ['-', .. var usual] => value ?? Expand(usual, isQuoted: true, depth),
            [':', '-', .. var usual] => value is [_, ..] ? value : Expand(usual, isQuoted: true, depth),
            _ => $"{Unknown}",
        };
    }
}
