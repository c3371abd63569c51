using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.MenuConfig;

/// <summary>Changes values: at once where the menus allow it, and through the solver where they do not.</summary>
internal sealed class Edits(Editor editor)
{
    private const int MostNamed = 6;

    private Configuration Current => editor.Document.Current;

    /// <summary>"A=y, B=m and 3 more", short enough for the status line.</summary>
    public static string ListValues(Configuration configuration, IEnumerable<Symbol> symbols) =>
        Wording.List(symbols.Select(symbol => symbol.Assignment(configuration.WrittenText(symbol))), most: MostNamed);

    /// <summary>Handles the keys that change a symbol.</summary>
    public bool Press(string key, Symbol? symbol)
    {
        if (symbol is null || key is not (" " or "y" or "Y" or "m" or "M" or "n" or "N" or "Delete"))
            return false;
        if (key == "Delete")
            Reset(symbol);
        else if (key == " ")
            Change(symbol);
        else if (symbol.IsLogical)
            Set(symbol, TristateLogic.Parse(key.ToLowerInvariant())!.Value);
        return true;
    }

    /// <summary>Steps through n, m and y, or asks for a text.</summary>
    public void Change(Symbol symbol)
    {
        if (!symbol.IsLogical)
        {
            AskForText(symbol);
            return;
        }
        var value = Current.ValueOf(symbol);
        Tristate[] following = value switch
        {
            Tristate.N => [Tristate.M, Tristate.Y],
            Tristate.M => [Tristate.Y, Tristate.N],
            _ => [Tristate.N, Tristate.M],
        };
        // Where the menus allow no other value, the solver is asked for the opposite one.
        var opposite = value == Tristate.N ? Tristate.Y : Tristate.N;
        Set(symbol, following.FirstOrDefault(other => Current.Allows(symbol, other), opposite));
    }

    public void Set(Symbol symbol, Tristate value)
    {
        string edit = $"{symbol}={value.Spelling()}";
        if (value == Tristate.M && symbol.Type == SymbolType.Bool)
            editor.Status = new Line($"{symbol} is a bool, so it cannot be a module.", Style.Bad);
        else if (value == Tristate.Y && symbol.Choice is not null && Current.VisibilityOf(symbol) == Tristate.Y)
            Edit(symbol, edit, next => next.Pick(symbol));
        else if (Current.Allows(symbol, value) && (symbol.Choice is null || Current.VisibilityOf(symbol) == Tristate.M))
            Edit(symbol, edit, next => next.Set(symbol, value.Spelling()));
        else if (Current.ValueOf(symbol) != value && symbol is not Choice)
            editor.Open(new FixPage(editor, symbol, value.Spelling()));
    }

    /// <summary>Makes a state the present one. The status line names <paramref name="edit"/>, and what changed besides <paramref name="subject"/>.</summary>
    public void Apply(Configuration next, string edit, Symbol? subject = null)
    {
        var before = Current;
        editor.Document.Record(next, edit);
        Tell(edit, before, subject);
    }

    public void Undo() => Travel(editor.Document.Undo, "undo", "Undid");

    public void Redo() => Travel(editor.Document.Redo, "redo", "Redid");

    private void Travel(Func<string?> move, string verb, string done)
    {
        var before = Current;
        if (move() is { } edit)
            Tell($"{done} {edit}", before, null);
        else
            editor.Status = new Line($"There is nothing to {verb}.");
    }

    private void Reset(Symbol symbol) => Edit(symbol, $"{symbol} reset", next =>
    {
        foreach (var answered in symbol is Choice choice ? choice.Members : [symbol])
            next.Unset(answered);
    });

    private void Edit(Symbol symbol, string edit, Action<Configuration> change)
    {
        var next = Current.Clone();
        change(next);
        Apply(next, edit, symbol);
    }

    private void AskForText(Symbol symbol)
    {
        string? range = Current.ActiveRange(symbol) is { } line ? $"from {Current.TextOf(line.Low)} to {Current.TextOf(line.High)}" : null;
        string kind = symbol.Type switch { SymbolType.Int => "A decimal number", SymbolType.Hex => "A hexadecimal number", _ => "A line of text" };
        string question = range is null ? $"{kind}." : $"{kind} {range}.";
        editor.Open(new InputDialog(editor, symbol.Prompt ?? symbol.Name, question, Current.WrittenText(symbol) ?? "", Accept)
        {
            Check = text => Current.ValueFault(symbol, text) ?? RangeFault(text),
            Subject = symbol,
        });

        string? RangeFault(string text) => range is null || Current.IsInRange(symbol, text) ? null : $"{text} is not {range}";

        void Accept(string text)
        {
            text = symbol.Type == SymbolType.Hex ? Numbers.WithHexPrefix(text) : text;
            if (Current.IsChangeable(symbol))
                Edit(symbol, symbol.Assignment(text), next => next.Set(symbol, text));
            else if (Current.WrittenText(symbol) != text)
                editor.Open(new FixPage(editor, symbol, text));
        }
    }

    private void Tell(string edit, Configuration before, Symbol? subject)
    {
        List<Symbol> others = [.. Current.DifferencesFrom(before).Where(symbol => symbol != subject)];
        string effect = (others.Count, subject) switch
        {
            (0, null) => "nothing changed",
            (0, _) => "nothing else changed",
            (_, null) => $"{others.Count} changed: {ListValues(Current, others)}",
            _ => $"{others.Count} more changed: {ListValues(Current, others)}",
        };
        editor.Status = new Line(edit, Style.Good).Add($"; {effect}.");
        if (others.Find(symbol => Current.HasUnmetDependencies(symbol) && !before.HasUnmetDependencies(symbol)) is { } forced)
            editor.Status = new Line($"Warning: {Blockers.UnmetSelect(Current, forced).Message}. ", Style.Bad).Add(editor.Status);
    }
}
