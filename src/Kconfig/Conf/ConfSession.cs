using Kconfig.ConfigFiles;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>
/// One run of <c>conf</c> on a loaded tree: <see cref="Prepare"/> reads and decides, and <see cref="Write"/> alone
/// touches the disk. The order of the steps is the reference's, because in older dialects it shows in the result.
/// </summary>
internal sealed partial class ConfSession(KconfigTree tree, Host host, DiskFileSystem disk, IConsole console)
{
    private readonly Dialect dialect = tree.Dialect;
    private ConfMode mode;

    // Writing would change .config.
    private bool changed = true;

    // What the plain generator has made, which is written as it stands.
    private byte[]? generatedConfig;

    public Configuration Configuration { get; init; } = new(tree);

    /// <summary>Print no "configuration written" messages.</summary>
    public bool Silent { get; init; }

    /// <summary>
    /// Behave as <c>conf</c> does even where that is unkind: ignore loosely typed lines, and replace a <c>.config</c>
    /// that is a link.
    /// </summary>
    public bool Exact { get; init; } = true;

    /// <summary>The seed of <see cref="ConfMode.RandConfig"/>.</summary>
    public uint Seed { get; init; }

    /// <summary>What <see cref="ConfMode.ListNewConfig"/> listed.</summary>
    public IReadOnlyList<Symbol> NewSymbols { get; private set; } = [];

    public string ConfigPath => host.Variable(dialect.ConfigVariable) ?? dialect.ConfigName;

    /// <summary>The file to read in place of <see cref="ConfigPath"/>.</summary>
    public string? InputPath { get; init; }

    /// <summary>The file to write in its place.</summary>
    public string? OutputPath { get; init; }

    private bool UsesPlainGenerator => dialect.GoalsUsePlainGenerator && !Exact && PlainGenerator.Makes(mode);

    private bool FailsOnWarnings => dialect.HonoursWerror && host.Variable("KCONFIG_WERROR") is not null;

    private bool ForbidsUpdate => mode == ConfMode.SyncConfig && host.Variable("KCONFIG_NOSILENTUPDATE") is [_, ..];

    /// <summary>
    /// Works out the configuration. Without <paramref name="inputs"/>, the mode reads what it usually does.
    /// </summary>
    /// <exception cref="KconfigException">The run must fail, and nothing may be written.</exception>
    public void Prepare(ConfMode confMode, IReadOnlyList<ConfigInput>? inputs = null)
    {
        mode = confMode;
        Configuration.KeepsMemberLines = dialect.KeepsMemberLines;
        if (UsesPlainGenerator)
            Generate(inputs ?? OpenSeed());
        else if (mode.Fills())
            Fill(inputs);
        else
            Update(inputs);
        Configuration.KeepsMemberLines = false;
    }

    private void Update(IReadOnlyList<ConfigInput>? inputs)
    {
        if (mode == ConfMode.SyncConfig && dialect.SyncNeedsConfig && !disk.Exists(ConfigPath))
        {
            const string Remedy = "make one first, with defconfig or menuconfig";
            throw new KconfigException("missing-file", $"there is no {ConfigPath} yet", null, Remedy)
                .Announced($"***\n*** Configuration file \"{ConfigPath}\" not found!\n***");
        }

        inputs ??= OpenCurrent() is { } current ? [current] : [];
        if (inputs.Count > 0)
            Load(inputs);
        else if (dialect.ModulesOffUntilChange && mode.Asks())
            Configuration.PresumeModulesOff();
        if (changed && ForbidsUpdate)
        {
            string message = $"{ConfigPath} is out of date, and KCONFIG_NOSILENTUPDATE forbids changing it";
            throw new KconfigException("needs-update", message, null, "run oldconfig")
                .Announced("\n*** The configuration requires explicit update.\n");
        }

        Decide();
        if (FailsOnWarnings && (inputs.Count > 0 || mode.Asks()))
            RefuseUnmetSelects();
    }

