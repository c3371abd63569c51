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
    private readonly ConfWording wording = new(tree.Dialect);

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
        {
            var conf = ConfText.Warning(node.Location, "config symbol defined without type");
            diagnostics.Warning("no-type", $"{symbol} has no type, so it is never set", node.Location, conf);
        }
        if (node.Kind == NodeKind.MenuConfig && node.PromptProperty is null)
        {
            const string remedy = "give it a prompt, or write `config`";
            const string what = "'menuconfig' without a prompt";
            var fault = Fault(Feature.SloppyEntries, "no-prompt", what, node.Location, remedy);
            Report(fault, "menuconfig statement without prompt", gap: " ");
        }
        if (node.Kind == NodeKind.Choice && !symbol.HasPrompt)
        {
            const string what = "a choice without a prompt";
            var fault = Fault(Feature.NamedChoices, "no-prompt", what, node.Location, "give it a prompt");
            Report(fault, "choice must have a prompt");
        }
    }

    private void CheckMember(MenuNode node, Symbol member, Choice choice)
    {
        if (!IsInside(node, choice))
        {
            if (node.PromptProperty is { } prompt)
                ReportOutsidePrompt(member, prompt);
            return;
        }
        if (node.PromptProperty is null)
        {
            var fault = OddMember($"a member, {member}, without a prompt", node.Location, "give it a prompt");
            Report(fault, $"choice {(fault.Severity == Severity.Error ? "member" : "value")} must have a prompt");
        }
        if (member.Type != SymbolType.Bool && !dialect.Has(Feature.TristateChoices))
        {
            string what = $"a member, {member}, that is not bool";
            var fault = OtherDialects.Refuse(dialect, Feature.TristateChoices, what, node.Location);
            Report(fault, "choice member must be bool");
        }
    }

    private void ReportOutsidePrompt(Symbol member, Property prompt)
    {
        string what = $"a prompt for the member {member} outside its choice";
        var fault = OddMember(what, prompt.Location, "remove this prompt");
        string verb = fault.Severity == Severity.Error ? "has a prompt" : "used";
        Report(fault, $"choice value {verb} outside its choice group");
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
            if (line.Value is not Symbol pick || pick.Choice == symbol)
                return;
            string conf = $"choice default symbol '{pick.Name}' is not contained in the choice";
            Warn("odd-default", $"{pick} is not a member of this choice", line, conf);
        }
        else if (symbol.Choice is not null)
        {
            var fault = OddMember($"a default on the member {symbol}", line.Location, "give the choice the default");
            Report(fault, "defaults for choice values not supported");
        }
        else if (symbol.IsNumeric || symbol.Type == SymbolType.String)
        {
            CheckDefaultValue(line, symbol);
        }
    }

    private void CheckDefaultValue(Property line, Symbol symbol)
    {
        string type = symbol.Type.Spelling();
        if (line.Value is not Symbol value)
        {
            string conf = $"default for config symbol '{symbol}' must be a single symbol";
            Warn("odd-default", $"the default of the {type} {symbol} must be one value, not an expression", line, conf);
        }
        else if (symbol.IsNumeric && !IsNumber(value, symbol))
        {
            string conf = $"'{symbol}': number is invalid";
            Warn("bad-number", $"{value} is not a valid {type} value for {symbol}", line, conf);
        }
    }

    private void CheckSelect(Property line, Symbol selector)
    {
        const string rule = "only bool and tristate symbols can select, imply or be their target";
        var target = (Symbol)line.Value!;
        string verb = line.Kind == PropertyKind.Select ? "select" : "imply";
        if (!selector.IsLogical)
        {
            WarnOf(selector, $"config symbol '{selector}' uses {verb}, but is not {wording.Bool} or tristate");
        }
        else if (target.Type != SymbolType.Unknown && !target.IsLogical)
        {
            string accepted = $"'{verb}' only accept arguments of {wording.Bool} and tristate type";
            WarnOf(target, $"'{target}' has wrong type. {accepted}");
        }

        void WarnOf(Symbol wrong, string conf) =>
            Warn("odd-select", $"{rule}, and {wrong} is {wrong.Type.Spelling()}", line, conf);
    }

    private void CheckRange(RangeProperty range, Symbol symbol)
    {
        const string onlyNumbers = "range is only allowed for int or hex symbols";
        string type = symbol.Type.Spelling();
        if (!symbol.IsNumeric)
            Warn("odd-range", $"only int and hex symbols can have a range, and {symbol} is {type}", range, onlyNumbers);
        else if (!IsNumber(range.Low, symbol))
            WarnOf(range.Low);
        else if (!IsNumber(range.High, symbol))
            WarnOf(range.High);

        void WarnOf(Symbol bound) =>
            Warn("bad-number", $"{bound} is not a valid {type} bound for {symbol}", range, "range is invalid");
    }

    private bool IsNumber(Symbol value, Symbol owner) =>
        value.IsNumeric || (value.Type == SymbolType.Unknown && Numbers.IsValid(value.Name, owner.Type, dialect));

    private void Warn(string id, string message, Property line, string conf) =>
        diagnostics.Warning(id, message, line.Location, ConfText.Warning(line.Location, conf));

    private Diagnostic OddMember(string what, Location at, string remedy) =>
        Fault(Feature.OptionalChoices, "odd-member", what, at, remedy);

    /// <summary>A warning where the dialect puts up with it, and an error where it does not.</summary>
    private Diagnostic Fault(Feature feature, string id, string what, Location at, string remedy) =>
        dialect.Has(feature)
            ? Diagnostic.Warning(id, $"{what}: {remedy}", at)
            : OtherDialects.Refuse(dialect, feature, what, at, remedy);

    // The reference puts a gap after the place in some warnings, and in every error.
    private void Report(Diagnostic fault, string conf, string gap = "")
    {
        var text = fault.Severity == Severity.Error
            ? ConfText.Leading($"{fault.Location}: error: {conf}")
            : new ConfText($"{fault.Location}:{gap}warning: {conf}");
        diagnostics.Add(fault with { Conf = text });
    }
}
