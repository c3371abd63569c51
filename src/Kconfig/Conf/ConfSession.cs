using Kconfig.ConfigFiles;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>
/// One run of <c>conf</c> on a loaded tree: <see cref="Prepare"/> reads and decides, and <see cref="Write"/> alone touches the disk.
/// The order of the steps is the reference's, because in older dialects it shows in the result.
/// </summary>
internal sealed class ConfSession(KconfigTree tree, Host host, DiskFileSystem disk, IConsole console)
{
    private readonly Dialect dialect = tree.Dialect;
    private readonly List<Request> requests = [];
    private ConfMode mode;
    private bool changed = true, hasToolWarnings;

    public Configuration Configuration { get; internal init; } = new(tree);

    /// <summary>Every line that was read, in order, those that a later file replaced included.</summary>
    public IReadOnlyList<Request> Requests => requests;

    /// <summary>Print no "configuration written" messages.</summary>
    public bool Silent { get; init; }

    /// <summary>Behave as <c>conf</c> does even where that is unkind: ignore loosely typed lines, and replace a <c>.config</c> that is a link.</summary>
    public bool Exact { get; init; } = true;

    /// <summary>The seed of <see cref="ConfMode.RandConfig"/>.</summary>
    public uint Seed { get; init; }

    public string ConfigPath => host.Variable(dialect.ConfigVariable) ?? ".config";

    private bool FailsOnWarnings => dialect.HonoursWerror && host.Variable("KCONFIG_WERROR") is not null;

    /// <summary>The present <c>.config</c>, or what the tree says to start from when there is none.</summary>
    public ConfigInput? OpenCurrent()
    {
        if (host.Open(ConfigPath) is { } file)
            return new ConfigInput(file, AsMeant: !Exact);
        if (OpenFirst(DefconfigList()) is not { } fallback)
            return null;
        Say($"using defaults found in {fallback.Name}");
        return new ConfigInput(fallback);
    }

    /// <summary>Opens the file of <c>--defconfig</c>; null asks for the dialect's own default.</summary>
    public ConfigInput OpenDefconfig(string? path)
    {
        path ??= Expand(dialect.DefaultDefconfig ?? "");
        return new ConfigInput(host.Open(path) ?? throw new KconfigException("missing-file", $"there is no configuration {path}"));
    }

    /// <summary>Works out the configuration. Without <paramref name="inputs"/>, the mode reads what it usually does.</summary>
    /// <exception cref="KconfigException">The run must fail, and nothing may be written.</exception>
    public void Prepare(ConfMode confMode, IReadOnlyList<ConfigInput>? inputs = null)
    {
        mode = confMode;
        if (mode is >= ConfMode.AllNoConfig and <= ConfMode.RandConfig)
        {
            Fill(inputs ?? OpenSeed());
            return;
        }
        if (mode == ConfMode.SyncConfig && dialect.SyncNeedsConfig && !disk.Exists(ConfigPath))
            throw new KconfigException("missing-file", $"there is no {ConfigPath} yet", null, "make one first, with defconfig or menuconfig");
        inputs ??= OpenCurrent() is { } current ? [current] : [];
        if (inputs.Count > 0)
            Load(inputs);
        if (mode == ConfMode.SyncConfig && changed && IsSet("KCONFIG_NOSILENTUPDATE"))
            throw new KconfigException("needs-update", $"{ConfigPath} is out of date, and KCONFIG_NOSILENTUPDATE forbids changing it", null, "run oldconfig");
        Decide();
        if (FailsOnWarnings && (inputs.Count > 0 || mode <= ConfMode.SyncConfig) && UnmetSelects() is [_, ..] unmet)
            throw new KconfigException([.. unmet, Diagnostic.Error("werror", "KCONFIG_WERROR makes unmet dependencies an error")]);
    }

    /// <summary>Writes what the mode writes. <paramref name="defconfig"/> is the file of <see cref="ConfMode.SaveDefconfig"/>.</summary>
    public void Write(string? defconfig = null)
    {
        if (mode is ConfMode.ListNewConfig or ConfMode.HelpNewConfig)
            return;
        UnmetSelects().ForEach(console.Report);
        if (mode == ConfMode.SaveDefconfig)
        {
            SafeFile.Write(disk.Resolve(defconfig!), ConfigWriter.Defconfig(Configuration).Span);
            return;
        }
        bool sync = mode == ConfMode.SyncConfig;
        if (!sync || (!IsSet("KCONFIG_NOSILENTUPDATE") && (changed || dialect.SyncWritesUnchanged)))
            WriteConfig();
        var generated = new GeneratedFiles(Configuration, host, disk);
        if (sync || (dialect.GeneratesWhenMissing && !disk.Exists(generated.AutoConfPath)))
            generated.Write(ConfigPath);
    }