    /// <summary>Writes what the mode writes.</summary>
    /// <param name="defconfig">The file of <see cref="ConfMode.SaveDefconfig"/>.</param>
    public void Write(string? defconfig = null)
    {
        if (mode.OnlyLists())
            return;
        if (dialect.WarnsOfUnmetSelects || !Exact)
            UnmetSelects().ForEach(console.Report);
        if (mode == ConfMode.SaveDefconfig)
        {
            Announcing($"*** Error while saving defconfig to: {defconfig}", () => WriteDefconfig(defconfig!));
            return;
        }

        bool isSync = mode == ConfMode.SyncConfig;
        bool isUpToDate = isSync && !changed && !dialect.SyncWritesUnchanged;
        bool leavesConfig = OutputPath is null && (ForbidsUpdate || isUpToDate);
        if (!leavesConfig)
            Announcing("*** Error during writing of the configuration.", WriteConfig);
        var generated = new GeneratedFiles(Configuration, host, disk);
        bool isMissing = dialect.GeneratesWhenMissing && !disk.Exists(generated.AutoConfPath);
        // Having asked every question, the tools that walk the menus go on in the sync mode.
        bool endsAsSync = isSync || (dialect.WalksMenus && mode == ConfMode.OldAskConfig);
        if (endsAsSync || isMissing || dialect.HeaderFollowsConfig)
            Announcing("*** Error during sync of the configuration.", () => generated.Write(ConfigPath));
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

    private void Decide()
    {
        switch (mode)
        {
            case ConfMode.OldDefconfig:
                break;
            case ConfMode.Defconfig when dialect.WalksMenus:
                Walk();
                break;
            case ConfMode.Defconfig:
                SettleDefconfig();
                break;
            case ConfMode.SaveDefconfig:
                Configuration.Invalidate();
                break;
            case ConfMode.Yes2ModConfig:
                Filler.Rewrite(Configuration, from: Tristate.Y, to: Tristate.M);
                break;
            case ConfMode.Mod2YesConfig:
                Filler.Rewrite(Configuration, from: Tristate.M, to: Tristate.Y);
                break;
            case ConfMode.Mod2NoConfig:
                Filler.Rewrite(Configuration, from: Tristate.M, to: Tristate.N);
                break;
            default:
                var questioner = new Questioner(Configuration, console, mode) { ReportsEndOfInput = Exact };
                changed |= questioner.Run();
                NewSymbols = questioner.Listed;
                break;
        }
    }

    private void SettleDefconfig()
    {
        Configuration.TracksNewChoices = false;
        Configuration.Invalidate();
        if (dialect.DefconfigLeavesStaleMembers)
        {
            foreach (var choice in tree.Choices.Reverse().Where(choice => !Configuration.HasUserValue(choice)))
            {
                Configuration.PickOf(choice);
                Configuration.Store(choice, Configuration.UserValueOf(choice));
                Configuration.InvalidateOnly(choice);
            }
        }
        if (dialect.DefconfigAnswersChoices)
            AnswerChoices();
    }

    private void Walk() =>
        new Questioner(Configuration, RunConsole.Mute, mode) { Answers = new(Configuration, mode, Seed) }.Run();

    private void Generate(IReadOnlyList<ConfigInput> seed)
    {
        var generator = new PlainGenerator(tree, mode);
        generator.Read(Read(seed));
        generatedConfig = generator.Render(new WritingTime(host, dialect));
        foreach (var (symbol, value) in generator.Values())
            Configuration.Assign(symbol, value);
        Configuration.Invalidate();
    }

    private void Fill(IReadOnlyList<ConfigInput>? seed)
    {
        if (dialect.FillStartsFromConfig)
            seed ??= OpenCurrent() is { } current ? [current] : [];
        seed ??= OpenSeed();
        if (dialect.FillStartsFromConfig && seed.Count > 0)
            Load(seed);
        else if (!dialect.LastMemberSetsMode)
            Assign(seed);
        if (dialect.WalksMenus)
        {
            if (dialect.ModulesOffUntilChange && seed.Count == 0)
                Configuration.PresumeModulesOff();
            Walk();
            return;
        }
        bool settlesModules = dialect.FillSkipsModules || (dialect.SeedSettlesModules && seed.Count > 0);
        if (settlesModules && tree.Modules is { IsLogical: true } modules)
            Configuration.Store(modules, Configuration.ValueOf(modules));

        if (mode == ConfMode.RandConfig)
        {
            var chances = Probabilities.Parse(host.Variable("KCONFIG_PROBABILITY"), console.Report, FailsOnWarnings);
            new Randomizer(Configuration, Seed, chances).Run();
        }
        else
        {
            Filler.Fill(Configuration, mode);
        }

        if (dialect.LastMemberSetsMode)
            Assign(seed);
        Configuration.Invalidate();
    }

    private static void Announcing(string failure, Action write)
    {
        try
        {
            write();
        }
        catch (KconfigException e)
        {
            throw e.Announced($"\n{failure}\n");
        }
    }

    // The reference writes into the file that is there, which so keeps its owner and its hard links.
    private void WriteDefconfig(string path) =>
        SafeFile.Write(disk.Resolve(path), ConfigWriter.Defconfig(Configuration).Span, WriteOptions.InPlace);

    private void WriteConfig()
    {
        if (ConfigPath.Length == 0)
        {
            string message = $"{dialect.ConfigVariable} is empty, so the configuration has no name";
            throw new KconfigException("write-failed", message);
        }
        string name = OutputPath ?? ConfigPath;
        bool wrote = generatedConfig is null
            ? new DotConfigFile(host, Exact).Write(Configuration, disk.Resolve(name))
            : SafeFile.Write(disk.Resolve(name), generatedConfig);
        Say(wrote ? $"configuration written to {name}" : $"No change to {name}");
    }

    private void RefuseUnmetSelects()
    {
        var unmet = UnmetSelects();
        if (unmet.Count == 0)
            return;
        var refusal = Diagnostic.Error("werror", "KCONFIG_WERROR makes unmet dependencies an error");
        throw new KconfigException([.. unmet, refusal]);
    }

    private List<Diagnostic> UnmetSelects()
    {
        var forced = tree.SymbolList.Where(Configuration.HasUnmetDependencies);
        return [.. forced.Select(UnmetSelect)];
    }

    private Diagnostic UnmetSelect(Symbol symbol) =>
        Blockers.UnmetSelect(Configuration, symbol) with { Conf = EntryHelp.Unmet(Configuration, symbol) };

    private void Say(string message)
    {
        if (!Silent && mode != ConfMode.SyncConfig)
            console.Write($"#\n# {message}\n#\n");
    }
}
