using Kconfig.Text;
using Kconfig.Workflows.Editing;
using Kconfig.Workflows.Inputs;

namespace Kconfig.MenuConfig;

/// <summary>Loading, saving and leaving, with the questions that keep work from being lost.</summary>
internal sealed class FileCommands(Editor editor)
{
    private bool hasSaved;

    private EditingSession Session => editor.Session;

    public void Save() => SaveTo(Session.Path);

    public void SaveAs() =>
        AskForPath("Save as", "The file to save to, now and from now on.", Session.Path, path => SaveTo(path));

    public void SaveMinimal()
    {
        const string Question = "The file for the values that differ from their defaults.";
        AskForPath("Save minimal", Question, Session.MinimalPath, SaveMinimalTo);
    }

    public void Load()
    {
        string question = $"The configuration to read. Saving still goes to {Path.GetFileName(Session.Path)}.";
        AskForPath("Load", question, Session.Path, path => editor.Edits.Tell(Session.Load(path)));
    }

    public void Quit()
    {
        if (!Session.HasUnsavedChanges)
        {
            Leave(hasSaved ? $"configuration written to {Session.Path}" : $"No change to {Session.Path}");
            return;
        }
        void Keep() => SaveTo(Session.Path, then: Quit);
        void Discard() => Leave("your changes were not saved");
        string question = $"Save {Session.Path} first? {Wording.Count(Session.Unsaved().Count, "line")} would change.";
        editor.Open(new QuestionDialog(editor, "Quit", question, yes: Keep, no: Discard));
    }

    public void OfferLostEdits()
    {
        if (Session.FindLostEdits() is not { } lost)
            return;
        void Restore() => editor.Edits.Tell(Session.Restore(lost));
        string values = Edits.ListValues(lost.Changes);
        string question = $"A run ended at {lost.When:yyyy-MM-dd HH:mm} without saving {values}. Restore these edits?";
        editor.Open(new QuestionDialog(editor, "Unsaved edits", question, yes: Restore, no: Session.ForgetEdits)
        {
            MustBeAnswered = true,
        });
    }

    private static string? IfExists(string path) => File.Exists(path) ? $"{path} exists." : null;

    private string? IfChangedOnDisk() =>
        Session.ChangedOnDisk ? $"{Session.Path} has changed on disk since it was read." : null;

    private void SaveTo(string path, Action? then = null)
    {
        string? warning = path == Session.Path ? IfChangedOnDisk() : IfExists(path);
        Confirm(warning, () =>
        {
            Session.Save(path);
            hasSaved = true;
            editor.Status = new Line($"Saved {path}.", Style.Good);
            then?.Invoke();
        });
    }

    private void SaveMinimalTo(string path) => Confirm(IfExists(path), () =>
    {
        Session.SaveMinimal(path);
        editor.Status = new Line($"Saved the minimal configuration to {path}.", Style.Good);
    });

    private void Confirm(string? warning, Action write)
    {
        if (warning is null)
        {
            write();
            return;
        }
        string question = $"{warning} Overwrite it?";
        editor.Open(new QuestionDialog(editor, "Overwrite", question, yes: write, no: () => { }) { IsYes = false });
    }

    private void Leave(string farewell)
    {
        Session.ForgetEdits();
        editor.Farewell = farewell;
    }

    private void AskForPath(string title, string question, string path, Action<string> accept)
    {
        var files = new UserFiles(editor.Preferences.Folder);
        void Accept(string text) => accept(Path.GetFullPath(files.FullPath(text)));
        editor.Open(new InputDialog(editor, title, question, path, Accept)
        {
            Check = text => text.Length == 0 || text.Contains('\0') ? "that is not the name of a file" : null,
        });
    }
}
