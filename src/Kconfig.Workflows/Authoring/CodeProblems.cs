using System.Text.RegularExpressions;
using Kconfig.Analysis.Checks;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>The <c>CONFIG_</c> names in C or a Makefile that no Kconfig file defines.</summary>
internal sealed partial class CodeProblems(Snapshot snapshot, Document document)
{
    private const int MostHints = 20;

    private readonly LoadedTree loaded = snapshot.Loaded;

    public IEnumerable<Problem> Find()
    {
        string prefix = loaded.Tree.Prefix;
        if (loaded.Workspace is null || prefix.Length == 0 || !document.Text.Contains(prefix, StringComparison.Ordinal))
            return [];
        var code = WithoutProse(document);
        var unknown = Enumerable.Range(0, code.LineCount)
            .SelectMany(line => Mentions.InLine(code, line, loaded.Tree))
            .Where(mention => !IsKnown(mention.Name) && IsWhole(mention, code))
            .ToList();
        if (unknown.Count == 0)
            return [];
        var own = OwnMacros(code);
        var byName = unknown.Where(mention => !own.Contains(prefix + mention.Name)).GroupBy(mention => mention.Name);
        return byName.SelectMany((mentions, index) => ProblemsOf(mentions, withHint: index < MostHints));
    }

    // Blanks take the place of comments and strings, so that every position stays.
    private static Document WithoutProse(Document source)
    {
        static string Blank(Match prose) => NotLineEnd().Replace(prose.Value, " ");
        var pattern = source.Kind == DocumentKind.Code ? CommentOrString() : MakeComment();
        return source.Changed(null, pattern.Replace(source.Text, Blank), source.Version);
    }

    // Not the start of a name that is pasted together, nor a macro that is called.
    private static bool IsWhole(Mention mention, Document code)
    {
        var rest = code.Line(mention.Word.End.Line).AsSpan(mention.Word.End.Column);
        return !mention.Name.EndsWith('_') && rest is not ['$' or '(' or '%', ..] && !rest.TrimStart().StartsWith("##");
    }

    private bool IsKnown(string name) => loaded.IsKnown(name) || loaded.IsKnown(Mentions.WithoutModuleSuffix(name));

    // Those that the file, a header or Makefile beside it, or the top Makefile defines itself.
    private HashSet<string> OwnMacros(Document code)
    {
        string folder = Path.GetDirectoryName(document.Path)!;
        var neighbours = from name in loaded.Workspace!.Sources.List(folder)
                         let kind = DocumentKinds.Of(name)
                         where kind == DocumentKind.Makefile || name.EndsWith(".h", StringComparison.Ordinal)
                         let path = Path.Join(folder, name)
                         where path != document.Path
                         select snapshot.TextOf(path, kind)?.Text ?? "";
        // Linux's top Makefile has CONFIG_SHELL.
        string top = snapshot.TextOf(Path.Join(loaded.Reader.Folder, "Makefile"), DocumentKind.Makefile)?.Text ?? "";
        var texts = neighbours.Append(top).Where(text => text.Contains(loaded.Tree.Prefix, StringComparison.Ordinal));
        var definitions = texts.Append(code.Text).SelectMany(text => MacroDefinition().Matches(text));
        return [.. definitions.Select(definition => definition.Groups["name"].Value)];
    }

    private IEnumerable<Problem> ProblemsOf(IGrouping<string, Mention> mentions, bool withHint)
    {
        string prefix = loaded.Tree.Prefix;
        string hint = withHint ? Problems.Hint(loaded, mentions.Key, prefix) : "";
        string message = $"no Kconfig file defines {prefix}{mentions.Key}{hint}";
        return from mention in mentions
               select new Problem(Severity.Warning, FindingRules.UndefinedConfig, message, mention.Word);
    }

    [GeneratedRegex("""/\*(?s:.*?)(?:\*/|\z)|//[^\r\n]*|"(?:\\.|[^"\\\r\n])*"?|'(?:\\.|[^'\\\r\n])'""")]
    private static partial Regex CommentOrString();

    [GeneratedRegex(@"(?<!\\)#[^\r\n]*")]
    private static partial Regex MakeComment();

    [GeneratedRegex(@"[^\r\n]")]
    private static partial Regex NotLineEnd();

    // A #define, a compiler's option, a variable of make, or a member of an enum.
    [GeneratedRegex(
        @"(?:#[ \t]*define[ \t]+|-D)(?<name>\w+)|^[ \t]*(?:export[ \t]+)?(?<name>\w+)[ \t]*(?:[:?+]?=(?!=)|,[ \t\r]*$)",
        RegexOptions.Multiline)]
    private static partial Regex MacroDefinition();
}
