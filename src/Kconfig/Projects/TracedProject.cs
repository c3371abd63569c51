using Kconfig.Hosting;
using Kconfig.Make;
using Kconfig.Probes;
using Kconfig.Text;
using Kconfig.Tools;

namespace Kconfig.Projects;

/// <summary>
/// Any project that carries a Kconfig tool. Its root, folders and variables come from how its Makefiles call that.
/// </summary>
internal sealed partial class TracedProject : Project
{
    private const string Seed = "KCONFIG_ALLCONFIG";

    // Each with where it goes in a build folder while the build does not name it.
    private static readonly (string Variable, string? Usual)[] GeneratedFiles =
    [
        ("KCONFIG_AUTOCONFIG", "include/config/auto.conf"),
        ("KCONFIG_AUTOHEADER", "include/generated/autoconf.h"),
        ("KCONFIG_TRISTATE", "include/config/tristate.conf"),
        ("KCONFIG_RUSTCCFG", "include/generated/rustc_cfg"),
        ("KCONFIG_SPLITCONFIG", null),
    ];

    private readonly BuildVariables variables;

    public TracedProject(ProjectSite site, ToolCopy? tool, KnownProject? known)
        : base(site)
    {
        Known = known;
        Build = new BuildReader(site, tool, known);
        Build.Search();
        Tool = site.Given.Tool is null ? CalledTool() ?? tool : tool;
        var unknown = Build.Call is null ? Build.Top?.Unknown : Build.Goal!.Trace.Unknown;
        variables = new BuildVariables(site, FromBuild, unknown, Doubt);
        if (Build.Call is null && (site.Given.Root ?? known?.Layout.Root) is null)
            Doubt(NoCall());
        else if (Build is { Call: null, Obstacle: { Id: "no-shell" } obstacle })
            Doubt(obstacle);
    }

    public override string Name => Known?.Name ?? base.Name;

    internal KnownProject? Known { get; }

    internal BuildReader Build { get; }

    /// <summary>The absolute path at which the build keeps the configuration.</summary>
    internal string ConfigOfBuild => field ??= ConfigOf(UsualWorkFolder, variables.Ask);

    /// <summary>The prefix, where a Makefile outside the tool's folder builds it into the tool.</summary>
    internal Fact? CompiledPrefix => Locked(() => Callers()
        .Select(command => CompiledPrefixIn(command.Recipe.Makefile))
        .FirstOrDefault(prefix => prefix is not null));

    private protected override string UsualRoot =>
        Build.Call is { } call ? Site.Make.Shorten(RootOf(call)) : Known?.Layout.Root?.Value ?? base.UsualRoot;

    private protected override string UsualWorkFolder => Build.Call?.Command.Folder ?? Site.Tree.Folder;

    // The build has no `O=`, so the files that it would write are moved to the build folder.
    private bool IsMoved => Site.IsOutOfTree && !ConfigOfBuild.StartsWith($"{Site.Output}/", StringComparison.Ordinal);

    private string ConfigVariable => Dialect?.ConfigVariable ?? "KCONFIG_CONFIG";

    internal override string PathToLoad(string root)
    {
        string sources = MakeContext.Resolve(WorkFolder, variables.Ask("srctree") ?? ".");
        return sources == Site.Tree.Folder ? root : Site.Tree.Resolve(root);
    }

    internal override void Export(Dictionary<string, string> given)
    {
        variables.Put(given.Keys.Union([.. Probe.ToolVariables, "srctree", ConfigVariable]), given);
        if (!IsMoved)
            return;
        given[ConfigVariable] = Path.Combine(Site.Output, ".config");
        foreach (var (variable, usual) in GeneratedFiles)
        {
            string? named = variables.Ask(variable);
            string? path = named is null ? usual : named[(named.TrimEnd('/').LastIndexOf('/') + 1)..];
            if (path is not null && !Site.Arguments.ContainsKey(variable))
                given[variable] = Path.Combine(Site.Output, path);
        }
    }

    internal override string? Exported(string name) => variables.Ask(name);

    internal override IShell Surround(IShell shell, IReadOnlyDictionary<string, string> given)
    {
        string? Further(string name) => given.ContainsKey(name) ? null : Exported(name);

        return new ExportingShell(shell, new DiskFileSystem(WorkFolder), Further);
    }

    internal override string? HowToGenerate(string message) =>
        (Site.Given.Generator ?? Locked(FindGenerator)) is { } step ? GeneratorHint(step) : null;

    /// <summary>The absolute path of the top file of a call.</summary>
    internal string RootOf(ToolCall call)
    {
        string path = call.Command.PathOf(call.Root!);
        if (Site.Tree.Exists(path) || Locked(() => call.Command.Variable("srctree")) is not [_, ..] sources)
            return path;
        return call.Command.PathOf(Path.Combine(sources, call.Root!));
    }

    internal string ConfigOf(string folder, Func<string, string?> environment) =>
        MakeContext.Resolve(folder, environment(ConfigVariable) ?? UsualConfigName);

    /// <summary>The file that stands for a path of a recipe. The user may have named another configuration.</summary>
    internal string OnDisk(string path)
    {
        if (path != ConfigOfBuild)
            return path;
        if (Site.Given.Config is { } config)
            return Site.Tree.Resolve(config.Value);
        return IsMoved ? Path.Combine(Site.Output, ".config") : path;
    }

