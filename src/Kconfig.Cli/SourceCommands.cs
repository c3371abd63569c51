using System.Globalization;
using Kconfig.Analysis.Checks;
using Kconfig.Analysis.Sources;
using Kconfig.Projects;
using static Kconfig.Cli.CommandLine;

namespace Kconfig.Cli;

/// <summary>The commands that follow options into Makefiles and C.</summary>
internal static class SourceCommands
{
    public static void Add(CommandLine line)
    {
        var findings = new FindingsCommand();
        var paths = Words("PATH", "Files or folders to report on [default: the whole tree]", 0);
        line.Add("scan", "Find dead code, dead files, undefined CONFIG_ names and unused symbols. Exits with 1 if there are any.",
            ["kconf scan drivers/net", "kconf scan --all-arches --sarif > scan.sarif"], [paths, .. findings.Options], (settings, parsed) =>
            {
                var index = new Lazy<SourceIndex>(() => new SourceIndex(settings.Workspace.Sources, settings.Terminal.Progress));
                return findings.Run(settings, parsed, null, (workspace, options) =>
                {
                    List<string> wanted = [.. (parsed.GetValue(paths) ?? []).Select(path => InTree(settings, path) ?? throw NotInTree(path))];
                    return Scanner.Scan(new BuildMap(workspace), index.Value, wanted, options);
                });
            });

        var places = Words("FILE[:LINE]", "The code to compile", 0);
        var patch = Value<string>("--patch", "FILE", "Compile the lines that this diff changes, once it is applied; - is standard input");
        var choosing = new FixOptions();
        line.Add("cover", "Change .config as little as possible so that this code is compiled. Exits with 1 if some of it cannot be.",
            ["kconf cover fs/btrfs/acl.c", "git diff | kconf cover --yes --patch -"], [places, patch, .. choosing.All], (settings, parsed) =>
            {
                if (parsed.GetValue(patch) is null && parsed.GetValue(places) is null or [])
                    throw new KconfigException("usage", "name some code, or give --patch");
                List<CodePlace> wanted = [.. (parsed.GetValue(places) ?? []).Select(text => PlaceOf(settings, text) ?? throw NotInTree(text))];
                if (parsed.GetValue(patch) is { } file)
                    wanted.AddRange(Patch.ChangedLines(settings.Read(file), settings.Workspace.Sources.Exists));
                return new CoverReport(choosing.From(settings, parsed)).Run(wanted);
            });

        foreach (var (name, builtIn) in new[] { ("localmodconfig", false), ("localyesconfig", true) })
        {
            line.Add(name, $"Switch off the modules that are not loaded{(builtIn ? ", and build in those that are" : "")}. LSMOD names saved lsmod output, and LMC_KEEP paths to spare.",
                [$"kconf -O build {name}", $"kconf LSMOD=laptop.lsmod LMC_KEEP=drivers/usb:fs {name}"], [], (settings, _) => TrimModules(settings, builtIn));
        }
    }

    /// <summary>Reads <c>FILE</c> or <c>FILE:LINE</c>; null where the tree has no such file.</summary>
    public static CodePlace? PlaceOf(Settings settings, string text)
    {
        int colon = text.LastIndexOf(':'), line = 0;
        bool hasLine = colon > 0 && int.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out line);
        return InTree(settings, hasLine ? text[..colon] : text) is { } path && File.Exists(settings.Workspace.Sources.Resolve(path))
            ? new CodePlace(path, line)
            : null;
    }

    public static KconfigException NotInTree(string path) => new("missing-file", $"there is no file {path} in the tree");

    // From the working folder if it lies in the tree from there, and otherwise from the top of the tree.
    private static string? InTree(Settings settings, string path)
    {
        var sources = settings.Workspace.Sources;
        return ((string[])[Path.GetRelativePath(sources.Folder, settings.FullPath(path)),
            Path.GetRelativePath(settings.Options.Tree, settings.FullPath(path)), Path.GetRelativePath(sources.Folder, sources.Resolve(path))])
            .FirstOrDefault(inner => !inner.StartsWith("..", StringComparison.Ordinal) && sources.Exists(inner));
    }

    private static int TrimModules(Settings settings, bool builtIn)
    {
        var (workspace, variables) = (settings.Workspace, settings.Options.Variables);
        string source = variables.GetValueOrDefault("LSMOD") is [_, ..] saved ? saved : "/proc/modules";
        string list = settings.TryRead(source)?.Text
            ?? throw new KconfigException("missing-file", $"there is no {source}", null, "save the output of lsmod in a file, and name it in LSMOD");
        if (list.StartsWith("#!", StringComparison.Ordinal))
            list = RawText.Decode(workspace.Host.Shell?.Run($"'{settings.FullPath(source).Replace("'", "'\\''")}'"));
        var loaded = list.Split('\n').Select(row => row.Trim().Split(' ', '\t')[0]).Where(name => name is not ("" or "Module"));
        var configuration = workspace.Run([new Step(ConfMode.OldDefconfig)], settings.Terminal).Configuration;
        var (result, missing) = LocalModules.Trim(new BuildMap(workspace), configuration, loaded,
            variables.GetValueOrDefault("LMC_KEEP", "").Split(':', StringSplitOptions.RemoveEmptyEntries), builtIn);
        if (missing.Count > 0)
            settings.Terminal.Report(Diagnostic.Warning("module-not-built", $"the configuration does not build these loaded modules: {Wording.List(missing)}"));
        workspace.Write(result, settings.Terminal, settings.Silent);
        return ExitStatus.Done;
    }
}
