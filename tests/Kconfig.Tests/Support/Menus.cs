using Kconfig.MenuConfig;
using Kconfig.Projects;
using Kconfig.Workflows.Editing;

namespace Kconfig.Tests;

/// <summary>menuconfig without a terminal.</summary>
internal sealed class Menus : IDisposable
{
    private readonly Workspace workspace;

    public Menus(Sandbox sandbox, string dialect = "linux-6.12", bool singleMenu = false)
    {
        var options = new WorkspaceOptions { Tree = sandbox.Folder, Variables = sandbox.Variables, Dialect = dialect };
        workspace = new Workspace(options);
        Editor = new Editor(new EditingSession(workspace), new Preferences
        {
            Folder = sandbox.Folder,
            SingleMenu = singleMenu,
            KconfiglibKeys = workspace.Tree.Dialect.MenusTakeLettersAsCommands,
        });
    }

    public Editor Editor { get; }

    public (int Width, int Height) Size { get; set; } = (100, 40);

    public string[] Rows => [.. Editor.Draw(Size.Width, Size.Height).Select(line => line.ToString())];

    public string Screen => string.Join('\n', Rows.Select(row => row.TrimEnd()));

    public string Cursor => Rows.Single(row => row.StartsWith('>'))[1..].TrimEnd();

    public string this[string name] => Editor.Session.Current[name];

    /// <summary>Keys by name, with blanks between. Waits for the solver after each.</summary>
    public Menus Press(string keys)
    {
        foreach (string key in keys.Split(' '))
        {
            _ = Rows;
            Editor.Press(key == "Space" ? " " : key);
            Assert.True(SpinWait.SpinUntil(() => Rows.Length > 0 && !Editor.IsBusy, TimeSpan.FromMinutes(1)));
            Editor.Idle();
        }
        return this;
    }

    public Menus Type(string text) => Press(string.Join(' ', text.Select(c => c == ' ' ? "Space" : $"{c}")));

    public void Click(string text)
    {
        var (row, line) = Rows.Index().First(row => row.Item.Contains(text));
        Editor.Click(line.IndexOf(text, StringComparison.Ordinal), row);
    }

    public void Dispose() => workspace.Dispose();
}
