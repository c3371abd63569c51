using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.MenuConfig;

/// <summary>All that differs from the saved file.</summary>
internal sealed class ChangesPage(Editor editor) : ListPage(editor)
{
    private List<ConfigDifference> listed = [];
    private (Configuration, bool)? listedFor;

    public override string Title =>
        $"{Wording.Count(Count, "difference")} from {Path.GetFileName(Editor.Session.Path)}";

    protected override int Count => Differences.Count;

    protected override string Nothing => "Saving would change nothing.";

    protected override IEnumerable<(string, string)> Hints =>
        [("Enter", "go there"), ("?", "details"), ("U", "undo"), ("R", "redo"), ("S", "save"), ("Esc", "back")];

    // Listed again after an edit or a save. Values that changed come before lines that only come or go.
    private List<ConfigDifference> Differences
    {
        get
        {
            var state = (Current, Editor.Session.HasUnsavedChanges);
            if (listedFor != state)
            {
                listed = [.. Editor.Session.Unsaved().OrderBy(KeepsItsValue)];
                listedFor = state;
            }
            return listed;
        }
    }

    private static bool KeepsItsValue(ConfigDifference line) => (line.Before ?? "n") == (line.After ?? "n");

    protected override MenuNode? EntryAt(int index) =>
        Current.Tree.Find(Differences[index].Name)?.Nodes.MinBy(node => node.Prompt is null);

    protected override Line RowAt(int index)
    {
        var (name, before, after) = Differences[index];
        return new Line(name.PadRight(30), Style.Bold)
            .Add($" {before ?? "(no line)"} -> ")
            .Add(after ?? "(no line)", after is null or "n" ? Style.Bad : Style.Good)
            .Add($"  {EntryAt(index)?.Prompt}", Style.Faint);
    }
}
