using Kconfig.Analysis.Sources;

namespace Kconfig.Analysis.Checks;

/// <summary>Finds the faults between Kconfig, the Makefiles and <c>#if</c>: dead and undead code, undefined names and unused symbols.</summary>
public sealed class Scanner
{
    // Programs for the build machine and for user space, which Kconfig does not configure.
    private static readonly string[] Unconfigured = ["tools", "scripts", "usr", "include/uapi"];

    private readonly KconfigTree tree;
    private readonly CodeMap code;
    private readonly SourceIndex index;
    private readonly CheckOptions options;
    private readonly List<Question> questions = [];
    private readonly List<Finding> findings = [], undecided = [];
    private readonly HashSet<(string, string)> cleared = [];
    private int fileCount, blockCount, unknownFiles, unknownBlocks;

    private Scanner(BuildMap build, SourceIndex index, CheckOptions options) =>
        (tree, code, this.index, this.options) = (build.Tree, new CodeMap(build, index), index, options);

    /// <summary>Reports on the files under <paramref name="paths"/>, which are from the top of the tree; on all, where there are none.</summary>
    public static Report Scan(BuildMap build, SourceIndex index, IReadOnlyList<string> paths, CheckOptions? options = null)
    {
        var scanner = new Scanner(build, index, options ?? new CheckOptions());
        bool IsWanted(string path) => paths.Count == 0 || paths.Any(folder => Paths.IsUnder(path, Paths.Normalize(folder)));
        foreach (string path in index.Files.Where(path => IsWanted(path) && !scanner.code.IsForeign(path)))
            scanner.Examine(path);
        scanner.FindUnused(IsWanted);
        scanner.Decide();
        return new Report(scanner.findings, scanner.undecided)
        {
            Cleared = scanner.cleared,
            Counts = [("files", scanner.fileCount), ("files whose building is unknown", scanner.unknownFiles),
                ("blocks", scanner.blockCount), ("blocks that are partly unknown", scanner.unknownBlocks)],
        };
    }

    private void Examine(string path)
    {
        if (Unconfigured.Any(folder => Paths.IsUnder(path, folder)) && code.Build.ModesOf(path) is null)
            return;
        FindUndefined(path);
        if (!Paths.IsPreprocessed(path))
            return;
        var modes = code.ModesOf(path);
        Question? whole = null;
        if (Paths.IsCompiled(path))
        {
            fileCount++;
            whole = ExamineFile(path, modes);
        }
        ExamineBlocks(path, modes ?? code.AnyMode, whole);
    }

    private Question? ExamineFile(string path, Dictionary<Mode, Condition>? modes)
    {
        var finding = new Finding(FindingRules.DeadFile, null, path, 1, "");
        if (modes is not null)
        {
            questions.Add(new Question(finding, code.Within(modes, _ => Condition.Always), Condition.Always, null));
            unknownFiles += questions[^1].Goal.HasUnknowns ? 1 : 0;
            return questions[^1];
        }
        // A file is an orphan only if the Makefile in charge of it was read and wholly understood, and none so much as names it.
        string? owner = Paths.FoldersAbove(path)
            .FirstOrDefault(folder => code.Build.Sources.Exists(Paths.Join(folder, "Makefile")) || code.Build.Sources.Exists(Paths.Join(folder, "Kbuild")));
        if (owner is not null && code.Build.Folders.GetValueOrDefault(owner) && code.Build.Files.Any()
            && !index.IsNamedInMakefile(path) && !index.Includers(Path.GetFileName(path)).Any())
            findings.Add(finding with { Message = "no Makefile names this file, and no other file includes it" });
        else
            unknownFiles++;
        return null;
    }

    private void ExamineBlocks(string path, Dictionary<Mode, Condition> modes, Question? whole)
    {
        var arms = modes.Keys.ToDictionary(mode => mode, mode => code.BlocksOf(path, mode));
        var conditions = code.Build.Conditions;
        Dictionary<Block, Question?> reached = new(ReferenceEqualityComparer.Instance);
        foreach (var (i, block) in arms.Values.First().Index())
        {
            Condition Around(Mode mode) => arms[mode][i].Parent?.Reached ?? Condition.Always;
            var around = block.Parent is null ? whole : reached[block.Parent];
            var finding = new Finding(FindingRules.DeadBlock, null, path, block.Directive.Line, "") { Source = block.Directive.Text };
            var taken = conditions.Any(modes.Keys.Select(mode => arms[mode][i].Taken));
            var dead = new Question(finding, code.Within(modes, mode => arms[mode][i].Reached), taken, around) { Block = block };
            questions.Add(reached[block] = dead);
            if (!dead.IsAboutConfiguration)
                continue;
            blockCount++;
            unknownBlocks += taken.HasUnknowns ? 1 : 0;
            questions.Add(new Question(finding with { Rule = FindingRules.UndeadBlock },
                code.Within(modes, mode => conditions.And(Around(mode), conditions.Not(arms[mode][i].Taken))),
                conditions.Any(modes.Keys.Select(mode => conditions.Not(arms[mode][i].Taken))), around)
            { Block = block });
        }
    }

