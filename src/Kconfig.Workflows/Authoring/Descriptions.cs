using Kconfig.Analysis;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>Describes the symbol at a position: its value, the cause of that, and its help.</summary>
internal static class Descriptions
{
    private const int MostCauses = 10;
    private const int MostFacts = 8;

    public static Description? At(Snapshot snapshot, Document document, Position position)
    {
        var loaded = snapshot.Loaded;
        if (Mentions.At(document, position, loaded.Tree) is not { } mention)
            return null;
        if (loaded.Tree.Defined(mention.Name) is { } symbol)
            return snapshot.WithValues(document, values => Describe(mention, symbol, values, loaded));
        return loaded.IsKnown(mention.Name)
            ? new Description(mention.Word, $"{mention.Name} is defined only for other architectures", null, [])
            : null;
    }

    /// <summary>Such as <c>bool "Wireless"</c>.</summary>
    public static string TypeAndPrompt(Symbol symbol) =>
        RawText.Printable(symbol.Type.Spelling() + (symbol.Prompt is { } prompt ? $" \"{prompt}\"" : ""));

    private static Description Describe(Mention mention, Symbol symbol, Configuration? values, LoadedTree loaded)
    {
        string? value = symbol.IsLogical ? values?.TextOf(symbol) : values?.WrittenText(symbol);
        string title = $"{(values is null ? symbol.Name : symbol.Assignment(value))}  {TypeAndPrompt(symbol)}";
        string? help = symbol.Nodes.Select(node => node.Help).FirstOrDefault(text => text is not null);
        var facts = values is null ? WithoutValues(symbol, loaded) : WithValues(symbol, values);
        string places = Wording.List(symbol.Nodes.Select(node => node.Location.ToString()), most: 3);
        return new Description(
            mention.Word,
            RawText.Printable(title),
            help is null ? null : RawText.Printable(help.TrimEnd()),
            [.. facts.Append($"defined at {places}").Select(RawText.Printable)]);
    }

    private static IEnumerable<string> WithoutValues(Symbol symbol, LoadedTree loaded)
    {
        string reason = loaded.KnowsValues ? "the configuration has errors" : loaded.WhyNoValues;
        yield return $"its value is not known: {reason}";
        if (symbol.Dependencies is { } dependencies)
            yield return $"depends on {dependencies}";
    }

    private static IEnumerable<string> WithValues(Symbol symbol, Configuration values)
    {
        var causes = Lines(new Explainer(values).Why(symbol), "").Take(MostCauses);
        var facts = new SymbolFacts(values).Of(symbol)
            .Where(fact => fact.Label is SymbolFacts.DependsOn or "range")
            .Select(fact => $"{fact.Label} {fact.Text}")
            .Distinct();
        return causes.Concat(facts.Take(MostFacts));
    }

    private static IEnumerable<string> Lines(Cause cause, string indent) =>
        cause.Because.SelectMany(reason => Lines(reason, indent + "  ")).Prepend(indent + cause);
}
