using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Logic;
using Kconfig.Analysis.Presence;
using Kconfig.Analysis.Sources;

namespace Kconfig.Analysis.Checks;

/// <summary>Answers <see cref="CodeQuestion"/>s in one formula, and words the reason for a no.</summary>
internal sealed class CodeProver : IDisposable
{
    // A condition that is longer than the first of these is cut to the second.
    private const int LongestCondition = 160;
    private const int AbridgedLength = 150;

    private readonly BuildMap build;
    private readonly ConditionEncoder encoder;

    /// <summary><paramref name="mayExist"/> tells the names that are absent from the tree, and yet may be on.</summary>
    public CodeProver(
        BuildMap build, FormulaOptions options, Func<string, bool>? mayExist, CancellationToken cancellation)
    {
        this.build = build;
        Formula = new Formula(build.Tree, options with { Values = build.Conditions.Values });
        encoder = new ConditionEncoder(Formula, mayExist);
        Prover = new Prover(Formula.Circuit, cancellation);
    }

    public Formula Formula { get; }

    public Prover Prover { get; }

    public void Decide(List<CodeQuestion> questions, Action<int> progress) =>
        Prover.Decide(questions.ConvertAll(question => MayHold(question.Goal)), progress);

    /// <summary>Null where it has not been decided.</summary>
    public bool? Verdict(CodeQuestion question) => Prover.Verdict(MayHold(question.Goal));

    public bool CanHold(Condition condition) => Prover.CanHold(MayHold(condition));

    /// <summary>Completes the finding of a question whose goal can never hold.</summary>
    public Finding Explain(CodeQuestion question)
    {
        var around = question.Surroundings.Conjuncts;
        bool proved = !Prover.Solver.CanHold([MayHold(question.Own), .. around.Select(MayHold)]);
        // The parts of the surroundings on which the solver's proof rested.
        var needs = build.Conditions.All(around.Where(part => !proved || Prover.Solver.HadPart(MayHold(part))));
        string message = question.Block is { } block
            ? BlockMessage(question, block, needs, proved)
            : FileMessage(question, needs);
        return question.Finding with { Symbol = LastName(question.Subject), Message = message };
    }

    public void Dispose() => Prover.Dispose();

    private Literal MayHold(Condition condition) => encoder.Of(condition).On;

    private static string? LastName(Condition condition) => condition.Atoms
        .Select(atom => atom.Kind == ConditionKind.Absent ? atom.Text : atom.Symbol?.Name)
        .LastOrDefault(name => name is not null);

    private string FileMessage(CodeQuestion question, Condition needs)
    {
        var listings = build.Listings[question.Finding.File].ToList();
        string place = listings is [var first, ..] ? $" ({first.Origin})" : "";
        var listed = build.Conditions.Any(listings.Select(listing => listing.When));
        if (listings.Count > 0 && !CanHold(listed))
            needs = listed;
        return question.Goal == Condition.Never
            ? $"this file is listed{place} under conditions that exclude each other"
            : $"this file needs {Abridged(needs)}{place}, which never holds";
    }

    private string BlockMessage(CodeQuestion question, Block block, Condition needs, bool proved)
    {
        string reason;
        if (proved && question.Own.Kind != ConditionKind.Constant)
            reason = Contradiction(question.Own, needs);
        else if (proved && !block.Directive.Text.Contains("MODULE"))
            reason = "its own condition decides it";
        else
            reason = "whether the file is built in or a module decides it";
        string when = question.Finding.Rule == FindingRules.DeadBlock ? "never" : "always";
        return $"the block under `{block.Directive.Text}` is {when} compiled: {reason}";
    }

    private string Contradiction(Condition own, Condition needs)
    {
        bool readsBetterTurned = own.ToString() is ['!', ..];
        string opposite = Abridged(build.Conditions.Not(own));
        string around = Abridged(needs);
        return (needs == Condition.Always, readsBetterTurned) switch
        {
            (true, true) => $"{opposite} always holds",
            (true, false) => $"{Abridged(own)} never holds",
            (false, true) when around == opposite => $"the code around it needs {around} already",
            (false, true) => $"the code around it needs {around}, which implies {opposite}",
            (false, false) => $"the code around it needs {around}, which rules out {Abridged(own)}",
        };
    }

    private static string Abridged(Condition condition)
    {
        string text = condition.ToString();
        return text.Length > LongestCondition ? text[..AbridgedLength] + "…" : text;
    }
}