    private void FindUndefined(string path)
    {
        foreach (var (name, line, text) in index.TestsIn(path).DistinctBy(test => (test.Name, test.Line)))
        {
            bool IsKnown(string some) => tree.Find(some) is not null || index.IsKconfigName(some) || index.IsOwnMacro("CONFIG_" + some);
            if (!IsKnown(name) && !(name.EndsWith("_MODULE", StringComparison.Ordinal) && IsKnown(name[..^"_MODULE".Length]))
                && BuildMap.StageMacro("CONFIG_" + name, "") is null)
                findings.Add(new Finding(FindingRules.UndefinedConfig, name, path, line,
                    $"no Kconfig file defines {name}{tree.Suggest(name)}")
                { Source = text });
        }
    }

    private void FindUnused(Func<string, bool> isWanted)
    {
        var read = UndefinedSymbols.Lines(tree)
            .SelectMany(line => line.Kind is PropertyKind.Select or PropertyKind.Imply ? line.OwnCondition?.Symbols() ?? [] : Edges.Named(line)).ToHashSet();
        foreach (var symbol in tree.Symbols.Where(symbol => isWanted(symbol.Location!.Value.File.Name)))
        {
            // To pick a member switches the others off, which is effect enough.
            if (read.Contains(symbol) || index.IsUsed(symbol.Name) || symbol.Choice is not null || symbol == tree.Modules || symbol.IsNeverWritten
                || symbol.Properties.Any(line => line.Kind is PropertyKind.Select or PropertyKind.Imply))
            {
                cleared.Add((FindingRules.UnusedSymbol, symbol.Name));
            }
            else
            {
                findings.Add(new Finding(FindingRules.UnusedSymbol, symbol.Name, symbol.Location!.Value,
                    $"{symbol} selects nothing, and no code, Makefile or other symbol reads it"));
            }
        }
    }

    private void Decide()
    {
        var values = code.Build.Conditions.Values;
        var here = new Formula(tree, new FormulaOptions { FreeProbes = options.AnyToolchain, Values = values });
        var encoder = new ConditionEncoder(here);
        using var prover = new Prover(here.Circuit, options.Cancellation);
        prover.Decide([.. questions.Select(question => encoder.Of(question.Goal).On)], left => options.Progress?.Invoke($"{left} questions left"));
        bool? Verdict(Question? question) => question is null ? true : prover.Verdict(encoder.Of(question.Goal).On);

        List<Question> impossible = [];
        foreach (var question in questions.Where(question => question.IsAboutConfiguration && Verdict(question.Around) != false))
        {
            if (Verdict(question) == true)
                cleared.Add((question.Finding.Rule, Report.PlaceOf(question.Finding)));
            else if (Verdict(question) is null || Verdict(question.Around) is null)
                undecided.Add(question.Finding with { Message = "time ran out" });
            else
                impossible.Add(question);
        }

        // Whatever becomes possible once the architecture and the toolchain may be anything is no fault of the code.
        var names = options.Architectures;
        var anywhere = new Formula(tree, new FormulaOptions { FreeProbes = true, Values = values, Architectures = names });
        var anywhereEncoder = new ConditionEncoder(anywhere, index.IsKconfigName);
        using var anywhereProver = new Prover(anywhere.Circuit, options.Cancellation);
        anywhereProver.Decide([.. impossible.Select(question => anywhereEncoder.Of(question.Goal).On)], left =>
            options.Progress?.Invoke($"{left} findings left to weigh"));
        var blame = new Blame(here, prover, names);
        foreach (var question in impossible)
        {
            try
            {
                findings.Add(anywhereProver.CanHold(anywhereEncoder.Of(question.Goal).On)
                    ? Explain(question, encoder, prover) with { Scope = Excuse(question, blame) }
                    : Explain(question, anywhereEncoder, anywhereProver) with { Scope = question.Block?.IsGuard == true ? Scope.Deliberate : Scope.Tree });
            }
            catch (OperationCanceledException)
            {
                undecided.Add(question.Finding with { Message = "time ran out" });
            }
        }
    }

