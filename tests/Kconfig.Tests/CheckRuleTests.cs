using Kconfig.Analysis.Checks;
using Kconfig.Model;

namespace Kconfig.Tests;

public class CheckRuleTests
{
    // These take the first four lines.
    private const string Switches = "config A; bool \"a\"; config B; bool \"b\"; ";
    private const string Number = Switches + "config N; int \"n\"; ";
    private const string Flag = Switches + "config C; bool \"c\"; ";

    [Theory]
    [InlineData(Number + "range 9 3; default 5", "7 reversed-range")]
    [InlineData(Number + "range -3 -9", "7 reversed-range")]
    [InlineData(Number + "range 3 3; default 3", "")]
    [InlineData(Number + "range L 3; config L; int \"l\"; range 5 8", "7 reversed-range")]
    [InlineData(Number + "range L 3; config L; int \"l\"; range 1 8", "")]
    [InlineData(Number + "range 1 5; default 7", "8 default-out-of-range")]
    [InlineData(Number + "range 1 5 if A; default 0", "8 default-out-of-range")]
    [InlineData(Number + "range 1 5 if A; range 6 9; default 3 if A; default 7", "")]
    [InlineData(Number + "range 1 L; default 7; config L; int \"l\"; range 1 8", "")]
    [InlineData(Number + "range 1 L; default 7; config L; int \"l\"; range 1 6", "8 default-out-of-range")]
    [InlineData(Number + "range 1 5; default L; config L; int; default 6", "8 default-out-of-range")]
    [InlineData("config H; hex \"h\"; range 0xa 10; default f", "")]
    [InlineData("config H; hex \"h\"; range 0xa 10; default 11", "4 default-out-of-range")]
    [InlineData(Number + "range 1 5; range 1 9 if A", "8 dead-range")]
    [InlineData(Number + "depends on A; range 1 5 if !A", "8 dead-range")]
    [InlineData(Number + "range 1 5; range 1 5", "8 dead-range note")]
    [InlineData(Flag + "depends on A; select B if !A", "8 dead-select")]
    [InlineData(Flag + "select B if n", "")]
    [InlineData(Flag + "select B if A; select B", "7 redundant-select note")]
    [InlineData(Flag + "imply B; imply B", "8 redundant-select note")]
    [InlineData(Flag + "select B if A; select B if !A", "")]
    [InlineData(Flag + "depends on A; depends on B && A", "8 redundant-dependency note")]
    [InlineData(Flag + "depends on A || B; depends on A", "7 redundant-dependency note")]
    [InlineData(Switches + "if A; config C; bool \"c\"; depends on A; endif", "8 redundant-dependency note")]
    [InlineData(Switches + "depends on A; config C; bool \"c\"; depends on A && B", "8 redundant-dependency note")]
    [InlineData(Flag + "depends on A; default y if A", "8 constant-condition note")]
    [InlineData(Flag + "select A if B || !B", "7 constant-condition note")]
    [InlineData(Flag + "default y if Y; config Y; def_bool y", "7 constant-condition note")]
    [InlineData(Trees.Modules + "config T; tristate \"t\"; config U; tristate \"u\"; depends on T || !T", "")]
    [InlineData("config S; string; default \"a\\tb\"", "3 idle-escape")]
    [InlineData("config S; string \"C:\\dir\"", "2 idle-escape")]
    [InlineData("config S; string; default \"a\\.b\"", "3 idle-escape note")]
    [InlineData("config S; string; default \"\\\\n \\\" \\$\" # \"\\n\"; help;   \"\\n\"", "")]
    [InlineData("config S; string; default \"$(shell,printf 'a\\n')\"", "")]
    public void EachRuleFindsItsLineAndOnlyFaultsCount(string tree, string expected)
    {
        using var sandbox = new Sandbox(Trees.Lines(tree));
        var outcome = sandbox.Run("check --json");
        Assert.Equal(expected, string.Join(", ", Found(outcome)));
        Assert.Equal(expected == "" || expected.EndsWith("note") ? 0 : 1, outcome.Status);
    }

    [Fact]
    public void ASelectedSymbolImpliesNoneOfItsDependencies()
    {
        const string Tree = Switches + "depends on A; config C; bool \"c\"; select B; config D; bool \"d\"; ";
        using var sandbox = new Sandbox(Trees.Lines(Tree + "depends on A && B"));
        Assert.Equal(["8 unmet-select"], Found(sandbox.Run("check --json")));
    }

    [Fact]
    public void ALineThatIsReadTwiceMustBeRedundantBothTimes()
    {
        using var sandbox = new Sandbox(Trees.Lines(Switches + "if A; source \"part\"; endif; source \"part\""));
        sandbox.Write("part", Trees.Lines("comment \"c\"; depends on A"));
        Assert.Empty(Found(sandbox.Ok("check --json")));
    }

