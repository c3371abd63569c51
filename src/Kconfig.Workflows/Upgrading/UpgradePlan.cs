using System.Text.RegularExpressions;
using Kconfig.Conf;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Workflows.Upgrading;

/// <summary>Where an upgrade starts. Paths count from the user's folder.</summary>
/// <param name="Tree">The old tree, or a build folder of it.</param>
public sealed record UpgradeSource(string Tree)
{
    /// <summary>The file to carry. Null for the new tree's <c>.config</c>, or failing that the old tree's.</summary>
    public string? Config { get; init; }

    /// <summary>The old tree's dialect. Null for the one that is named for the new tree, or else for its own.</summary>
    public string? Dialect { get; init; }
}

/// <summary>
/// A configuration carried from an old tree to a new one, and what became of its options. Nothing is written before
/// <see cref="Write"/>.
/// </summary>
public sealed partial class UpgradePlan : IDisposable
{
    private readonly Workspace workspace;
    private readonly ConfSession session;

    private UpgradePlan(Workspace from, Workspace workspace, SourceFile file, CancellationToken cancellation)
    {
        this.workspace = workspace;
        var code = new BuiltCode[2];
        AllCores.ForEach([from, workspace], side => code[side == from ? 0 : 1] = new BuiltCode(side));
        var input = from.Project.Input(file, asMeant: true);
        var old = new OldConfig(from.Run([Step.Reading(ConfMode.OldDefconfig, input)], console: workspace.Console));
        CheckOrigin(old, file);

        var renames = new Renames(from.Tree, code[0], workspace.Tree, code[1]);
        var carrier = new Carrier(workspace, old, renames);
        carrier.KeepModules(code[0], code[1]);
        session = carrier.Finish(cancellation);
        Items = new Reporter(old, renames, carrier, Result) { OldCode = code[0], NewCode = code[1] }.Items();
    }

    /// <summary>What <see cref="Write"/> writes.</summary>
    public Configuration Result => session.Configuration;

    /// <summary>The report, in the order of <see cref="UpgradeOutcome"/>.</summary>
    public IReadOnlyList<UpgradeItem> Items { get; }

    /// <summary>Where <see cref="Write"/> writes.</summary>
    public string ConfigPath => workspace.ConfigPath;

    /// <summary>Loads both trees, for the architecture that is named or else for the file's own.</summary>
    /// <param name="options">The new tree. Its variables serve the old one too.</param>
    /// <param name="source">The old tree and the file.</param>
    /// <param name="files">Finds the two.</param>
    /// <param name="cancellation">Ends the solving.</param>
    /// <exception cref="KconfigException">A tree does not load, or the file is missing or of neither.</exception>
    /// <exception cref="OperationCanceledException">Cancelled, or left undecided.</exception>
    public static UpgradePlan Make(
        WorkspaceOptions options, UpgradeSource source, UserFiles files, CancellationToken cancellation = default)
    {
        using var here = new Workspace(options with { KeepsArchitecture = false, OnlyReads = true });
        var oldOptions = OldOptions(here.Options, source, files);
        string path = source.Config ?? FindConfig(here, oldOptions, files);
        var file = files.Read(path);

        // The old tree's probes run in the new build folder, if there is one, since they write where they run.
        bool buildsApart = Posix.RealPath(here.Options.Output!) != here.Folder;
        using var from = new Workspace(oldOptions with
        {
            Architecture = options.Architecture ?? ArchitectureOfPiped(here, files.FullPath(path), file),
            Config = files.FullPath(path),
            KeepsArchitecture = true,
            Output = buildsApart ? here.Options.Output : null,
        });
        var workspace = new Workspace(here.Options with
        {
            Architecture = from.Options.Architecture,
            Arguments = from.Options.Arguments,
            OnlyReads = options.OnlyReads,
        });
        try
        {
            return new UpgradePlan(from, workspace, file, cancellation);
        }
        catch
        {
            workspace.Dispose();
            throw;
        }
    }

    /// <summary>Writes the result as <c>.config</c>. The one before becomes <c>.config.old</c>.</summary>
    /// <exception cref="KconfigException">A file cannot be written.</exception>
    public void Write() => workspace.Write(session);

    /// <inheritdoc/>
    public void Dispose() => workspace.Dispose();

    // Warnings about the old tree's own files no longer matter.
    private static WorkspaceOptions OldOptions(WorkspaceOptions options, UpgradeSource source, UserFiles files)
    {
        void ReportCompiler(Diagnostic warning)
        {
            if (warning.Id == "other-compiler")
                options.Report?.Invoke(warning);
        }

        return options with
        {
            Tree = files.FullPath(source.Tree),
            Output = null,
            Config = null,
            Dialect = source.Dialect ?? options.Dialect,
            Report = ReportCompiler,
            ProbeErrors = null,
        };
    }

    // A workspace finds the architecture by reading the file again, which a pipe does not allow.
    private static string? ArchitectureOfPiped(Workspace here, string path, SourceFile file)
    {
        bool isNamed = here.Options.Variables.GetValueOrDefault("ARCH") is [_, ..];
        if (isNamed || FileStatus.Of(path).Kind == FileKind.Regular || !here.Project.Architectures.Any())
            return null;
        return Header().Match(file.Text) is { Success: true } header ? header.Groups[1].Value : null;
    }

    [GeneratedRegex(@"(?m)^# \w+/(\w+) .*Configuration$")]
    private static partial Regex Header();

    private static string FindConfig(Workspace here, WorkspaceOptions oldOptions, UserFiles files)
    {
        if (File.Exists(here.ConfigPath))
            return files.Relative(here.ConfigPath);
        using var from = new Workspace(oldOptions);
        if (File.Exists(from.ConfigPath))
            return files.Relative(from.ConfigPath);
        string message = $"there is no {files.Relative(here.ConfigPath)} and no {files.Relative(from.ConfigPath)}";
        throw new KconfigException("missing-file", message, null, "name the configuration to upgrade");
    }

    private void CheckOrigin(OldConfig old, SourceFile file)
    {
        int onlyOld = old.Lines.Count(line => line.Symbol is not null && workspace.Tree.Defined(line.Name) is null);
        int onlyNew = old.Lines.Count(line => line.Symbol is null && workspace.Tree.Defined(line.Name) is not null);
        bool isEmpty = old.Lines.Count == 0 && !file.Text.Contains('=');
        if (onlyNew == 0 && old.Lines.All(line => line.Symbol is null) && !isEmpty)
            throw new KconfigException("wrong-config", $"{file.Name} sets no symbol of either tree");
        if (onlyNew <= onlyOld)
            return;
        string message = $"{file.Name} seems to be of the new tree already: only that has {onlyNew} of its symbols";
        const string Remedy = "if olddefconfig has been run on it, upgrade the .old file instead";
        workspace.Console.Report(Diagnostic.Warning("wrong-config", message) with { Notes = [Remedy] });
    }
}