    private static Scope Excuse(Question question, Blame blame) =>
        Blame.Best((question.Block is null ? question.Goal : question.Own).Symbols.Select(blame.Of)) is not Scope.Tree and var scope
            ? scope
            : Scope.OtherArchitecture;

    private Finding Explain(Question question, ConditionEncoder encoder, Prover prover)
    {
        // The parts of the surroundings on which the solver's proof rested.
        var own = encoder.Of(question.Own).On;
        var around = (question.Block is null ? question.Goal : question.Around?.Goal ?? Condition.Always).Conjuncts;
        bool proved = !prover.Solver.CanHold([own, .. around.Select(part => encoder.Of(part).On)]);
        string needs = Abridged(code.Build.Conditions.All(around.Where(part => !proved || prover.Solver.HadPart(encoder.Of(part).On))));
        var finding = question.Finding with
        {
            Symbol = (question.Block is null ? question.Goal : question.Own).Atoms.Select(atom =>
            atom.Kind == ConditionKind.Absent ? atom.Text : atom.Symbol?.Name).LastOrDefault(name => name is not null)
        };
        if (question.Block is not { } block)
        {
            var listings = code.Build.Listings[finding.File].ToList();
            string listed = listings is [var first, ..] ? $" ({first.Origin})" : "";
            if (code.Build.Conditions.Any(listings.Select(listing => listing.When)) is var local && listings.Count > 0 && !prover.CanHold(encoder.Of(local).On))
                needs = Abridged(local);
            return finding with
            {
                Message = question.Goal == Condition.Never
                ? $"this file is listed{listed} under conditions that exclude each other"
                : $"this file needs {needs}{listed}, which never holds"
            };
        }
        bool isDead = finding.Rule == FindingRules.DeadBlock;
        string outcome = $"the block under `{block.Directive.Text}` is {(isDead ? "never" : "always")} compiled";
        var opposite = code.Build.Conditions.Not(question.Own);
        bool readsBetterTurned = question.Own.ToString() is ['!', ..];
        string reason = (proved && question.Own.Kind != ConditionKind.Constant, needs == "always", readsBetterTurned) switch
        {
            (false, _, _) => block.Directive.Text.Contains("MODULE") || !proved
                ? "whether the file is built in or a module decides it"
                : "its own condition decides it",
            (true, true, true) => $"{Abridged(opposite)} always holds",
            (true, true, false) => $"{Abridged(question.Own)} never holds",
            (true, false, true) when needs == Abridged(opposite) => $"the code around it needs {needs} already",
            (true, false, true) => $"the code around it needs {needs}, which implies {Abridged(opposite)}",
            (true, false, false) => $"the code around it needs {needs}, which rules out {Abridged(question.Own)}",
        };
        return finding with { Message = $"{outcome}: {reason}" };
    }

    private static string Abridged(Condition condition) => condition.ToString() is var text && text.Length > 160 ? text[..150] + "…" : text;

    /// <summary>
    /// The finding stands if <c>Goal</c> can never hold, though <c>Around</c> can. <c>Own</c> is what the directive adds to its
    /// surroundings.
    /// </summary>
    private sealed record Question(Finding Finding, Condition Goal, Condition Own, Question? Around)
    {
        public Block? Block { get; init; }

        /// <summary>Not so for <c>#if 0</c> and its kin, which are deliberate.</summary>
        public bool IsAboutConfiguration =>
            Block is null || (Chain(Block).Any(arm => arm.Contains("CONFIG_") || arm.Contains("MODULE")) && !Chain(Block).Any(IsSwitchedByHand));

        private static IEnumerable<string> Chain(Block? block)
        {
            for (; block is not null; block = block.Previous)
            {
                if (block.Directive.Kind != DirectiveKind.Else)
                    yield return block.Directive.Argument;
            }
        }

        private static bool IsSwitchedByHand(string test) =>
            test.Replace(" ", "") is "0" or "1" or ['0', '&', ..] or ['1', '|', ..] or [.., '&', '0'] or [.., '|', '1'];
    }
}
