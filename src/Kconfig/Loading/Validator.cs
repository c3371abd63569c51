using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>Finds entries that parse but make no sense.</summary>
internal sealed class Validator(KconfigTree tree, DiagnosticBag diagnostics)
{
    private readonly Dialect dialect = tree.Dialect;

    public void Check(List<MenuNode> nodes)
    {
        foreach (var node in nodes)
        {
            if (node.Symbol is not { } symbol)
                continue;
            if (symbol.Type == SymbolType.Unknown && node == symbol.FirstNode && symbol is not Choice)
                diagnostics.Warning("no-type", $"{symbol} has no type, so it is never set", node.Location);
            if (node.Kind == NodeKind.MenuConfig && node.PromptProperty is null)
                Tolerate(Feature.SloppyEntries, "no-prompt", "'menuconfig' without a prompt", node.Location, "give it a prompt, or write `config`");
            if (node.Kind == NodeKind.Choice && !symbol.HasPrompt)
                Tolerate(Feature.NamedChoices, "no-prompt", "a choice without a prompt", node.Location, "give it a prompt");
            if (symbol.Choice is { } choice)
                CheckMember(node, symbol, choice);
            for (var property = node.FirstProperty; property is not null; property = property.NextInNode)
                CheckProperty(property, symbol);
        }
    }

    private void CheckMember(MenuNode node, Symbol member, Choice choice)
    {
        var block = node.Block;
        while (block is not null && block.Symbol != choice)
            block = block.Block;
        if (block is null && node.PromptProperty is { } prompt)
            Tolerate(Feature.OptionalChoices, "odd-member", $"a prompt for the member {member} outside its choice", prompt.Location, "remove this prompt");
        if (block is not null && node.PromptProperty is null)
            Tolerate(Feature.OptionalChoices, "odd-member", $"a member, {member}, without a prompt", node.Location, "give it a prompt");
        if (block is not null && member.Type != SymbolType.Bool && !dialect.Has(Feature.TristateChoices))
            diagnostics.Add(OtherDialects.Refuse(dialect, Feature.TristateChoices, $"a member, {member}, that is not bool", node.Location));
    }

    private void CheckProperty(Property property, Symbol symbol)
    {
        if (symbol.IsTransitional)
        {
            diagnostics.Error("transitional", $"{symbol} is transitional, so it can have only a type and a help text", property.Location);
            return;
        }
        switch (property.Kind)
        {
            case PropertyKind.Default when symbol is Choice:
                if (property.Value is Symbol pick && pick.Choice != symbol)
                    Warn("odd-default", $"{pick} is not a member of this choice", property);
                break;
            case PropertyKind.Default when symbol.Choice is not null:
                Tolerate(Feature.OptionalChoices, "odd-member", $"a default on the member {symbol}", property.Location, "give the choice the default");
                break;
            case PropertyKind.Default when symbol.IsNumeric || symbol.Type == SymbolType.String:
                if (property.Value is not Symbol value)
                    Warn("odd-default", $"the default of the {symbol.Type.Spelling()} {symbol} must be one value, not an expression", property);
                else if (symbol.IsNumeric && !IsNumber(value, symbol))
                    Warn("bad-number", $"{value} is not a valid {symbol.Type.Spelling()} value for {symbol}", property);
                break;
            case PropertyKind.Select or PropertyKind.Imply:
                var target = (Symbol)property.Value!;
                var wrong = !symbol.IsLogical ? symbol : target.Type != SymbolType.Unknown && !target.IsLogical ? target : null;
                const string Rule = "only bool and tristate symbols can select, imply or be their target";
                if (wrong is not null)
                    Warn("odd-select", $"{Rule}, and {wrong} is {wrong.Type.Spelling()}", property);
                break;
            case PropertyKind.Range when property is RangeProperty range:
                if (!symbol.IsNumeric)
                    Warn("odd-range", $"only int and hex symbols can have a range, and {symbol} is {symbol.Type.Spelling()}", property);
                else if ((!IsNumber(range.Low, symbol) ? range.Low : !IsNumber(range.High, symbol) ? range.High : null) is { } bound)
                    Warn("bad-number", $"{bound} is not a valid {symbol.Type.Spelling()} bound for {symbol}", property);
                break;
        }
    }

    private bool IsNumber(Symbol value, Symbol owner) =>
        value.IsNumeric || (value.Type == SymbolType.Unknown && Numbers.IsValid(value.Name, owner.Type, dialect));

    private void Warn(string id, string message, Property property) => diagnostics.Warning(id, message, property.Location);

    /// <summary>A warning where the dialect puts up with it, and an error where it does not.</summary>
    private void Tolerate(Feature feature, string id, string what, Location at, string remedy) =>
        diagnostics.Add(dialect.Has(feature)
            ? Diagnostic.Warning(id, $"{what}: {remedy}", at)
            : OtherDialects.Refuse(dialect, feature, what, at, remedy));
}
