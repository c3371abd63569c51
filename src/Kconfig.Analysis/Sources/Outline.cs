using Kconfig.Analysis.Kbuild;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>The directives of one text of a file, which need not be the text on disk.</summary>
internal sealed class Outline
{
    private readonly Dictionary<int, DirectiveKind> conditionals = [];

    public Outline(string path, string text)
    {
        All = Paths.IsRust(path) ? RustItems.Read(text) : Directives.Read(RawText.Encode(text));
        foreach (var directive in All.Where(directive => directive.IsConditional && !directive.IsAttribute))
            conditionals[directive.Line] = directive.Kind;
    }

    public List<Directive> All { get; }

    /// <summary>Null unless an <c>#if</c>, <c>#endif</c> or one of their kin begins on the line.</summary>
    public DirectiveKind? ConditionalAt(int line) => conditionals.TryGetValue(line, out var kind) ? kind : null;
}

/// <summary>A line of some text of a file, or the gap after that line.</summary>
internal sealed record Spot(Outline Outline, int Line, bool IsGapAfter)
{
    /// <summary>The tree no longer has this line.</summary>
    public bool IsRemoved { get; init; }

    /// <summary>The tests on the way here. Spots that agree in it are compiled together.</summary>
    public string Nesting()
    {
        Stack<string> open = [];
        foreach (var directive in Outline.All.Where(directive => directive.IsConditional).TakeWhile(IsPassed))
        {
            string earlierArms = directive.Kind != DirectiveKind.If && open.Count > 0 ? open.Pop() : "";
            if (directive.Kind != DirectiveKind.Endif)
                open.Push($"{earlierArms} {directive.Text}");
        }
        return string.Join('\n', open);
    }

    private bool IsPassed(Directive directive)
    {
        bool endsWithLine = directive is { IsAttribute: true, Kind: DirectiveKind.Endif };
        return endsWithLine && !IsGapAfter ? directive.Line < Line : directive.Line <= Line;
    }
}
