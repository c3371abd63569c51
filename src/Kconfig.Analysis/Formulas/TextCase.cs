using Kconfig.Analysis.Logic;

namespace Kconfig.Analysis.Formulas;

/// <summary>One text that a string or number may have. Of a symbol's cases, exactly one holds.</summary>
internal readonly record struct TextCase(string Text, Literal Holds);

internal static class TextCaseLogic
{
    /// <summary>Joins the cases that have the same text, and drops those that cannot hold.</summary>
    public static TextCase[] Merge(this Circuit circuit, IEnumerable<TextCase> cases)
    {
        var byText = cases.Where(c => c.Holds != Literal.False).GroupBy(c => c.Text);
        return [.. byText.Select(same => new TextCase(same.Key, circuit.Any(same)))];
    }

    /// <summary>One of these cases holds.</summary>
    public static Literal Any(this Circuit circuit, IEnumerable<TextCase> cases) =>
        circuit.Or(cases.Select(c => c.Holds));

    /// <summary>The same cases, each of which now needs the test too.</summary>
    public static IEnumerable<TextCase> When(this Circuit circuit, Literal test, IEnumerable<TextCase> cases) =>
        test == Literal.False ? [] : cases.Select(c => c with { Holds = circuit.And(test, c.Holds) });
}