    [Fact]
    public void ASelectOfAVisibleSymbolIsReportedOnRequest()
    {
        using var sandbox = new Sandbox(Trees.Lines(Flag + "select A; select H; config H; bool"));
        sandbox.Ok("check");
        Assert.Equal(["7 select-visible"], Found(sandbox.Run("check --json --select-visible")));
    }

    [Theory]
    [InlineData(1, "Kconfig:8: note: redundant-dependency")]
    [InlineData(21, "Folded (--all lists them), merely redundant: 21 redundant-dependency")]
    public void ManyNotesAreFolded(int count, string text)
    {
        string repeats = string.Concat(Enumerable.Repeat("; depends on A", count));
        using var sandbox = new Sandbox(Trees.Lines(Flag + "depends on A" + repeats));
        Assert.Contains(text, sandbox.Ok("check").Output);
    }

    [Theory]
    [InlineData("config C; bool \"c\"; depends on FAR || A; default n; default B", "9 dead-default")]
    [InlineData("config C; bool \"c\"; depends on FAR; default n; default B", "9 dead-default")]
    [InlineData("config C; bool \"c\"; depends on BROKEN || A; default n; default B", "9 dead-default")]
    [InlineData("config C; bool \"c\"; depends on FAR && A && !A", "5 dead-symbol")]
    [InlineData("config C; bool; depends on FAR", "5 dead-symbol")]
    [InlineData("config N; int \"n\"; depends on FAR; range 1 5; default 7", "9 default-out-of-range")]
    [InlineData("config C; bool \"c\"; depends on FAR; default B", "")]
    [InlineData("config C; bool \"c\"; depends on FAR && n", "")]
    [InlineData("config C; bool \"c\"; default y if !FAR; default B", "")]
    [InlineData("config PAGES; int; default 2", "")]
    public void OnlyWhatHoldsOnEveryArchitectureCounts(string entry, string expected)
    {
        const string Root = "source \"arch/$(SRCARCH)/Kconfig\"; source \"arch/Kconfig\"; config BROKEN; bool";
        using var sandbox = ToyKernel.Make()
            .Write("Kconfig", Trees.Lines(Root))
            .Write("arch/Kconfig", Trees.Lines(Switches + entry))
            .Write("arch/toy/Kconfig", Trees.Lines("config PAGES; int; default 4"))
            .Write("arch/far/Kconfig", Trees.Lines("config FAR; def_bool y"))
            .Write("arch/far/Makefile", "");
        var counted = sandbox.Run("check --json").Json.Items("findings")
            .Where(finding => finding.Text("scope") == "tree")
            .Select(finding => $"{finding.Number("line")} {finding.Text("rule")}");
        Assert.Equal(expected, string.Join(", ", counted));
    }

    [Theory]
    [InlineData("linux-4.19")]
    [InlineData("linux-6.12")]
    public void WhatFollowsFromTheLinesHoldsInEveryConfiguration(string dialect)
    {
        int proofs = 0;
        for (int seed = 0; seed < Knobs.Seeds; seed++)
        {
            var random = new RandomTree(seed, dialect);
            using var logic = new LineLogic(new CheckOptions());
            var lines = UndefinedSymbols.Lines(random.Tree).Where(line => line.Kind == PropertyKind.DependsOn);
            var symbols = random.Tree.Symbols.Where(symbol => symbol.IsLogical);
            List<(Expr Written, Expr Meant)> all =
            [
                .. lines.Select(line => (line.OwnCondition, line.Condition)),
                .. symbols.Select(symbol => ((Expr)symbol, (Expr)symbol)),
            ];
            var configurations = Enumerable.Range(0, 10).Select(_ => random.RandomConfiguration()).ToList();
            foreach (var (a, b) in all.SelectMany(a => all.Where(b => b != a).Select(b => (a, b))))
            {
                if (!logic.Implies(logic.Of(a.Written), logic.Of(b.Written)))
                    continue;
                proofs++;
                bool holds = configurations.TrueForAll(each => each.Evaluate(a.Meant) <= each.Evaluate(b.Meant));
                Assert.True(holds, $"seed {seed}: {a.Written} does not imply {b.Written}\n{random}");
            }
        }
        Assert.True(proofs > Knobs.Seeds / 10, "the generator should make implications");
    }

    private static List<string> Found(Outcome outcome) =>
    [
        .. from finding in outcome.Json.Items("findings")
           let suffix = finding.Text("scope") == "tree" ? "" : $" {finding.Text("scope")}"
           select $"{finding.Number("line")} {finding.Text("rule")}{suffix}",
    ];
}