    private protected override ProjectLayout FindLayout() => Locked(() =>
    {
        Array.ForEach(GeneratedFiles, file => variables.Ask(file.Variable));
        var found = new ProjectLayout
        {
            Tool = Tool is null ? null : new Fact(Tool.Folder, ToolEvidence()),
            Generator = FindGenerator(),
            DefconfigFolders = FoundDefconfigFolders,
            Variables = variables.Facts(PlaceOf),
        };
        if (Build.Call is { Command.Location: var at })
        {
            string config = PlaceOf(ConfigVariable)?.ToString() ?? $"the tool's usual name, in the folder of {at}";
            found = found with
            {
                Root = new Fact(UsualRoot, $"{at}"),
                WorkFolder = new Fact(Site.Make.Shorten(UsualWorkFolder), $"{at}"),
                Config = new Fact(Site.Make.Shorten(OnDisk(ConfigOfBuild)), IsMoved ? "the build folder" : config),
            };
        }
        return found.Over(Known?.Layout ?? ProjectLayout.Open);
    });

    private protected override Trace? OutputRecipe() => Locked(() =>
    {
        if (!Site.IsOutOfTree || IsMoved)
            return null;
        var callers = Callers().Where(command => command.Recipe.Makefile.RulesFor(OutputFolder.Target).Count > 0);
        var makefile = callers.FirstOrDefault()?.Recipe.Makefile;
        return makefile is null ? null : GoalTracer.FollowTarget(Site.Make, makefile, OutputFolder.Target);
    });

    // The call itself, and then each make above it.
    private IEnumerable<TracedCommand> Callers()
    {
        for (var command = Build.Call?.Command; command is not null; command = command.Recipe.Caller)
            yield return command;
    }

    // As in -DCONFIG_=\"CT_\" and -DCONFIG_='"$(PREFIX)"'.
    private static Fact? CompiledPrefixIn(MakeVariables makefile)
    {
        const string Option = "-DCONFIG_=";
        if (makefile.LineWith(Option) is not var (text, at))
            return null;
        string word = MakeText.UnexpandedWords(text[text.IndexOf(Option, StringComparison.Ordinal)..]).First();
        return new Fact(makefile.Expand(word)[Option.Length..].Trim('\\', '"', '\'', ')'), $"{at}");
    }

    // A seed is part of a goal's recipe, and not of the project.
    private string? FromBuild(string name)
    {
        if (name == Seed || (Build.Call is null && Build.Top is null))
            return Site.Variables.GetValueOrDefault(name) ?? UsualVariable(name);
        string? value = Build.Call is { } call ? call.Command.Variable(name) : Build.Top!.Exported(name);
        return value ?? UsualVariable(name);
    }

    private string? UsualVariable(string name) => Known?.Layout.Variables.GetValueOrDefault(name)?.Value;

    private Location? PlaceOf(string name) =>
        Build.Call is { } call ? call.Command.PlaceOf(name) : Build.Top?.PlaceOf(name);

    // The tool is often built in another folder, under the path that its sources have in the tree.
    private ToolCopy? CalledTool()
    {
        if (Build.Call is not { } call || !call.Program.Contains('/'))
            return null;
        string folder = Site.Make.Shorten(Path.GetDirectoryName(call.Command.PathOf(call.Program))!);
        string[] parts = folder.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var tails = parts.Select((_, skipped) => string.Join('/', parts[skipped..]));
        return tails.Select(tail => ToolCopy.At(Site.Tree, tail)).FirstOrDefault(copy => copy is not null);
    }

    private string ToolEvidence() =>
        Build.Call is { } call && CalledTool() is not null ? $"{call.Command.Location}" : "it holds the tool's sources";

    // The last script of the tree that runs before the tool. One in a rule of its own is named by that rule.
    private Fact? FindGenerator()
    {
        var before = Build.Call is { } call
            ? Build.Goal!.Trace.Commands.TakeWhile(command => !ReferenceEquals(command, call.Command))
            : [];
        var script = before.LastOrDefault(command =>
            Build.ScriptOf(command) is not null
            && command.Recipe.Setting.Targets[^1] != OutputFolder.Target
            && !Build.Goal!.Calls.Any(other => ReferenceEquals(other.Command, command)));
        if (script is null)
            return Known?.Layout.Generator ?? Unconfigured();
        string output = Site.IsOutOfTree && !IsMoved ? $" O={Site.Output}" : "";
        bool isOwnRule = script.Recipe.Setting.Targets.Count > 1;
        string step = isOwnRule ? $"make{output} {script.Recipe.Setting.Targets[^1]}" : script.Text;
        return new Fact(step, $"{script.Location}");
    }

    private Fact? Unconfigured()
    {
        string[] scripts = ["configure", "bootstrap", "autogen.sh"];
        if (Build.Call is not null || scripts.FirstOrDefault(Site.Tree.Exists) is not { } first)
            return null;
        return new Fact(first == "configure" ? "./configure" : $"./{first} && ./configure", $"the tree has {first}");
    }

    private Diagnostic NoCall()
    {
        string tool = Tool is null ? "its Kconfig tool" : $"its Kconfig tool, in {Tool.Folder}";
        string cause = Build.Obstacle is { } obstacle ? $": {obstacle.Message}" : "";
        List<string> notes = FindGenerator() is { } step ? [GeneratorHint(step)] : [];
        notes.Add("give the variables that make needs as NAME=VALUE, or name the top Kconfig file with --kconfig");
        string message = $"kconf cannot find how this tree's build calls {tool}{cause}";
        return Diagnostic.Warning("unknown-build", message, Build.Obstacle?.Location) with { Notes = notes };
    }
}
