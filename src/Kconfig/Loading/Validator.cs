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
            CheckEntry(node, symbol);
            if (symbol.Choice is { } choice)
                CheckMember(node, symbol, choice);
            for (var property = node.FirstProperty; property is not null; property = property.NextInNode)
                CheckProperty(property, symbol);
        }
    }

    private void CheckEntry(MenuNode node, Symbol symbol)
    {
        if (symbol.Type == SymbolType.Unknown && node == symbol.FirstNode && symbol is not Choice)
            diagnostics.Warning("no-type", $"{symbol} has no type, so it is never set", node.Location);
        if (node.Kind == NodeKind.MenuConfig && node.PromptProperty is null)
        {
            const string remedy = "give it a prompt, or write `config`";
            Tolerate(Feature.SloppyEntries, "no-prompt", "'menuconfig' without a prompt", node.Location, remedy);
        }
        if (node.Kind == NodeKind.Choice && !symbol.HasPrompt)
            Tolerate(Feature.NamedChoices, "no-prompt", "a choice without a prompt", node.Location, "give it a prompt");
    }

    private void CheckMember(MenuNode node, Symbol member, Choice choice)
    {
        if (!IsInside(node, choice))
        {
            if (node.PromptProperty is { } prompt)
            {
                string what = $"a prompt for the member {member} outside its choice";
                TolerateOddMember(what, prompt.Location, "remove this prompt");
            }
            return;
        }
        if (node.PromptProperty is null)
            TolerateOddMember($"a member, {member}, without a prompt", node.Location, "give it a prompt");
        if (member.Type != SymbolType.Bool && !dialect.Has(Feature.TristateChoices))
        {
            string what = $"a member, {member}, that is not bool";
            diagnostics.Add(OtherDialects.Refuse(dialect, Feature.TristateChoices, what, node.Location));
        }
    }

    private static bool IsInside(MenuNode node, Choice choice)
    {
        for (var block = node.Block; block is not null; block = block.Block)
        {
            if (block.Symbol == choice)
                return true;
        }
        return false;
    }

    private void CheckProperty(Property property, Symbol symbol)
    {
        if (symbol.IsTransitional)
        {
            string message = $"{symbol} is transitional, so it can have only a type and a help text";
            diagnostics.Error("transitional", message, property.Location);
            return;
        }
        switch (property.Kind)
        {
            case PropertyKind.Default:
                CheckDefault(property, symbol);
                break;
            case PropertyKind.Select or PropertyKind.Imply:
                CheckSelect(property, symbol);
                break;
            case PropertyKind.Range when property is RangeProperty range:
                CheckRange(range, symbol);
                break;
        }
    }

    private void CheckDefault(Property line, Symbol symbol)
    {
        if (symbol is Choice)
        {
            if (line.Value is Symbol pick && pick.Choice != symbol)
                Warn("odd-default", $"{pick} is not a member of this choice", line);
        }
        else if (symbol.Choice is not null)
        {
            TolerateOddMember($"a default on the member {symbol}", line.Location, "give the choice the default");
        }
        else if (symbol.IsNumeric || symbol.Type == SymbolType.String)
        {
            string type = symbol.Type.Spelling();
            if (line.Value is not Symbol value)
                Warn("odd-default", $"the default of the {type} {symbol} must be one value, not an expression", line);
            else if (symbol.IsNumeric && !IsNumber(value, symbol))
                Warn("bad-number", $"{value} is not a valid {type} value for {symbol}", line);
        }
    }

    private void CheckSelect(Property line, Symbol selector)
    {
        const string rule = "only bool and tristate symbols can select, imply or be their target";
        var target = (Symbol)line.Value!;
        if (!selector.IsLogical)
            WarnOf(selector);
        else if (target.Type != SymbolType.Unknown && !target.IsLogical)
            WarnOf(target);

        void WarnOf(Symbol wrong) => Warn("odd-select", $"{rule}, and {wrong} is {wrong.Type.Spelling()}", line);
    }

    private void CheckRange(RangeProperty range, Symbol symbol)
    {
        string type = symbol.Type.Spelling();
        if (!symbol.IsNumeric)
            Warn("odd-range", $"only int and hex symbols can have a range, and {symbol} is {type}", range);
        else if (!IsNumber(range.Low, symbol))
            WarnOf(range.Low);
        else if (!IsNumber(range.High, symbol))
            WarnOf(range.High);

        void WarnOf(Symbol bound) => Warn("bad-number", $"{bound} is not a valid {type} bound for {symbol}", range);
    }

    private bool IsNumber(Symbol value, Symbol owner) =>
        value.IsNumeric || (value.Type == SymbolType.Unknown && Numbers.IsValid(value.Name, owner.Type, dialect));

    private void Warn(string id, string message, Property line) => diagnostics.Warning(id, message, line.Location);

    private void TolerateOddMember(string what, Location at, string remedy) =>
        Tolerate(Feature.OptionalChoices, "odd-member", what, at, remedy);

    /// <summary>A warning where the dialect puts up with it, and an error where it does not.</summary>
    private void Tolerate(Feature feature, string id, string what, Location at, string remedy)
    {
        if (dialect.Has(feature))
            diagnostics.Add(Diagnostic.Warning(id, $"{what}: {remedy}", at));
        else
            diagnostics.Add(OtherDialects.Refuse(dialect, feature, what, at, remedy));
    }
}
