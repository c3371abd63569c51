using System.Text.RegularExpressions;
using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Tests;

public class SyntaxFileTests
{
    private static readonly string[] Blanks = [" ", "\t", "  \t", " \\\n  "];
    private static readonly string[] Endings = ["", "", " ", "\t# config \"X", "\n", "\n# $(error-if,y,no)"];

    public static TheoryData<string> Dialects => FormulaTests.Dialects;

    [Fact]
    public void TokensKeepTheirSpellingAndWhatLiesBetweenThem()
    {
        const string text =
            "cc := $(shell,a) # b\n"
            + "config A_$(cc) # c\n"
            + "\tbool 'it\\'s' if \\\n !B\n"
            + "\thelp\n\t  if \"x\n\n"
            + "endif\n";
        string[] expected =
        [
            "Word<cc> Punctuation <:=> AssignedText <$(shell,a) # b> EndOfLine<\n>",
            "Keyword<config> Word <A_$(cc)> EndOfLine # c<\n>",
            "Keyword\t<bool> Quoted <'it\\'s'> Keyword <if> Punctuation \\\n <!> Word<B> EndOfLine<\n>",
            "Keyword\t<help> EndOfLine<\n> Help<\t  if \"x\n\n>",
            "Keyword<endif> EndOfLine<\n>",
        ];
        var syntax = Parse(text, "linux-7.0");
        Assert.Equal(expected, Statements(syntax, token => $"{token.Kind}{token.Before}<{token.Text}>"));
        Assert.Equal(4, syntax.Statements[2][3].Location.Line);
    }

    // Printing back would also hold if everything counted as space, so the tokens alone must give the same tree.
    [Theory]
    [MemberData(nameof(Dialects))]
    public void AnUntidyTreePrintsBackUnchangedAndItsTokensMeanTheSame(string dialect)
    {
        for (int seed = 0; seed < Knobs.Seeds; seed++)
        {
            var random = new RandomTree(seed, dialect, size: 8);
            string untidy = Untidy(random);
            var syntax = Parse(untidy, dialect);
            Assert.Equal(untidy, syntax.ToString());
            string bare = string.Concat(Statements(syntax, token => token.Text));
            Assert.Equal(Outline(random.Tree), Outline(Trees.Load(bare, dialect)));
        }
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public void ADamagedFilePrintsBackUnchangedOrIsRefusedForAMacro(string dialect)
    {
        string example = File.ReadAllText(Path.Combine(Sandbox.Repository, "examples/firmware/drivers/Kconfig"));
        string sample = example + "a := b c\nd += \\\n e\n";
        int printed = 0;
        for (int seed = 0; seed < Knobs.Seeds; seed++)
        {
            byte[] bytes = RawText.Encode(Mutations.Of(sample, new Random(seed)).Replace("\0", ""));
            var file = new SourceFile("Kconfig", bytes);
            try
            {
                Assert.Equal(file.Text, new SyntaxFile(file, DialectCatalog.Named(dialect)).ToString());
                printed++;
            }
            catch (KconfigException e)
            {
                Assert.Contains("$", e.Diagnostics[0].Location.Value.LineText);
            }
        }
        Assert.True(printed > Knobs.Seeds / 2);
    }

    private static SyntaxFile Parse(string text, string dialect) =>
        new(new SourceFile("Kconfig", RawText.Encode(text)), DialectCatalog.Named(dialect));

    private static IEnumerable<string> Statements(SyntaxFile syntax, Func<SyntaxToken, string> print) =>
        syntax.Statements.Select(tokens => string.Join(' ', tokens.Select(print)));

    private static string Untidy(RandomTree random)
    {
        string Vary(Match space) => space.Value == " " ? random.Pick(Blanks) : random.Pick(Endings) + "\n";
        return Regex.Replace(random.ToString(), "[ \n]", Vary);
    }

    private static string Outline(KconfigTree tree) => string.Join('\n',
        from node in tree.Root.Descendants()
        from line in node.Properties.DefaultIfEmpty()
        select $"{node.Symbol} {node.Symbol?.Type} {node.Prompt} {line?.Kind} {line?.Value} {line?.Condition}");
}
