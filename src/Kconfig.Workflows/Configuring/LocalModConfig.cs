using System.Text.RegularExpressions;
using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Sources;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Workflows.Configuring;

/// <summary><c>localmodconfig</c> and <c>localyesconfig</c>.</summary>
public static class LocalModConfig
{
    // Puts the configuration into the kernel, from where the next localmodconfig can take it.
    private const string OwnConfig = "IKCONFIG";

    /// <summary>
    /// Switches off the modules that are not loaded, and writes <c>.config</c>. The variable <c>LSMOD</c> names saved
    /// output of <c>lsmod</c>, and <c>LMC_KEEP</c> paths to spare.
    /// </summary>
    /// <param name="workspace">The tree and its build folder.</param>
    /// <param name="files">Finds the file of <c>LSMOD</c>.</param>
    /// <param name="buildIn">Also make the loaded modules y.</param>
    /// <exception cref="KconfigException">
    /// The loaded modules are not known, there is no configuration to start from, or a file cannot be written.
    /// </exception>
    public static void Make(Workspace workspace, UserFiles files, bool buildIn)
    {
        var loaded = LoadedModules.Read(workspace, files);
        var spared = Spared(workspace);
        var session = workspace.Run([Start(workspace)]);
        CurrentConfig.NoteLosses(workspace, files, session);

        var modules = new LocalModules(new BuildMap(workspace), session.Configuration, buildIn);
        if (loaded.FindAll(module => !modules.IsBuilt(module)) is [_, ..] missing)
        {
            string message = $"the configuration does not build these loaded modules: {Wording.List(missing)}";
            workspace.Console.Report(Diagnostic.Warning("module-not-built", message));
        }
        var result = modules.Trim(loaded, spared);
        if (session.Requests.LastOrDefault(request => request.Name == OwnConfig) is { Value: "n", Symbol: { } own })
            result = WithOwnConfig(result, own);
        workspace.Write(WithoutMissingKeys(workspace, result).AsWritten());
    }

    // A defconfig would not do: it lacks most of the modules that are loaded.
    private static Step Start(Workspace workspace)
    {
        if (workspace.Disk.Exists(workspace.ConfigPath))
            return new Step(ConfMode.OldDefconfig);
        if (KernelConfig.Find(workspace, new DiskFileSystem("/")) is not { } file)
        {
            string message = $"there is no {workspace.ConfigPath}, nor a running or built kernel's configuration";
            const string Remedy = "copy there the configuration of the kernel that has the modules loaded";
            throw new KconfigException("missing-file", message, null, Remedy);
        }
        string note = $"there is no {workspace.ConfigPath}, so this starts from {file.Name}";
        workspace.Console.Report(new Diagnostic(Severity.Note, "no-config", note));
        return Step.Reading(ConfMode.OldDefconfig, new ConfigInput(file));
    }

    private static HashSet<Symbol> Spared(Workspace workspace)
    {
        string keep = workspace.Project.Site.Variables.GetValueOrDefault("LMC_KEEP", "");
        List<Regex> patterns = [.. keep.Split(':', StringSplitOptions.RemoveEmptyEntries).Select(StartOfPath)];
        bool IsKept(MenuNode node) => patterns.Exists(pattern => pattern.IsMatch(node.Location.File.Name));

        return [.. workspace.Tree.Symbols.Where(symbol => symbol.Name == OwnConfig || symbol.Nodes.Any(IsKept))];
    }

    private static Regex StartOfPath(string pattern)
    {
        try
        {
            return new Regex($"^(?:{(pattern is ['.', '/', .. var rest] ? rest : pattern)})");
        }
        catch (RegexParseException)
        {
            throw new KconfigException("invalid-value", $"{pattern} in LMC_KEEP is not a path or a regular expression");
        }
    }

    private static Configuration WithOwnConfig(Configuration configuration, Symbol own)
    {
        string value = own.Type == SymbolType.Tristate ? "m" : "y";
        var lines = configuration.Lines().Select(line => line.Symbol == own ? (own, value) : line);
        if (configuration.Tree.Find($"{OwnConfig}_PROC") is { IsLogical: true } inProc)
            lines = lines.Append((inProc, "n"));
        return Configuration.From(configuration.Tree, lines);
    }

    // A distribution's configuration names keys that only the distribution has, and the build would stop at them.
    private static Configuration WithoutMissingKeys(Workspace workspace, Configuration configuration)
    {
        var result = configuration;
        (string Name, string Reset)[] keys = [("MODULE_SIG_KEY", "certs/signing_key.pem"), ("SYSTEM_TRUSTED_KEYS", "")];
        foreach (var (name, reset) in keys)
        {
            if (configuration.Tree.Find(name) is not { Type: SymbolType.String } symbol)
                continue;
            string key = configuration.TextOf(symbol);
            if (key.Length == 0 || key == reset || CanBuildFind(workspace, key))
                continue;
            var lines = result.Lines().Select(line => line.Symbol == symbol ? (symbol, reset) : line);
            result = Configuration.From(result.Tree, lines);
            string message = $"there is no file {key}, so {name} is now \"{result.TextOf(symbol)}\"";
            workspace.Console.Report(Diagnostic.Warning("missing-key", message));
        }
        return result;
    }

    private static bool CanBuildFind(Workspace workspace, string key) =>
        key.StartsWith("pkcs11:", StringComparison.Ordinal)
        || File.Exists(workspace.Disk.Resolve(key))
        || File.Exists(workspace.Sources.Resolve(key));
}
