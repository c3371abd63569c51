using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Presence;
using Kconfig.Analysis.Sources;
using Kconfig.Model;
using Kconfig.Projects;

namespace Kconfig.Analysis.Checks;

/// <summary>
/// Finds the faults between Kconfig, the Makefiles and <c>#if</c>: dead and undead code, undefined names and unused
/// symbols.
/// </summary>
public sealed class Scanner
{
    // Programs for the build machine and for user space, which Kconfig does not configure.
    private static readonly string[] Unconfigured = ["tools", "scripts", "usr", "include/uapi"];

    private readonly KconfigTree tree;
    private readonly CodeMap code;
    private readonly SourceIndex index;
    private readonly CheckOptions options;
    private readonly List<CodeQuestion> questions = [];
    private readonly List<Finding> findings = [];
    private readonly List<Finding> undecided = [];
    private readonly HashSet<(string Rule, string Place)> cleared = [];
    private int fileCount;
    private int blockCount;
    private int unknownFiles;
    private int unknownBlocks;

    private Scanner(BuildMap build, SourceIndex index, CheckOptions options)
    {
        tree = build.Tree;
        code = new CodeMap(build, index);
        this.index = index;
        this.options = options;
    }

    /// <summary>
    /// Reports on the files under <paramref name="paths"/>, which are from the top of the tree; on all, where there are
    /// none.
    /// </summary>
    /// <exception cref="OperationCanceledException">
    /// Cancelled while the sources were read. Later, what is open is reported as undecided.
    /// </exception>
    public static Report Scan(Workspace workspace, IReadOnlyList<string> paths, CheckOptions? options = null)
    {
        options ??= new CheckOptions();
        var index = new SourceIndex(workspace.Sources, options.Progress, options.Cancellation);
        return Scan(workspace, index, paths, options);
    }

