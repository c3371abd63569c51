using Kconfig.Analysis;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;
using Kconfig.Workflows.Editing;

namespace Kconfig.MenuConfig;

/// <summary>The keys that change values, and the status line that says what came of them.</summary>
internal sealed class Edits(Editor editor)
{
    private const int MostNamed = 6;

    private EditingSession Session => editor.Session;

    /// <summary>"A=y, B=m and 3 more", short enough for the status line.</summary>
    public static string ListValues(IEnumerable<Change> changes) =>
        Wording.List(changes.Select(change => change.Symbol.Assignment(change.To)), most: MostNamed);

    /// <summary>Handles the keys that change a symbol.</summary>
    public bool Press(string key, Symbol? symbol)
    {
        if (symbol is null || key is not (" " or "y" or "Y" or "m" or "M" or "n" or "N" or "Delete"))
            return false;
        if (key == "Delete")
            Tell(Session.Reset(symbol));
        else if (key == " ")
            Change(symbol);
        else if (symbol.IsLogical)
            Set(symbol, key.ToLowerInvariant());
        return true;
    }

    /// <summary>Steps through n, m and y, or asks for a text.</summary>
    public void Change(Symbol symbol)
    {
        if (symbol.IsLogical)
            Set(symbol, Session.NextValue(symbol).Spelling());
        else
            AskForText(symbol);
    }

    /// <summary>At once where the menus allow it, and through the solver where they do not.</summary>
    public void Set(Symbol symbol, string value)
    {
        if (value == "m" && symbol.Type == SymbolType.Bool)
            editor.Status = new Line($"{symbol} is a bool, so it cannot be a module.", Style.Bad);
        else if (Session.TrySet(symbol, value) is { } edit)
            Tell(edit);
        else if (Session.Lacks(symbol, value))
            editor.Open(new FixPage(editor, symbol, value));
    }

    public void Undo() => TellOfTravel(Session.Undo(), "undo", "Undid ");

    public void Redo() => TellOfTravel(Session.Redo(), "redo", "Redid ");

    /// <summary>Names an edit in the status line, with what else it changed.</summary>
    public void Tell(Edit edit, string lead = "")
    {
        var others = edit.Followed;
        string effect = (others.Count, edit.Subject) switch
        {
            (0, null) => "nothing changed",
            (0, _) => "nothing else changed",
            (_, null) => $"{others.Count} changed: {ListValues(others)}",
            _ => $"{others.Count} more changed: {ListValues(others)}",
        };
        var status = edit.Warnings is [var first, ..] ? new Line($"Warning: {first.Message}. ", Style.Bad) : new Line();
        editor.Status = status.Add(lead + edit.Name, Style.Good).Add($"; {effect}.");
    }

    private void TellOfTravel(Edit? edit, string verb, string lead)
    {
        if (edit is null)
            editor.Status = new Line($"There is nothing to {verb}.");
        else
            Tell(edit, lead);
    }

    private void AskForText(Symbol symbol)
    {
        string kind = symbol.Type switch
        {
            SymbolType.Int => "A decimal number",
            SymbolType.Hex => "A hexadecimal number",
            _ => "A line of text",
        };
        string question = Session.RangeOf(symbol) is { } range ? $"{kind} {range}." : $"{kind}.";
        string present = Session.Current.WrittenText(symbol) ?? "";
        editor.Open(new InputDialog(editor, symbol.Prompt ?? symbol.Name, question, present, text => Set(symbol, text))
        {
            Check = text => Session.FaultOf(symbol, text),
            Subject = symbol,
        });
    }
}
