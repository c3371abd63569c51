using Kconfig.Text;

namespace Kconfig.MenuConfig;

/// <summary>Loading, saving and leaving, with the questions that keep work from being lost.</summary>
internal sealed class FileCommands(Editor editor)
{
    private bool hasSaved;

    private Document Document => editor.Document;

    public void Save() => SaveTo(Document.Path);

    public void SaveAs() => AskForPath("Save as", "The file to save to, now and from now on.", Document.Path, path => SaveTo(path));

    public void SaveMinimal() => AskForPath("Save minimal", "The file for the values that differ from their defaults.", Document.MinimalPath, SaveMinimalTo);

    public void Load() => AskForPath("Load", $"The configuration to read. Saving still goes to {Path.GetFileName(Document.Path)}.", Document.Path, LoadFrom);

    public void Quit()
    {
        if (!Document.HasUnsavedChanges)
        {
            Leave(hasSaved ? $"configuration written to {Document.Path}" : $"No change to {Document.Path}");
            return;
        }
        string question = $"Save {Document.Path} first? {Wording.Count(Document.Unsaved().Count, "line")} would change.";
        editor.Open(new QuestionDialog(editor, "Quit", question, yes: () => SaveTo(Document.Path, then: Quit), no: () => Leave("your changes were not saved")));
    }

    public void OfferLostEdits()
    {
        if (Document.LostEdits() is not var (state, when))
            return;
        string values = Edits.ListValues(state, state.DifferencesFrom(Document.Current));
        if (values.Length == 0)
            return;
        string question = $"A run ended at {when:yyyy-MM-dd HH:mm} without saving {values}. Restore these edits?";
        editor.Open(new QuestionDialog(editor, "Unsaved edits", question, yes: () => editor.Edits.Apply(state, "restore"), no: Document.ForgetEdits)
        {
            MustBeAnswered = true,
        });
    }

    private void LoadFrom(string path) => editor.Edits.Apply(Document.Load(path), $"load {Path.GetFileName(path)}");

    private void SaveTo(string path, Action? then = null) => Confirm(path == Document.Path ? IfChangedOnDisk() : IfExists(path), () =>
    {
        Document.Save(path);
        hasSaved = true;
        editor.Status = new Line($"Saved {path}.", Style.Good);
        then?.Invoke();
    });

    private void SaveMinimalTo(string path) => Confirm(IfExists(path), () =>
    {
        Document.SaveMinimal(path);
        editor.Status = new Line($"Saved the minimal configuration to {path}.", Style.Good);
    });

    private string? IfChangedOnDisk() => Document.ChangedOnDisk ? $"{Document.Path} has changed on disk since it was read." : null;

    private static string? IfExists(string path) => File.Exists(path) ? $"{path} exists." : null;

    private void Confirm(string? warning, Action write)
    {
        if (warning is null)
            write();
        else
            editor.Open(new QuestionDialog(editor, "Overwrite", $"{warning} Overwrite it?", write, no: () => { }) { IsYes = false });
    }

    private void Leave(string farewell)
    {
        Document.ForgetEdits();
        editor.Farewell = farewell;
    }

    private void AskForPath(string title, string question, string path, Action<string> accept) =>
        editor.Open(new InputDialog(editor, title, question, path, text => accept(Path.GetFullPath(text, editor.Preferences.Folder)))
        {
            Check = text => text.Length == 0 || text.Contains('\0') ? "that is not the name of a file" : null,
        });
}
