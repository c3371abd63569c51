using System.Text.RegularExpressions;
using Kconfig.Model;

namespace Kconfig.Workflows.Authoring;

/// <summary>A place that names a symbol.</summary>
/// <param name="Name">Without the prefix, and without <c>_MODULE</c> where C has added that.</param>
/// <param name="Span">The name alone.</param>
/// <param name="Word">The whole word.</param>
internal sealed record Mention(string Name, TextSpan Span, TextSpan Word)
{
    public bool IsDefinition { get; init; }
}

/// <summary>Finds the names of symbols in a file of any kind.</summary>
internal static partial class Mentions
{
    private const string ModuleSuffix = "_MODULE";

    // U-Boot's ways to put the prefix of a boot stage before a name.
    private const string Pasting = @"CONFIG_(?:IS_ENABLED\(|VAL\(|\$\([A-Z_]*(?:PL|PHASE)_\))";

    public static Mention? At(Document document, Position position, KconfigTree tree)
    {
        var tokens = document.Kind == DocumentKind.Kconfig
            ? document.Syntax(tree.Dialect).StatementAt(position.Line)?.Tokens
            : null;
        var mentions = InTokens(tokens ?? []).Concat(InLine(document, position.Line, tree));
        return mentions.FirstOrDefault(mention => mention.Word.Touches(position));
    }

    /// <summary>Those of one name, in order. Comments and help texts count where they spell out the prefix.</summary>
    public static IEnumerable<Mention> Of(string name, Document document, KconfigTree tree)
    {
        var inTokens = document.Kind == DocumentKind.Kconfig ? InTokens(document.Syntax(tree.Dialect).Tokens) : [];
        var inLines = Enumerable.Range(0, document.LineCount)
            .Where(line => document.Line(line).Contains(name, StringComparison.Ordinal))
            .SelectMany(line => InLine(document, line, tree));
        return inTokens.Concat(inLines)
            .Where(mention => mention.Name == name)
            .DistinctBy(mention => mention.Word)
            .OrderBy(mention => (mention.Span.Start.Line, mention.Span.Start.Column));
    }

    /// <summary>The words of a line that start with the tree's prefix.</summary>
    public static IEnumerable<Mention> InLine(Document document, int line, KconfigTree tree)
    {
        foreach (Match word in Word().Matches(document.Line(line)))
        {
            var pasted = word.Groups["pasted"];
            int lead = pasted.Success ? pasted.Length : tree.Prefix.Length;
            string text = word.Groups["word"].Value;
            if (!pasted.Success && !text.StartsWith(tree.Prefix, StringComparison.Ordinal))
                continue;
            string name = NameIn(pasted.Success ? text : text[lead..], document, tree);
            // Without a prefix, as in Buildroot, only the tree can tell a name from any other word.
            if (name.Length == 0 || (lead == 0 && tree.Defined(name) is null))
                continue;
            int start = word.Groups["word"].Index + (pasted.Success ? 0 : lead);
            var whole = TextSpan.InLine(line, start - lead, word.Index + word.Length);
            yield return new Mention(name, TextSpan.InLine(line, start, start + name.Length), whole);
        }
    }

    public static string WithoutModuleSuffix(string word) =>
        word.EndsWith(ModuleSuffix, StringComparison.Ordinal) ? word[..^ModuleSuffix.Length] : word;

    private static string NameIn(string word, Document document, KconfigTree tree)
    {
        if (document.Kind != DocumentKind.Code || word.Length == 0 || tree.Defined(word) is not null)
            return word;
        return WithoutModuleSuffix(word) is [_, ..] name && tree.Defined(name) is not null ? name : word;
    }

    private static IEnumerable<Mention> InTokens(IEnumerable<Token> tokens) =>
        from token in tokens
        where token.Role is Role.Definition or Role.Reference
        select new Mention(token.Text, token.Span, token.Span) { IsDefinition = token.Role == Role.Definition };

    // A compiler's option, as in -DCONFIG_X, may stand before a word.
    [GeneratedRegex($"(?:-[DU](?=CONFIG_)|(?<pasted>{Pasting}))?(?<word>[A-Za-z0-9_]+)")]
    private static partial Regex Word();
}
