using Kconfig.Analysis.Formulas;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Tests;

/// <summary>What must hold of any tree and any edits, tried on generated ones.</summary>
public class PropertyTests
{
    private static readonly string[] Values = ["n", "m", "y", "0", "3", "7", "0x5", "a", ""];

    public static TheoryData<string> Dialects => FormulaTests.Dialects;

    [Theory]
    [MemberData(nameof(Dialects))]
    public void ExpressionsPrintBackUnchanged(string dialect) => ForEachTree(dialect, (random, _) =>
    {
        static string Conditions(KconfigTree tree) => string.Join('\n', tree.Symbols.SelectMany(symbol => symbol.Properties)
            .Where(line => line is { Kind: PropertyKind.DependsOn }).Select(line => line.OwnCondition));
        string printed = Conditions(random.Tree);
        string again = string.Concat(printed.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(text => $"\tdepends on {text}\n"));
        Assert.Equal(printed, Conditions(Trees.Load("config AGAIN\n\tbool\n" + again, dialect)));
    });

    [Theory]
    [MemberData(nameof(Dialects))]
    public void EvaluatingBetweenEditsEqualsEvaluatingAfterThem(string dialect) => ForEachTree(dialect, (random, edits) =>
    {
        var edited = new Configuration(random.Tree);
        foreach (var (count, (symbol, value)) in edits.Index())
        {
            edited.Set(symbol, value);
            Assert.Equal(Text(Configuration.From(random.Tree, edits.Take(count + 1))), Text(edited));
        }
    });

    [Theory]
    [MemberData(nameof(Dialects))]
    public void WritingAndReadingChangesNothing(string dialect) =>
        AssertRestored(dialect, Configuration.From, ConfMode.OldDefconfig, configuration => ConfigWriter.DotConfig(configuration), _ => false);

    [Theory]
    [MemberData(nameof(Dialects))]
    public void AMinimalDefconfigRestoresTheConfiguration(string dialect) =>
        AssertRestored(dialect, (tree, edits) => Configuration.From(tree, edits).AsWritten(), ConfMode.Defconfig, ConfigWriter.Defconfig, HasCappedImply);

    [Fact]
    public void ThreadsShareOneTree() => ForEachTree("linux-6.1", (random, edits) =>
    {
        var texts = new string[8];
        Parallel.For(0, texts.Length, i => texts[i] = Text(Configuration.From(random.Tree, edits)));
        Assert.All(texts, text => Assert.Equal(Text(Configuration.From(random.Tree, edits)), text));
    });

    // The projects' own tools lose a value in three cases, which docs/semantics.md shows, and so must we.
    private static void AssertRestored(string dialect, Func<KconfigTree, List<(Symbol, string)>, Configuration> make, ConfMode mode,
        Func<Configuration, ReadOnlyMemory<byte>> write, Predicate<Configuration> isAlsoExcused)
    {
        int restored = 0;
        ForEachTree(dialect, (random, edits) =>
        {
            var configuration = make(random.Tree, edits);
            string before = Text(configuration), after = Text(Read(random.Tree, mode, write(configuration)));
            restored += before == after ? 1 : 0;
            if (!HasCappedPrompt(configuration) && !HasEmptyChoice(configuration) && !isAlsoExcused(configuration))
                Assert.Equal(before, after);
        });
        Assert.True(restored >= FormulaTests.Seeds * 0.97, $"only {restored} were restored");
    }

    private static bool HasCappedPrompt(Configuration configuration) =>
        configuration.Tree.Symbols.Any(symbol => configuration.VisibilityOf(symbol) == Tristate.M && configuration.DependenciesOf(symbol) == Tristate.Y);

    private static bool HasEmptyChoice(Configuration configuration) => configuration.Tree.Choices.Any(choice =>
        (choice.IsOptional || choice.Type == SymbolType.Tristate) && configuration.HasUserValue(choice) && configuration.UserValueOf(choice) != Tristate.N
        && choice.Members.All(member => configuration.ValueOf(member) == Tristate.N));

    private static bool HasCappedImply(Configuration configuration) =>
        configuration.Tree.Symbols.Any(symbol => configuration.ImpliedLevel(symbol) > configuration.DependenciesOf(symbol));

    private static string Text(Configuration configuration) => RawText.Decode(ConfigWriter.DotConfig(configuration).Span);

    private static Configuration Read(KconfigTree tree, ConfMode mode, ReadOnlyMemory<byte> text)
    {
        var none = new Dictionary<string, string>();
        var session = new ConfSession(tree, new Host(new MemoryFileSystem(none), none), new DiskFileSystem("."), new HeldConsole());
        session.Prepare(mode, [new ConfigInput(new SourceFile("config", text.ToArray()))]);
        return session.Configuration;
    }

    private static void ForEachTree(string dialect, Action<RandomTree, List<(Symbol, string)>> check)
    {
        for (int seed = 0; seed < FormulaTests.Seeds; seed++)
        {
            var (random, dice) = (new RandomTree(seed, dialect, size: 8), new Random(seed));
            var empty = new Configuration(random.Tree);
            var edits = Enumerable.Range(0, 40).Select(_ => (random.Tree.Symbols[dice.Next(random.Tree.Symbols.Count)], Values[dice.Next(Values.Length)]));
            var failure = Record.Exception(() => check(random, [.. edits.Where(edit => empty.ValueFault(edit.Item1, edit.Item2) is null)]));
            Assert.True(failure is null, $"seed {seed}:\n{random}\n{failure}");
        }
    }
}
