namespace Kconfig.MenuConfig;

/// <summary>Every key and mark.</summary>
internal sealed class KeysPage(Editor editor) : TextPage(editor)
{
    private static readonly (string Keys, string Meaning)[] Legend =
    [
        ("Enter", "open a menu, or change the entry"),
        ("Space", "step through n, m and y, or type a value"),
        ("Y M N", "set that value; where it is out of reach, the solver finds ways to it"),
        ("Delete", "return to the default"),
        ("Esc Left", "go back (also F5)"),
        ("Tab", "move along the buttons, or the symbols in a text"),
        ("/", "search (also F8)"),
        ("?", "all the details of the entry (also H and F2)"),
        ("Z", "show hidden entries (also A and F4)"),
        ("C", "show the names of symbols"),
        ("F", "show or hide the pane of details"),
        ("U R", "undo and redo"),
        ("V", "list what differs from the saved file"),
        ("S W D", "save (also F6), save as, and save minimal"),
        ("O", "load (also F7)"),
        ("Q", "quit (also F9 and Ctrl-C)"),
        ("Ctrl-Z", "suspend; fg in the shell comes back"),
        ("a to z", "jump to the next entry in which that letter is marked; failing that, the same as the capital"),
        ("", ""),
        ("[*] [ ]", "a bool that is on, or off"),
        ("<*> <M> < >", "a tristate that is built in, a module, or off"),
        ("{*} {M}", "selected as a module, so it cannot be off"),
        ("-*- -M- - -", "cannot be changed here"),
        ("(X)", "the member that its choice has picked"),
        ("---> ----", "a menu, and one with nothing visible"),
        ("(NEW)", "not in the configuration that was read"),
    ];

    public override string Title => "Keys and marks";

    protected override IEnumerable<(string, string)> Hints => [("Up/Down", "scroll"), ("Esc", "back")];

    protected override IEnumerable<Line> Text(int width) =>
        Legend.SelectMany(entry => new Details(Editor, width).Labelled(entry.Keys, new Line(entry.Meaning)));
}
