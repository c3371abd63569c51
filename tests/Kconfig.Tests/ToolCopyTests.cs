using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Tools;

namespace Kconfig.Tests;

/// <summary>The copies here are made up, with just the words by which a real one is read.</summary>
public sealed class ToolCopyTests : IDisposable
{
    private const string Declaration = "void sym_calc_value(struct symbol *sym);\n";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    private ToolCopy Find() => ToolCopy.Find(new DiskFileSystem(box.Folder));

    private string ChecksumOf(string body)
    {
        box.Write("kc/symbol.c", $"void sym_calc_value(struct symbol *sym)\n{{\n{body}\n}}\n");
        return Find().Checksum();
    }

    [Fact]
    public void ACopyIsFoundWhereverItLies()
    {
        Assert.Null(Find());
        box.Write("host/odd/place/symbol.c", Declaration);
        Assert.Equal("host/odd/place", Find().Folder);
    }

    [Fact]
    public void TheCopyOfAProjectInsideDoesNotCount()
    {
        box.Write("kernel/Kconfig", "").Write("kernel/Makefile", "");
        box.Write("kernel/scripts/kconfig/symbol.c", Declaration);
        Assert.Null(Find());
    }

    [Theory]
    [InlineData("lkc.h", "#define CONFIG_ \"ACME_\"\n", "ACME_")]
    [InlineData("confdata.c", "put(out, \"# OLD_%s is not set\\n\");\n", "OLD_")]
    [InlineData("confdata.c", "put(out, \"# %s is not set\\n\");\n", "")]
    public void ThePrefixIsReadFromTheCopy(string file, string text, string prefix)
    {
        box.Write("kc/symbol.c", Declaration).Write($"kc/{file}", text);
        Assert.Equal(prefix, Find().Read().Dialect.Prefix);
    }

    [Fact]
    public void TheMakefileOfTheCopyBeatsItsHeader()
    {
        box.Write("kc/symbol.c", Declaration).Write("kc/lkc.h", "#define CONFIG_ \"CONFIG_\"\n");
        box.Write("kc/Makefile", "# flags\nflags += -DCONFIG_=\\\"XT_\\\" -O2\n");
        var reading = Find().Read();
        Assert.Equal("XT_", reading.Dialect.Prefix);
        Assert.Contains(reading.Evidence, line => line.StartsWith("kc/Makefile:2") && line.Contains("\"XT_\""));
    }

    [Fact]
    public void AGeneratorBesideAnEarlyCopyServesForTheGoals()
    {
        box.Write("kc/symbol.c", Declaration).Write("kc/confdata.c", "/* make config: don't edit */\n");
        Assert.False(Find().Read().Dialect.GoalsUsePlainGenerator);
        box.Write("scripts/kconfig.c", "void read_Config(void);\n");
        Assert.True(Find().Read().Dialect.GoalsUsePlainGenerator);
    }

    [Fact]
    public void AKeywordOfTheForkIsNamedAsThat()
    {
        box.Write("kc/symbol.c", Declaration).Write("kc/lexer.l", "\"conflicts\" return T_CONFLICTS;\n");
        box.Write("Kconfig", "config A\n\tbool \"a\"\n\tconflicts B\n");
        Assert.Contains("'conflicts' is a keyword of this project's own", box.Run("get A").Errors);
    }

    [Fact]
    public void OnePickedChangeDoesNotAgeACopy()
    {
        box.Write("kc/symbol.c", Declaration).Write("kc/conf.c", "/* olddefconfig KCONFIG_SEED */");
        string before = Find().Read().Dialect.Name;
        box.Write("kc/lexer.l", "/* transitional */");
        var after = Find().Read().Dialect;
        Assert.Equal(before, after.Name);
        Assert.True(after.Has(Feature.Transitional));
    }

    [Fact]
    public void UnknownCodeIsADoubtWithItsPlace()
    {
        box.Write("kc/symbol.c", "void sym_calc_value(struct symbol *sym)\n{\n\tflip_every_other(sym);\n}\n");
        var doubt = Find().Read().Doubt;
        Assert.Contains("sym_calc_value", doubt.Message);
        Assert.Equal(3, doubt.Location.Value.Line);
    }

    [Fact]
    public void UnknownCodeForTheHeadersLeavesTheConfigurationSure()
    {
        box.Write("kc/symbol.c", Declaration);
        box.Write("kc/confdata.c", "int conf_write_autoconf(void)\n{\n\twrite_it_backwards();\n}\n");
        var reading = Find().Read();
        Assert.Null(reading.Doubt);
        Assert.Contains("conf_write_autoconf", reading.GeneratedDoubt.Message);
    }

    [Theory]
    [InlineData("\ta=1; /* why */\n\n  b = 2;\n\tc = 3; // so", true)]
    [InlineData("a = 1; printf(\"hello\"); b = 2; c = 3;", true)]
    [InlineData("a = 1; c = 3;", false)]
    [InlineData("a = 1; b = 2;", false)]
    [InlineData("b = 2; a = 1; c = 3;", false)]
    [InlineData("a = 1; b = 20; c = 3;", false)]
    public void OnlyWhatCanChangeAResultCounts(string body, bool isSame) =>
        Assert.Equal(isSame, ChecksumOf("a = 1; b = 2; c = 3;") == ChecksumOf(body));

    [Fact]
    public void ACopyOfKconfiglibIsReadToo()
    {
        box.Write("lib/kconfiglib.py", "class Kconfig(object):\n    def write_config(self):\n        return odd()\n");
        var reading = Find().Read();
        Assert.Equal("kconfiglib", reading.Dialect.Name);
        Assert.Contains("write_config", reading.Doubt.Message);
    }
}
