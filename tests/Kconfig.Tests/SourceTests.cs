using Kconfig.Hosting;

namespace Kconfig.Tests;

public sealed class SourceTests : IDisposable
{
    private readonly Sandbox sandbox = ToyKernel.Make();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void ScanFindsEachKindAndNothingElse()
    {
        var outcome = sandbox.Run("scan --json");
        var found = outcome.Json.Items("findings")
            .Select(finding => $"{finding.Text("rule")} {finding.Text("file")}:{finding.Number("line")}");
        Assert.Equal(1, outcome.Status);
        string[] expected =
        [
            "dead-block init/main.c:7",
            "dead-block net/core.c:1",
            "dead-file init/gone.c:1",
            "undead-block net/core.c:4",
            "undefined-config init/main.c:7",
            "unused-symbol Kconfig:17",
        ];
        Assert.Equal(expected, found.Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("init/main.c:5", "yes")]
    [InlineData("init/main.c:3", "no")]
    [InlineData("net/core.c", "yes")]
    [InlineData("net/trace.c", "no")]
    [InlineData("net/core.c:9", "unknown")]
    public void ShowSaysWhetherAPlaceIsCompiled(string place, string compiled)
    {
        sandbox.Write(".config", "CONFIG_NET=y\nCONFIG_WIFI=m\n");
        Assert.Equal(compiled, Compiled(place));
    }

    [Theory]
    [InlineData("net/trace.c:1")]
    [InlineData("--patch change.patch")]
    public void CoverSwitchesOnWhatTheLineNeeds(string what)
    {
        sandbox.Ok("allnoconfig");
        sandbox.Ok($"cover --yes {what}");
        Assert.Equal("MODULES=n NET=y WIFI=y DISK=n DEBUG=y IDLE=n", sandbox.Values);
    }

    [Fact]
    public void RulesAndListsThatMultiplyBecomeUnknown()
    {
        var layers = Enumerable.Range(0, 20).Select(i => $"""
            ifdef CONFIG_A{i}
            init/t{i}: init/t{i + 1}
            endif
            ifdef CONFIG_B{i}
            init/t{i}: init/t{i + 1}
            endif
            list := $(list) $(list) $(list) x

            """);
        var symbols = Enumerable.Range(0, 20).Select(i => $"config A{i}; bool \"a\"; config B{i}; bool \"b\"; ");
        sandbox.Write("Kconfig", sandbox["Kconfig"] + Trees.Lines(string.Concat(symbols)));
        sandbox.Write("init/Makefile", $"always-y += t0\n{string.Concat(layers)}init/t20: init/disk.o\n");
        Assert.Equal("unknown", Compiled("init/disk.c"));
    }

    [Fact]
    public void APatternRuleServesOnceInAChain()
    {
        sandbox.Write("init/Makefile", """
            always-y += t
            init/%: init/a% init/b% init/c%
            init/ct: init/disk.o
            init/cct: init/gone.o

            """);
        var places = sandbox.Ok("show --json init/disk.c init/gone.c").Json.Items("places");
        Assert.Equal("yes", places[0].Text("compiled"));
        Assert.NotEqual("yes", places[1].Text("compiled"));
    }

    [Theory]
    [InlineData("-1 < 0", "yes")]
    [InlineData("1u + 1 == 3", "no")]
    [InlineData("-1 < 0u", "unknown")]
    [InlineData("1UL - 2 > 0", "unknown")]
    [InlineData("(1 ? -1 : 0u) > 0", "unknown")]
    public void UnsignedArithmeticThatWrapsIsUnknown(string expression, string compiled)
    {
        sandbox.Write("init/main.c", $"#if {expression}\nint x;\n#endif\n");
        Assert.Equal(compiled, Compiled("init/main.c:2"));
    }

    [Theory]
    [InlineData("", "yes")]
    [InlineData("CONFIG_NET=y\n", "no")]
    public void AnEmptyVariableKeepsOutAConditionalAssignment(string config, string compiled)
    {
        sandbox.Write(".config", config);
        sandbox.Write("init/Makefile", "ifdef CONFIG_NET\nmore :=\nendif\nmore ?= disk.o\nobj-y += $(more)\n");
        Assert.Equal(compiled, Compiled("init/disk.c"));
    }

    [Theory]
    [InlineData("diff --git a/x.c b/x.c\nold mode 100644\nnew mode 100755\n", "DISK=n")]
    [InlineData("--- \"a/init/\\303\\251.c\"\n+++ \"b/init/\\303\\251.c\"\n@@ -1 +1 @@\n-int old;\n+int x;\n",
        "DISK=y")]
    public void GitsOwnFormsOfPatchAreRead(string patch, string value)
    {
        sandbox.Write("init/é.c", "int x;\n").Write("init/Makefile", "obj-$(CONFIG_DISK) += é.o\n");
        sandbox.Ok("allnoconfig");
        sandbox.Ok("cover --yes --patch -", patch);
        Assert.Contains(value, sandbox.Values);
    }

    [Fact]
    public void AFolderWhoseNameIsNotUtf8IsPassedOver()
    {
        var shell = new ProcessShell(sandbox.Folder, sandbox.Variables);
        shell.Run(@"mkdir $(printf 'caf\351')");
        var outcome = sandbox.Run("scan");
        shell.Run("rmdir caf*");
        Assert.Contains("6 findings", outcome.Output);
    }

    [Fact]
    public void DeadCodeCannotBeCovered() => Assert.Equal(1, sandbox.Run("cover --yes net/core.c:2").Status);

    [Theory]
    [InlineData("localmodconfig", "WIFI=m DISK=n")]
    [InlineData("localyesconfig", "WIFI=y DISK=n")]
    public void OnlyLoadedModulesStay(string goal, string values)
    {
        sandbox.Write("lsmod", "Module Size Used by\nwifi 100 0\n").Ok("allmodconfig");
        sandbox.Ok($"LSMOD=lsmod {goal}");
        Assert.Contains(values, sandbox.Values);
    }

    [Theory]
    [InlineData("", "LOW=y MID=y TOP=y")]
    [InlineData("LMC_KEEP=Kconfig", "LOW=m MID=m TOP=m")]
    public void ALoadedModuleIsBuiltInWithItsChainUnlessItIsSpared(string keep, string values)
    {
        const string chain = """
            config LOW; tristate "l"
            config MID; tristate "m"; depends on LOW
            config TOP; tristate "t"; depends on MID
            """;
        sandbox.Write("Kconfig", sandbox["Kconfig"] + Trees.Lines(chain));
        sandbox.Write("init/Makefile", "obj-$(CONFIG_TOP) += disk.o\n");
        sandbox.Write("lsmod", "disk 100 0\n").Ok("allmodconfig");
        sandbox.Ok($"LSMOD=lsmod {keep} localyesconfig");
        Assert.Contains(values, sandbox.Values);
    }

    private string Compiled(string place) =>
        sandbox.Ok($"show --json {place}").Json.Items("places")[0].Text("compiled");
}
