namespace Kconfig.MenuConfig;

/// <summary>Changes values: at once where the menus allow it, and through the solver where they do not.</summary>
internal sealed class Edits(Editor editor)
{
    private const int MostNamed = 6;

    private Configuration Current => editor.Document.Current;

    /// <summary>Handles the keys that change a symbol.</summary>
    public bool Press(string key, Symbol? symbol)
    {
        if (symbol is null || key is not (" " or "y" or "Y" or "m" or "M" or "n" or "N" or "Delete"))
            return false;
        if (key == "Delete")
            Edit(symbol, $"{symbol} reset", next => (symbol is Choice choice ? choice.Members : [symbol]).ToList().ForEach(next.Unset));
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
        var others = Enumerable.Range(1, 2).Select(step => (Tristate)(((int)value + step) % 3));
        Set(symbol, others.Where(other => Current.Allows(symbol, other)).DefaultIfEmpty(value == Tristate.N ? Tristate.Y : Tristate.N).First());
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
        editor.Open(new InputDialog(editor, symbol.Prompt ?? symbol.Name, $"{kind} {range}".TrimEnd() + ".", Current.WrittenText(symbol) ?? "", Accept)
        {
            Check = text => Current.ValueFault(symbol, text)
                ?? (range is null || Current.IsInRange(symbol, text) ? null : $"{text} is not {range}"),
            Subject = symbol,
        });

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
        string names = Wording.List(others.Select(symbol => symbol.Assignment(Current.WrittenText(symbol))), most: MostNamed);
        editor.Status = new Line(edit, Style.Good).Add(
            others.Count == 0
                ? $"; nothing {(subject is null ? "" : "else ")}changed."
                : $"; {others.Count} {(subject is null ? "" : "more ")}changed: {names}.");
        if (others.Find(symbol => Current.HasUnmetDependencies(symbol) && !before.HasUnmetDependencies(symbol)) is { } forced)
            editor.Status = new Line($"Warning: {Blockers.UnmetSelect(Current, forced).Message}. ", Style.Bad).Add(editor.Status);
    }
}