    /// <summary>Explains each line that did not take, of those that matter.</summary>
    public void ReportDropped(Action<DroppedValue>? dropped, Func<Request, bool> matters)
    {
        if (dropped is null)
            return;
        var drops = new DroppedValues(Configuration, requests);
        foreach (var request in drops.Unmet().Where(matters))
            dropped(drops.Explain(request));
    }

    /// <summary>The text of the <c>.config</c>.</summary>
    public ReadOnlyMemory<byte> Render() => ConfigWriter.DotConfig(Configuration, host.Variable("KCONFIG_CONFIG_HEADER"));

    private string[] DefconfigList()
    {
        if (tree.DefconfigList is { } list)
        {
            var active = list.Defaults.Where(line => line.Value is Symbol && Configuration.Evaluate(line.Condition) != Tristate.N);
            return [.. active.Select(line => Expand(Configuration.TextOf((Symbol)line.Value!)))];
        }
        string? names = dialect.Has(Feature.Options) ? null : host.Variable("KCONFIG_DEFCONFIG_LIST");
        return names?.Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries) ?? [];
    }

    private SourceFile? OpenFirst(IEnumerable<string> paths) => paths.Select(host.Open).FirstOrDefault(found => found is not null);

    private void Decide()
    {
        switch (mode)
        {
            case ConfMode.Defconfig:
                Configuration.TracksNewChoices = false;
                Configuration.Invalidate();
                foreach (var choice in tree.Choices.Reverse().Where(choice => dialect.DefconfigLeavesStaleMembers && !Configuration.HasUserValue(choice)))
                {
                    Configuration.PickOf(choice);
                    Configuration.Store(choice, Configuration.UserValueOf(choice));
                    Configuration.InvalidateOnly(choice);
                }
                AnswerChoices();
                break;
            case ConfMode.SaveDefconfig:
                Configuration.Invalidate();
                break;
            case ConfMode.Yes2ModConfig or ConfMode.Mod2YesConfig or ConfMode.Mod2NoConfig:
                Filler.Rewrite(Configuration, mode == ConfMode.Yes2ModConfig ? Tristate.Y : Tristate.M,
                    mode switch { ConfMode.Yes2ModConfig => Tristate.M, ConfMode.Mod2YesConfig => Tristate.Y, _ => Tristate.N });
                break;
            case not ConfMode.OldDefconfig:
                changed |= new Questioner(Configuration, console, mode).Run();
                break;
        }
    }

    private void Fill(IReadOnlyList<ConfigInput> seed)
    {
        if (!dialect.LastMemberSetsMode)
            Assign(seed);
        if (dialect.SeedSettlesModules && seed.Count > 0 && tree.Modules is { IsLogical: true } modules)
            Configuration.Store(modules, Configuration.ValueOf(modules));
        if (mode == ConfMode.RandConfig)
            new Randomizer(Configuration, Seed, Probabilities.Parse(host.Variable("KCONFIG_PROBABILITY"), console.Report, FailsOnWarnings)).Run();
        else
            Filler.Fill(Configuration, mode);
        if (dialect.LastMemberSetsMode)
            Assign(seed);
        Configuration.Invalidate();
    }

    private ConfigInput[] OpenSeed()
    {
        string? name = host.Variable("KCONFIG_ALLCONFIG");
        if (name is null && dialect.SeedNeedsVariable)
            return [];
        string[] names = name is null or "" or "1"
            ? [mode == ConfMode.RandConfig ? "allrandom.config" : mode.ToString().ToLowerInvariant().Replace("config", ".config"), "all.config"]
            : [name];
        if (OpenFirst(names) is { } file)
            return [new ConfigInput(file, AsMeant: !Exact)];
        return name is null ? [] : throw new KconfigException("missing-file", $"KCONFIG_ALLCONFIG is set, but there is no {Wording.List(names, "or")}");
    }

    private void Assign(IReadOnlyList<ConfigInput> inputs)
    {
        if (inputs.Count == 0)
            return;
        bool warnsOfUnknown = dialect.HonoursWerror && host.Variable("KCONFIG_WARN_UNKNOWN_SYMBOLS") is not null;
        var reader = new ConfigReader(tree, console.Report) { WarnsOfUnknownSymbols = warnsOfUnknown };
        var standing = reader.Merge(inputs, requests);
        requests.AddRange(standing);
        hasToolWarnings = reader.ToolWarnings > 0;
        if (hasToolWarnings && FailsOnWarnings)
            throw new KconfigException("werror", "KCONFIG_WERROR makes the warnings above errors");
        AnswerChoices();
        HashSet<Choice> inconsistent = [];
        foreach (var request in standing.Where(request => request.IsUsable))
        {
            if (request is { Value: "m", Symbol.Choice: { } choice } && Configuration.UserValueOf(choice) == Tristate.Y && !dialect.LastMemberSetsMode)
                inconsistent.Add(choice);
            Configuration.Assign(request.Symbol!, request.Value);
        }
        // An m after a y leaves the choice unanswered.
        foreach (var choice in inconsistent)
            Configuration.Forget(choice);
        Configuration.Invalidate();
    }

    // Reading a file answers every older choice, with mode n where the file says nothing.
    private void AnswerChoices()
    {
        foreach (var choice in dialect.Choices == ChoiceAlgorithm.Modes && !dialect.LastMemberSetsMode ? tree.Choices : [])
            Configuration.Store(choice, Configuration.UserValueOf(choice));
    }

    private void Load(IReadOnlyList<ConfigInput> inputs)
    {
        Assign(inputs);
        bool hasModes = dialect.Choices == ChoiceAlgorithm.Modes && !dialect.LastMemberSetsMode;
        Configuration.TracksNewChoices = hasModes && !dialect.ChoiceIsNewInAnyMode;
        bool differs = false;
        foreach (var symbol in tree.SymbolList)
        {
            AdoptTransitional(symbol);
            differs |= Configuration.UserTextOf(symbol) != (Configuration.IsWritten(symbol) ? Configuration.TextOf(symbol) : null) && !symbol.IsNeverWritten;
        }
        foreach (var choice in hasModes ? tree.Choices : [])
        {
            Configuration.PickOf(choice);
            if (dialect.ChoiceIsNewInAnyMode && ModeChoices.HasUnansweredMember(Configuration, choice))
                Configuration.Forget(choice);
        }
        if (dialect.OutOfRange == OutOfRangeInput.DroppedOnRead)
            differs |= DropUnusable(forgetHidden: !differs);
        changed = differs || hasToolWarnings || inputs[0].File.Name != ConfigPath || requests.Exists(request => request.Symbol is null);
    }

    // A symbol that takes its default from an answered transitional one counts as answered.
    private void AdoptTransitional(Symbol symbol)
    {
        if (dialect.Has(Feature.Transitional) && !Configuration.HasUserValue(symbol) && symbol.Type != SymbolType.Unknown
            && Configuration.ActiveDefault(symbol)?.Value is Symbol { IsTransitional: true } old && Configuration.HasUserValue(old))
        {
            Configuration.Assign(symbol, Configuration.TextOf(symbol));
        }
    }

    // Only the dropped symbol is worked out again, so those that default to it keep the clamped value that they saw.
    private bool DropUnusable(bool forgetHidden)
    {
        var answered = tree.SymbolList.Concat(tree.ChoiceList).Where(symbol => Configuration.HasUserValue(symbol) && symbol.Choice is null).ToList();
        var outside = answered.FindAll(symbol => symbol.IsNumeric && !Configuration.IsInRange(symbol, Configuration.UserTextOf(symbol)!));
        answered.FindAll(symbol => forgetHidden && Configuration.VisibilityOf(symbol) == Tristate.N).ForEach(Configuration.Forget);
        outside.ForEach(Configuration.Forget);
        outside.ForEach(Configuration.InvalidateOnly);
        return outside.Count > 0;
    }

    private void WriteConfig()
    {
        var replacing = WriteOptions.Backup
            | (dialect.BacksUpUnchanged ? WriteOptions.BackupUnchanged : 0)
            | (Exact && dialect.WritesBanner ? WriteOptions.ReplaceLink : 0);
        var options = IsSet("KCONFIG_OVERWRITECONFIG") ? WriteOptions.InPlace : replacing;
        if (ConfigPath.Length == 0)
            throw new KconfigException("write-failed", $"{dialect.ConfigVariable} is empty, so the configuration has no name");
        bool wrote = SafeFile.Write(disk.Resolve(ConfigPath), Render().Span, options);
        Say(wrote || dialect.BacksUpUnchanged || options == WriteOptions.InPlace ? $"configuration written to {ConfigPath}" : $"No change to {ConfigPath}");
    }

    private List<Diagnostic> UnmetSelects() =>
        [.. tree.SymbolList.Where(Configuration.HasUnmetDependencies).Select(symbol => Blockers.UnmetSelect(Configuration, symbol))];

    private string Expand(string path) =>
        dialect.Has(Feature.SymbolsInPaths) ? EarlyValues.Expand(path, tree, host) : DollarNames.Replace(path, false, host.Variable);

    private bool IsSet(string variable) => host.Variable(variable) is [_, ..];

    private void Say(string message)
    {
        if (!Silent && mode != ConfMode.SyncConfig)
            console.Write($"#\n# {message}\n#\n");
    }
}
