using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Workflows.Configuring;

/// <summary>
/// The <c>.config</c> on disk, as the basis of a question or a change. Unlike <see cref="Workspace.Read"/>, this falls
/// back on a defconfig only where the build itself would make the file from one. What the user should know goes to
/// <see cref="WorkspaceOptions.Report"/> as notes.
/// </summary>
public static class CurrentConfig
{
    /// <summary>Where there is no <c>.config</c>, every symbol has its default.</summary>
    public static Configuration Read(Workspace workspace) => Open(workspace).Configuration;

    /// <summary>For a caller that will write it back: notes how many of the file's values that would lose.</summary>
    public static Configuration ReadToRewrite(Workspace workspace, UserFiles files)
    {
        var session = Open(workspace);
        NoteLosses(workspace, files, session);
        return session.Configuration;
    }

    internal static void NoteLosses(Workspace workspace, UserFiles files, ConfSession session)
    {
        int lost = new DroppedValues(session.Configuration, session.Requests).Unmet().Count(request => !request.IsMoot);
        if (lost == 0)
            return;
        string file = files.Relative(workspace.ConfigPath);
        string tree = workspace.Project.Architecture is { } architecture ? $"ARCH={architecture}" : "this tree";
        string loss = $"with {tree}, writing {file} drops or changes {Wording.Count(lost, "other value")}";
        string remedy = $"run `defconfig --explain --dry-run {file}`, or name {file}.old once it is written";
        Note(workspace, "dropped", $"{loss}; for the reasons, {remedy}");
    }

    private static ConfSession Open(Workspace workspace)
    {
        if (workspace.Disk.Exists(workspace.ConfigPath))
            return workspace.Run([new Step(ConfMode.OldDefconfig)]);
        if (workspace.Project.Opening(ConfMode.OldDefconfig) is [{ Inputs: not null }, ..] first)
        {
            Note(workspace, "no-config", $"there is no {workspace.ConfigPath}, so this is what the build starts from");
            return workspace.Run(first);
        }
        var defaults = workspace.Run([Step.Reading(ConfMode.OldDefconfig)]);
        Note(workspace, "no-config", $"there is no {workspace.ConfigPath}, so every symbol has its default");
        return defaults;
    }

    private static void Note(Workspace workspace, string id, string message) =>
        workspace.Console.Report(new Diagnostic(Severity.Note, id, message));
}
