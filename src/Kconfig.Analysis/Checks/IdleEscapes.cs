using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Analysis.Checks;

/// <summary>
/// Finds the backslashes in strings that only vanish. Before a letter or digit one was meant to do more, and is a
/// fault; before any other sign it is a note.
/// </summary>
internal static class IdleEscapes
{
    private const string NeedEscaping = "\\\"'$\n";

    public static IEnumerable<Finding> Find(KconfigTree tree) =>
        tree.Files.Where(MayHaveAny).SelectMany(file => Find(file, tree.Dialect));

    // Most backslashes continue a line, and their files need no second reading.
    private static bool MayHaveAny(SourceFile file) => file.Bytes.Count((byte)'\\') > file.Bytes.Count("\\\n"u8);

    private static IEnumerable<Finding> Find(SourceFile file, Dialect dialect)
    {
        string? symbol = null;
        foreach (var tokens in StatementsOf(file, dialect))
        {
            if (tokens[0].Text is "config" or "menuconfig")
                symbol = tokens[1].Text;
            else if (tokens[0].Text is "choice" or "menu" or "mainmenu" or "comment" or "if" or "source")
                symbol = null;
            var strings = tokens.Where(token => token.Kind == SyntaxKind.Quoted).ToList();
            var escaped = strings.SelectMany(token => Escaped(token.Text, dialect)).Distinct().ToList();
            if (escaped.Count > 0)
                yield return Describe(symbol, strings.First(token => Escaped(token.Text, dialect).Any()), escaped);
        }
    }

    private static IReadOnlyList<IReadOnlyList<SyntaxToken>> StatementsOf(SourceFile file, Dialect dialect)
    {
        try
        {
            return new SyntaxFile(file, dialect).Statements;
        }
        catch (KconfigException)
        {
            // The file has loaded, so it has changed since.
            return [];
        }
    }

    // Within a macro, a backslash stays as it is.
    private static IEnumerable<char> Escaped(string quoted, Dialect dialect)
    {
        int depth = 0;
        for (int i = 1; i < quoted.Length - 1; i++)
        {
            char c = quoted[i];
            bool opensMacro = c == '(' && quoted[i - 1] == '$' && dialect.Has(Feature.Macros);
            if (opensMacro || (depth > 0 && c == '('))
                depth++;
            else if (depth > 0 && c == ')')
                depth--;
            if (depth > 0 || c != '\\')
                continue;
            i++;
            if (!NeedEscaping.Contains(quoted[i]))
                yield return quoted[i];
            else if (quoted.AsSpan(i).StartsWith("$("))
                i++;
        }
    }

    private static Finding Describe(string? symbol, SyntaxToken token, List<char> escaped)
    {
        string meanings = Wording.List(escaped.Select(c => $"\\{c} means only {c}"), most: 4);
        string message = $"in a Kconfig string, {meanings}; write \\\\ to keep a backslash";
        return new Finding(FindingRules.IdleEscape, symbol, token.Location, message)
        {
            Scope = escaped.Exists(char.IsLetterOrDigit) ? Scope.Tree : Scope.Note,
        };
    }
}
