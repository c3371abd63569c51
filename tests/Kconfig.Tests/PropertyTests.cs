using Kconfig.Analysis.Formulas;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Text;
using Edits = System.Collections.Generic.List<(Kconfig.Model.Symbol Symbol, string Value)>;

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
        string[] printed = PrintedDependencies(random.Tree);
        string again = string.Concat(printed.Select(text => $"\tdepends on {text}\n"));
        Assert.Equal(printed, PrintedDependencies(Trees.Load("config AGAIN\n\tbool\n" + again, dialect)));
    });

    [Theory]
    [MemberData(nameof(Dialects))]
    public void EvaluatingBetweenEditsEqualsEvaluatingAfterThem(string dialect)
    {
        ForEachTree(dialect, (random, edits) =>
        {
            var edited = new Configuration(random.Tree);
            foreach (var (index, edit) in edits.Index())
            {
                edited.Set(edit.Symbol, edit.Value);
                var fresh = Configuration.From(random.Tree, edits.Take(index + 1));
                Assert.Equal(Text(fresh), Text(edited));
            }
        });
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public void WritingAndReadingChangesNothing(string dialect) => AssertRestored(
        dialect,
        make: Configuration.From,
        write: configuration => ConfigWriter.DotConfig(configuration),
        readAs: ConfMode.OldDefconfig,
        isAlsoExcused: _ => false);

    [Theory]
    [MemberData(nameof(Dialects))]
    public void AMinimalDefconfigRestoresTheConfiguration(string dialect) => AssertRestored(
        dialect,
        make: (tree, edits) => Configuration.From(tree, edits).AsWritten(),
        write: ConfigWriter.Defconfig,
        // A walk through the menus respells each hex, and stops at a number with no default.
        readAs: DialectCatalog.Named(dialect).WalksMenus ? ConfMode.OldDefconfig : ConfMode.Defconfig,
        isAlsoExcused: HasCappedImply);

    [Fact]
    public void ThreadsShareOneTree() => ForEachTree("linux-6.1", (random, edits) =>
    {
        var texts = new string[8];
        Parallel.For(0, texts.Length, i => texts[i] = Text(Configuration.From(random.Tree, edits)));
        Assert.All(texts, text => Assert.Equal(Text(Configuration.From(random.Tree, edits)), text));
    });

    // The projects' own tools lose a value in three cases, which docs/semantics.md shows, and so must we.
    private static void AssertRestored(
        string dialect,
        Func<KconfigTree, Edits, Configuration> make,
        Func<Configuration, ReadOnlyMemory<byte>> write,
        ConfMode readAs,
        Predicate<Configuration> isAlsoExcused)
    {
        int restored = 0;
        ForEachTree(dialect, (random, edits) =>
        {
            var configuration = make(random.Tree, edits);
            string before = Text(configuration);
            string after = Text(Read(random.Tree, readAs, write(configuration)));
            if (before == after)
                restored++;
            if (!HasCappedPrompt(configuration) && !HasEmptyChoice(configuration) && !isAlsoExcused(configuration))
                Assert.Equal(before, after);
        });
        Assert.True(restored >= Knobs.Seeds * 0.97, $"only {restored} were restored");
    }

    private static bool HasCappedPrompt(Configuration configuration) => configuration.Tree.Symbols.Any(symbol =>
        configuration.VisibilityOf(symbol) == Tristate.M && configuration.DependenciesOf(symbol) == Tristate.Y);

    private static bool HasEmptyChoice(Configuration configuration) => configuration.Tree.Choices.Any(choice =>
    {
        bool mayBeEmpty = choice.IsOptional || choice.Type == SymbolType.Tristate;
        bool isSwitchedOn = configuration.HasUserValue(choice) && configuration.UserValueOf(choice) != Tristate.N;
        return mayBeEmpty && isSwitchedOn && choice.Members.All(member => configuration.ValueOf(member) == Tristate.N);
    });

    private static bool HasCappedImply(Configuration configuration) => configuration.Tree.Symbols.Any(symbol =>
        configuration.ImpliedLevel(symbol) > configuration.DependenciesOf(symbol));

    private static string[] PrintedDependencies(KconfigTree tree) => tree.Symbols
        .SelectMany(symbol => symbol.Properties)
        .Where(line => line.Kind == PropertyKind.DependsOn)
        .Select(line => $"{line.OwnCondition}")
        .ToArray();

    private static string Text(Configuration configuration) =>
        RawText.Decode(ConfigWriter.DotConfig(configuration).Span);

    private static Configuration Read(KconfigTree tree, ConfMode mode, ReadOnlyMemory<byte> text)
    {
        var none = new Dictionary<string, string>();
        var host = new Host(new MemoryFileSystem(none), none);
        var session = new ConfSession(tree, host, new DiskFileSystem("."), RunConsole.Mute);
        session.Prepare(mode, [new ConfigInput(new SourceFile("config", text.ToArray()))]);
        return session.Configuration;
    }

    private static Edits RandomEdits(KconfigTree tree, Random dice)
    {
        var empty = new Configuration(tree);
        Edits edits = [];
        for (int tries = 0; tries < 40; tries++)
        {
            var symbol = tree.Symbols[dice.Next(tree.Symbols.Count)];
            string value = Values[dice.Next(Values.Length)];
            if (empty.ValueFault(symbol, value) is null)
                edits.Add((symbol, value));
        }
        return edits;
    }

    private static void ForEachTree(string dialect, Action<RandomTree, Edits> check)
    {
        for (int seed = 0; seed < Knobs.Seeds; seed++)
        {
            var random = new RandomTree(seed, dialect, size: 8);
            var edits = RandomEdits(random.Tree, new Random(seed));
            var failure = Record.Exception(() => check(random, edits));
            Assert.True(failure is null, $"seed {seed}:\n{random}\n{failure}");
        }
    }
}
