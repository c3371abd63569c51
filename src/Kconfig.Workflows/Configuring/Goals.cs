using Kconfig.Conf;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Configuring;

/// <summary>
/// What <c>make</c> does for a goal, files included. Questions and listings go to the workspace's
/// <see cref="WorkspaceOptions.Dialogue"/>. Each throws <see cref="KconfigException"/> for bad input or a failed write.
/// </summary>
public static class Goals
{
    /// <summary>Any goal that names no file; for the others, see <see cref="Merger"/> and below.</summary>
    /// <param name="workspace">The tree and its build folder.</param>
    /// <param name="goal">The goal of that name.</param>
    /// <param name="seed">For <see cref="ConfMode.RandConfig"/>.</param>
    public static void Make(Workspace workspace, ConfMode goal, uint seed = 0)
    {
        if (goal is ConfMode.Defconfig or ConfMode.SaveDefconfig)
            throw new ArgumentException($"{goal} names a file.", nameof(goal));
        var session = workspace.Run(workspace.Project.Goal(goal), seed);
        if (!goal.OnlyLists())
            workspace.Write(session);
    }

    /// <summary><c>allnoconfig</c>, and then the project's <c>tiny.config</c>.</summary>
    public static void TinyConfig(Workspace workspace) =>
        workspace.Write(workspace.Run(workspace.Project.TinyConfig()));

    /// <summary>The symbols that <c>listnewconfig</c> lists, and the configuration that has their defaults.</summary>
    public static (Configuration Configuration, IReadOnlyList<Symbol> Symbols) NewSymbols(Workspace workspace)
    {
        var warningsOnly = new RunConsole(dialogue: null, workspace.Options.Report);
        var listing = workspace.Run([new Step(ConfMode.ListNewConfig)], console: warningsOnly);
        var updated = workspace.Run([new Step(ConfMode.OldDefconfig)], console: RunConsole.Mute);
        return (updated.Configuration, listing.NewSymbols);
    }

    /// <summary>The text that <see cref="SaveDefconfig"/> would write.</summary>
    public static byte[] MinimalConfig(Workspace workspace) => workspace.Minimal(ReadToSave(workspace));

    /// <summary>Writes the values of <c>.config</c> that differ from their defaults, and returns where.</summary>
    /// <param name="workspace">The tree and its build folder.</param>
    /// <param name="path">Null for where the project's own goal writes.</param>
    public static string SaveDefconfig(Workspace workspace, string? path = null)
    {
        var configuration = ReadToSave(workspace);
        bool isMakesGoal = path is null;
        path ??= workspace.Project.SavedDefconfigPath(configuration);
        workspace.Project.CheckOutput();
        SafeFile.Write(path, workspace.Minimal(configuration), WriteOptions.InPlace);
        if (isMakesGoal)
            workspace.Project.PrepareOutput();
        return path;
    }

    /// <summary>One run of the project's own <c>conf</c>, which derives no variables.</summary>
    /// <param name="options">Its <c>Tree</c> is the folder to run in, and its <c>Root</c> the top file.</param>
    /// <param name="mode">What to do.</param>
    /// <param name="file">The argument of <c>--defconfig</c> or <c>--savedefconfig</c>.</param>
    /// <param name="seed">For <see cref="ConfMode.RandConfig"/>.</param>
    public static void Conf(WorkspaceOptions options, ConfMode mode, string? file = null, uint seed = 0) =>
        Call(options, new ConfCall { Mode = mode, File = file, Seed = seed });

    /// <summary>The dialect of such a run, where that is known before the tree is read.</summary>
    public static Dialect? DialectOfConf(WorkspaceOptions options)
    {
        using var workspace = new Workspace(options with { AsGiven = true });
        return workspace.Project.Dialect;
    }

    /// <summary>As <see cref="Conf"/>, with the options that only some dialects have.</summary>
    public static void Call(WorkspaceOptions options, ConfCall call)
    {
        var mode = call.Mode;
        string? file = call.File;
        if (mode == ConfMode.SaveDefconfig && file is null)
            throw new KconfigException("usage", "--savedefconfig needs a file");
        bool showsText = mode is ConfMode.OldAskConfig or ConfMode.OldConfig or ConfMode.HelpNewConfig;
        using var workspace = new Workspace(options with { AsGiven = true, ForgetsText = !showsText });
        var tree = workspace.Tree;
        if (mode == ConfMode.Defconfig && file is null && tree.Dialect.DefaultDefconfig is null)
            throw new KconfigException("usage", "--defconfig needs a file");
        if (call.HasFileOptions && !tree.Dialect.TakesFileOptions)
            throw new KconfigException("usage", $"the conf of {tree.Dialect} has no -r FILE, -w or --fatalrecursive");
        if (call.LoopsAreFatal && tree.Loops.Count > 0)
            throw new KconfigException("dependency-loop", "--fatalrecursive makes the loops above errors");

        var session = new ConfSession(tree, workspace.Host, workspace.Disk, workspace.Console)
        {
            Silent = options.Silent,
            Seed = call.Seed,
            InputPath = call.Input,
            OutputPath = call.Output,
        };
        session.Prepare(mode, mode == ConfMode.Defconfig ? [session.OpenDefconfig(file)] : null);
        session.Write(file);
    }

    /// <summary>Reads a seed as <c>conf</c> reads <c>KCONFIG_SEED</c>. Null where the text is no number.</summary>
    public static uint? ParseSeed(string? text) =>
        CNumber.Parse(text, radix: 0) is { IsWhole: true } number ? (uint)number.Saturated : null;

    // Merging nothing reads .config, and fails where there is none.
    private static Configuration ReadToSave(Workspace workspace) =>
        workspace.Run([Step.Merging() with { Mode = ConfMode.SaveDefconfig }]).Configuration;
}
