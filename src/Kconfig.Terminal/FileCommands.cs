namespace Kconfig.MenuConfig;

/// <summary>Loading, saving and leaving, with the questions that keep work from being lost.</summary>
internal sealed class FileCommands(Editor editor)
{
    private bool hasSaved;

    private Document Document => editor.Document;

    public void Save() => SaveTo(Document.Path);

    public void SaveAs() => AskForPath("Save as", "The file to save to, now and from now on.", Document.Path, path => SaveTo(path));

    public void SaveMinimal() => AskForPath("Save minimal", "The file for the values that differ from their defaults.", Document.MinimalPath, path =>
        Confirm(File.Exists(path) ? $"{path} exists." : null, () =>
        {
            Document.SaveMinimal(path);
            editor.Status = new Line($"Saved the minimal configuration to {path}.", Style.Good);
        }));

    public void Load() => AskForPath("Load", $"The configuration to read. Saving still goes to {Path.GetFileName(Document.Path)}.", Document.Path,
        path => editor.Edits.Apply(Document.Load(path), $"load {Path.GetFileName(path)}"));

    public void Quit()
    {
        if (!Document.HasUnsavedChanges)
        {
            Leave(hasSaved ? $"configuration written to {Document.Path}" : $"No change to {Document.Path}");
            return;
        }
        editor.Open(new QuestionDialog(editor, "Quit", $"Save {Document.Path} first? {Wording.Count(Document.Unsaved().Count, "line")} would change.",
            yes: () => SaveTo(Document.Path, then: Quit), no: () => Leave("your changes were not saved")));
    }

    public void OfferLostEdits()
    {
        if (Document.LostEdits() is not var (state, when))
            return;
        string names = Wording.List(state.DifferencesFrom(Document.Current).Select(symbol => symbol.Assignment(state.WrittenText(symbol))), most: 6);
        if (names.Length > 0)
        {
            editor.Open(new QuestionDialog(editor, "Unsaved edits", $"A run ended at {when:yyyy-MM-dd HH:mm} without saving {names}. Restore these edits?",
                yes: () => editor.Edits.Apply(state, "restore"), no: Document.ForgetEdits)
            { MustBeAnswered = true });
        }
    }

    private void SaveTo(string path, Action? then = null) => Confirm(
        path != Document.Path ? File.Exists(path) ? $"{path} exists." : null : Document.ChangedOnDisk ? $"{path} has changed on disk since it was read." : null,
        () =>
        {
            Document.Save(path);
            (hasSaved, editor.Status) = (true, new Line($"Saved {path}.", Style.Good));
            then?.Invoke();
        });

    private void Confirm(string? danger, Action write)
    {
        if (danger is null)
            write();
        else
            editor.Open(new QuestionDialog(editor, "Overwrite", $"{danger} Overwrite it?", write, no: () => { }) { IsYes = false });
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
