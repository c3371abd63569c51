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

    // The older tools, and so their dialects, do not always restore a tristate choice.
    [Fact]
    public void WritingAndReadingChangesNothing() => ForEachTree("linux-7.0", (random, edits) =>
    {
        var configuration = Configuration.From(random.Tree, edits);
        Assert.Equal(Text(configuration), Text(Read(random.Tree, ConfMode.OldDefconfig, ConfigWriter.DotConfig(configuration))));
    });

    [Fact]
    public void AMinimalDefconfigRestoresTheConfiguration() => ForEachTree("linux-6.12", (random, edits) =>
    {
        var configuration = Configuration.From(random.Tree, edits).AsWritten();
        // The tools leave out a value that equals what `imply` asks for, even where its dependencies would cap that.
        if (random.Tree.Symbols.All(symbol => symbol.ImpliedBy.IsEmpty))
            Assert.Equal(Text(configuration), Text(Read(random.Tree, ConfMode.Defconfig, ConfigWriter.Defconfig(configuration))));
    });

    [Fact]
    public void ThreadsShareOneTree() => ForEachTree("linux-6.1", (random, edits) =>
    {
        var texts = new string[8];
        Parallel.For(0, texts.Length, i => texts[i] = Text(Configuration.From(random.Tree, edits)));
        Assert.All(texts, text => Assert.Equal(Text(Configuration.From(random.Tree, edits)), text));
    });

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