    /// <summary>For several architectures, which can share one index.</summary>
    internal static Report Scan(
        Workspace workspace, SourceIndex index, IReadOnlyList<string> paths, CheckOptions options)
    {
        var build = new BuildMap(workspace);
        var scanner = new Scanner(build, index, options with { Architectures = ArchitectureNames.Of(workspace) });
        bool IsWanted(string path) =>
            paths.Count == 0 || paths.Any(folder => Paths.IsUnder(path, Paths.Normalize(folder)));
        foreach (string path in index.Files.Where(path => IsWanted(path) && !scanner.code.IsForeign(path)))
            scanner.Examine(path);
        scanner.FindUnused(IsWanted);
        scanner.Decide();
        return new Report(scanner.findings, scanner.undecided)
        {
            Cleared = scanner.cleared,
            Counts =
            [
                ("files", scanner.fileCount),
                ("files whose building is unknown", scanner.unknownFiles),
                ("blocks", scanner.blockCount),
                ("blocks that are partly unknown", scanner.unknownBlocks),
            ],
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
        CodeQuestion? whole = null;
        if (Paths.IsCompiled(path))
        {
            fileCount++;
            whole = ExamineFile(path, modes);
        }
        ExamineBlocks(path, modes ?? code.AnyMode, whole);
    }

    private CodeQuestion? ExamineFile(string path, Dictionary<Mode, Condition>? modes)
    {
        var finding = new Finding(FindingRules.DeadFile, null, path, 1, "");
        if (modes is not null)
        {
            var whole = new CodeQuestion(finding, code.Within(modes, _ => Condition.Always), Condition.Always);
            questions.Add(whole);
            if (whole.Goal.HasUnknowns)
                unknownFiles++;
            return whole;
        }
        if (IsOrphan(path))
            findings.Add(finding with { Message = "no Makefile names this file, and no other file includes it" });
        else
            unknownFiles++;
        return null;
    }

    // A file is an orphan only if the Makefile in charge of it was read and wholly understood, and none so much as
    // names it.
    private bool IsOrphan(string path)
    {
        var build = code.Build;
        bool Has(string folder, string name) => build.Sources.Exists(Paths.Join(folder, name));
        bool HasMakefile(string folder) => Has(folder, "Makefile") || Has(folder, "Kbuild");
        string? owner = Paths.FoldersAbove(path).FirstOrDefault(HasMakefile);
        bool isUnderstood = owner is not null && build.Folders.GetValueOrDefault(owner) && build.Files.Any();
        return isUnderstood && !index.IsNamedInMakefile(path) && !index.Includers(Path.GetFileName(path)).Any();
    }

    private void ExamineBlocks(string path, Dictionary<Mode, Condition> modes, CodeQuestion? whole)
    {
        var arms = modes.Keys.ToDictionary(mode => mode, mode => code.BlocksOf(path, mode));
        var conditions = code.Build.Conditions;
        Dictionary<Block, CodeQuestion> reached = new(ReferenceEqualityComparer.Instance);
        foreach (var (i, block) in arms.Values.First().Index())
        {
            Block Arm(Mode mode) => arms[mode][i];
            Condition NotTaken(Mode mode) => conditions.Not(Arm(mode).Taken);
            Condition Offered(Mode mode) => Arm(mode).Parent?.Reached ?? Condition.Always;
            Condition Skipped(Mode mode) => conditions.And(Offered(mode), NotTaken(mode));

            var around = block.Parent is null ? whole : reached[block.Parent];
            var directive = block.Directive;
            var finding = new Finding(FindingRules.DeadBlock, null, path, directive.Line, "")
            {
                Source = directive.Text,
            };
            var taken = conditions.Any(modes.Keys.Select(mode => Arm(mode).Taken));
            var compiled = code.Within(modes, mode => Arm(mode).Reached);
            var dead = new CodeQuestion(finding, Goal: compiled, Own: taken, around, block);
            reached[block] = dead;
            questions.Add(dead);
            if (!dead.IsAboutConfiguration)
                continue;
            blockCount++;
            if (taken.HasUnknowns)
                unknownBlocks++;
            questions.Add(dead with
            {
                Finding = finding with { Rule = FindingRules.UndeadBlock },
                Goal = code.Within(modes, Skipped),
                Own = conditions.Any(modes.Keys.Select(NotTaken)),
            });
        }
    }

    private void FindUndefined(string path)
    {
        var tests = index.TestsIn(path).DistinctBy(test => (test.Name, test.Line));
        foreach (var (name, line, text) in tests.Where(test => IsUndefined(test.Name)))
        {
            string message = $"no Kconfig file defines {name}{tree.Suggest(name)}";
            findings.Add(new Finding(FindingRules.UndefinedConfig, name, path, line, message) { Source = text });
        }
    }

    private bool IsUndefined(string name)
    {
        if (IsKnown(name) || IsKnown(Macros.WithoutModuleSuffix(name)))
            return false;
        return BuildMap.StageMacro(BuildMap.Prefix + name, "") is null;
    }

    private bool IsKnown(string name) =>
        tree.Find(name) is not null || index.IsKconfigName(name) || index.IsOwnMacro(BuildMap.Prefix + name);

    private void FindUnused(Func<string, bool> isWanted)
    {
        var read = UndefinedSymbols.Lines(tree).SelectMany(ReadBy).ToHashSet();
        foreach (var symbol in tree.Symbols.Where(symbol => isWanted(symbol.Location!.Value.File.Name)))
        {
            if (read.Contains(symbol) || ActsOnOthers(symbol) || symbol.IsNeverWritten || index.IsUsed(symbol.Name))
            {
                cleared.Add((FindingRules.UnusedSymbol, symbol.Name));
                continue;
            }
            string message = $"{symbol} selects nothing, and no code, Makefile or other symbol reads it";
            findings.Add(new Finding(FindingRules.UnusedSymbol, symbol.Name, symbol.Location!.Value, message));
        }
    }

    private static bool Raises(Property line) => line.Kind is PropertyKind.Select or PropertyKind.Imply;

    // To select or imply a symbol is not to read it.
    private static IEnumerable<Symbol> ReadBy(Property line) =>
        Raises(line) ? line.OwnCondition?.Symbols() ?? [] : Edges.Named(line);

    // To pick a member switches the others off, which is effect enough.
    private bool ActsOnOthers(Symbol symbol) =>
        symbol.Choice is not null || symbol == tree.Modules || symbol.Properties.Any(Raises);

    private void Decide()
    {
        var thisBuild = new FormulaOptions { FreeProbes = options.AnyToolchain };
        using var here = new CodeProver(code.Build, thisBuild, mayExist: null, options.Cancellation);
        here.Decide(questions, left => options.Progress?.Invoke($"{left} questions left"));
        List<CodeQuestion> impossible = [];
        foreach (var question in questions.Where(question => question.IsAboutConfiguration))
        {
            bool? isReached = question.Around is { } around ? here.Verdict(around) : true;
            if (isReached == false)
                continue;
            bool? isPossible = here.Verdict(question);
            if (isPossible == true)
                cleared.Add((question.Finding.Rule, question.Finding.Place));
            else if (isPossible is null || isReached is null)
                LeaveUndecided(question);
            else
                impossible.Add(question);
        }
        Weigh(impossible, here);
    }

    // Whatever becomes possible once the architecture and the toolchain may be anything is no fault of the code.
    private void Weigh(List<CodeQuestion> impossible, CodeProver here)
    {
        var anything = new FormulaOptions { FreeProbes = true, Architectures = options.Architectures };
        using var anywhere = new CodeProver(code.Build, anything, index.IsKconfigName, options.Cancellation);
        anywhere.Decide(impossible, left => options.Progress?.Invoke($"{left} findings left to weigh"));
        var blame = new Blame(here.Formula, here.Prover, options.Architectures);
        foreach (var question in impossible)
        {
            try
            {
                if (anywhere.CanHold(question.Goal))
                    findings.Add(here.Explain(question) with { Scope = Excuse(question, blame) });
                else
                    findings.Add(anywhere.Explain(question) with { Scope = ScopeIfDeadEverywhere(question) });
            }
            catch (OperationCanceledException)
            {
                LeaveUndecided(question);
            }
        }
    }

    private void LeaveUndecided(CodeQuestion question) =>
        undecided.Add(question.Finding with { Message = "time ran out" });

    private static Scope ScopeIfDeadEverywhere(CodeQuestion question) =>
        question.Block is { IsGuard: true } ? Scope.Deliberate : Scope.Tree;

    private static Scope Excuse(CodeQuestion question, Blame blame)
    {
        var scope = Blame.Best(question.Subject.Symbols.Select(blame.Of));
        return scope == Scope.Tree ? Scope.OtherArchitecture : scope;
    }
}
