using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Sources;
using Kconfig.Conf;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Workflows.Configuring;

/// <summary><c>localmodconfig</c> and <c>localyesconfig</c>.</summary>
public static class LocalModConfig
{
    /// <summary>
    /// Switches off the modules that are not loaded, and writes <c>.config</c>. The variable <c>LSMOD</c> names saved
    /// output of <c>lsmod</c>, and <c>LMC_KEEP</c> paths to spare.
    /// </summary>
    /// <param name="workspace">The tree and its build folder.</param>
    /// <param name="files">Finds the file of <c>LSMOD</c>.</param>
    /// <param name="buildIn">Also make the loaded modules y.</param>
    /// <exception cref="KconfigException">The loaded modules are not known, or a file cannot be written.</exception>
    public static void Make(Workspace workspace, UserFiles files, bool buildIn)
    {
        var loaded = LoadedModules(workspace, files);
        string keep = workspace.Options.Variables.GetValueOrDefault("LMC_KEEP", "");
        string[] spared = keep.Split(':', StringSplitOptions.RemoveEmptyEntries);
        var session = workspace.Run([new Step(ConfMode.OldDefconfig)]);
        CurrentConfig.NoteLosses(workspace, files, session);

        var build = new BuildMap(workspace);
        var (result, missing) = LocalModules.Trim(build, session.Configuration, loaded, spared, buildIn);
        if (missing.Count > 0)
        {
            string message = $"the configuration does not build these loaded modules: {Wording.List(missing)}";
            workspace.Console.Report(Diagnostic.Warning("module-not-built", message));
        }
        workspace.Write(result);
    }

    private static IEnumerable<string> LoadedModules(Workspace workspace, UserFiles files)
    {
        string? saved = workspace.Options.Variables.GetValueOrDefault("LSMOD");
        string source = string.IsNullOrEmpty(saved) ? "/proc/modules" : saved;
        if (files.TryRead(source)?.Text is not { } listing)
        {
            const string Remedy = "save the output of lsmod in a file, and name it in LSMOD";
            throw new KconfigException("missing-file", $"there is no {source}", null, Remedy);
        }
        // As with make, LSMOD may name a script that prints the list.
        if (listing.StartsWith("#!", StringComparison.Ordinal))
            listing = RunScript(workspace, files, source);
        var firstWords = listing.Split('\n').Select(row => row.Trim().Split(' ', '\t')[0]);
        return firstWords.Where(name => name is not ("" or "Module"));
    }

    // A script that did not run must not pass for one that found no module loaded.
    private static string RunScript(Workspace workspace, UserFiles files, string script)
    {
        string quoted = $"'{files.FullPath(script).Replace("'", @"'\''")}'";
        if (workspace.Host.Run($@"{quoted} && printf '\0'") is [.. var output, 0])
            return RawText.Decode(output);
        throw new KconfigException("shell-failed", $"{script} failed, so the loaded modules are not known");
    }
}
