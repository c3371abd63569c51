namespace Kconfig.Tests;

public class ProjectTests
{
    private const string KernelMakefile = """
        VERSION = 6
        PATCHLEVEL = 1
        SUBLEVEL = 7
        KERNELVERSION = $(VERSION).$(PATCHLEVEL)$(if $(SUBLEVEL),.$(SUBLEVEL))
        ARCH ?= toy
        SRCARCH := $(ARCH)
        ifeq ($(ARCH),toy64)
          SRCARCH := toy
        endif
        ifneq ($(LLVM),)
        CC = clang$(filter -%,$(LLVM))
        else
        CC = $(CROSS_COMPILE)gcc
        endif
        NEVER := $(shell touch ran)
        PRIVATE := secret
        export ARCH SRCARCH CC KERNELVERSION
        include $(srctree)/arch/$(SRCARCH)/Makefile
        """;

    private const string ArchMakefile =
        "KBUILD_DEFCONFIG := $(ARCH)_defconfig\n"
        + "export KBUILD_DEFCONFIG\n"
        + "both_defconfig:\n\t$(call merge_into_defconfig,toy_defconfig,\\\n\t\tb)\n"
        + "alias_defconfig: both_defconfig\n";

    private const string KernelTree = """
        mainmenu "$(ARCH) $(SRCARCH) $(CC) $(KERNELVERSION) $(PRIVATE)"
        config A; bool "a"
        config B; bool "b"
        """;

    [Theory]
    [InlineData("defconfig", "toy toy gcc 6.1.7 ", "A=y B=n")]
    [InlineData("ARCH=toy64 CROSS_COMPILE=x- defconfig", "toy64 toy x-gcc 6.1.7 ", "A=n B=y")]
    [InlineData("ARCH=other --arch toy LLVM=-17 defconfig", "toy toy clang-17 6.1.7 ", "A=y B=n")]
    [InlineData("CC=mine defconfig both_defconfig", "toy toy mine 6.1.7 ", "A=y B=y")]
    [InlineData("defconfig alias", "toy toy gcc 6.1.7 ", "A=y B=y")]
    [InlineData("tinyconfig", "toy toy gcc 6.1.7 ", "A=n B=y")]
    public void AKernelsVariablesAndGoalsComeFromItsMakefiles(string command, string title, string values)
    {
        using var sandbox = Kernel();
        sandbox.Ok(command);
        Assert.Equal($"# {title}", TitleLine(sandbox));
        Assert.Equal(values, sandbox.Values);
        Assert.False(sandbox.Has("ran"));
    }

    [Theory]
    [InlineData("CC := $(origin V)\nV = 1", "undefined")]
    [InlineData("V = 1\nCC := $(origin V)", "file")]
    [InlineData("ifdef NONE\nV = 1\nendif\nCC := $(origin V)", "undefined")]
    [InlineData("GIVEN ?= 2\nCC := $(origin GIVEN)", "environment")]
    public void OnlyAssignmentsThatTookEffectDecideAnOrigin(string lines, string origin)
    {
        using var sandbox = Kernel().Write("Makefile", $"{KernelMakefile}\n{lines}\n");
        sandbox.Variables["GIVEN"] = "1";
        sandbox.Ok("allnoconfig");
        Assert.Equal($"# toy toy {origin} 6.1.7 ", TitleLine(sandbox));
    }

    [Fact]
    public void AnUnknownArchitectureListsTheRealOnes()
    {
        using var sandbox = Kernel();
        var outcome = sandbox.Run("--arch tou allnoconfig");
        Assert.Contains("Linux has no architecture 'tou'; did you mean toy?", outcome.Errors);
    }

    [Theory]
    [InlineData("", "CONFIG_N=\n")]
    [InlineData("case S_HEX: v = \"0x0\";", "CONFIG_N=0\n")]
    public void BackportsAreReadFromTheTreesOwnTools(string source, string line)
    {
        using var sandbox = Kernel()
            .Write("scripts/kconfig/symbol.c", "sym_calc_value " + source)
            .Write("Kconfig", "config N\n\tint \"n\"\n");
        sandbox.Ok("alldefconfig");
        Assert.EndsWith(line, sandbox[".config"]);
        Assert.Equal(source != "", sandbox.Ok("info").Output.Contains("a number with no value is 0"));
    }

    [Theory]
    [InlineData("Kconfig.zephyr", "Zephyr")]
    [InlineData("tools/cmake/version.cmake", "ESP-IDF")]
    public void ProjectsWithDialectsOfTheirOwnAreRefused(string marks, string name)
    {
        using var sandbox = new Sandbox("config A\n\tbool\n");
        foreach (string mark in marks.Split(' '))
            sandbox.Write(mark, "");
        var outcome = sandbox.Run("alldefconfig");
        Assert.Equal(2, outcome.Status);
        Assert.False(sandbox.Has(".config"));
        Assert.Contains($"this is {name}", outcome.Errors);
    }

    [Fact]
    public void UBootFollowsIncludesAndLeavesStringsUnescaped()
    {
        const string tree = "mainmenu \"U-Boot $(UBOOTVERSION)\"; config A; bool \"a\"; config S; string \"s\"";
        using var sandbox = new Sandbox(Trees.Lines(tree))
            .Write("Makefile", "UBOOTVERSION = 2030.01\nexport UBOOTVERSION\n")
            .Write("configs/common.config", "CONFIG_A=y\n")
            .Write("configs/b_defconfig", "#include <configs/common.config>\nCONFIG_S=\"say \"hi\"\"\n");
        sandbox.Ok("b_defconfig");
        Assert.Equal("# U-Boot 2030.01", TitleLine(sandbox));
        Assert.Equal("A=y S=\"say \"hi\"\"", sandbox.Values);
    }

    [Fact]
    public void BuildrootRecordsItsDefconfigAndNamesTheStepForExternalTrees()
    {
        using var sandbox = new Sandbox()
            .Write("support/kconfig/x", "")
            .Write("Makefile", "")
            .Write("configs/b_defconfig", "BR2_A=y\n")
            .Write("Config.in", Trees.Lines("""
                config DIR; string; option env="BASE_DIR"
                source "$DIR/.br2-external.in.paths"
                config FROM; string; option env="BR2_DEFCONFIG"
                config BR2_DEFCONFIG; string "d"; default FROM
                config BR2_A; bool "a"
                """));
        sandbox.Ok("defconfig b");
        Assert.EndsWith($"BR2_DEFCONFIG=\"{sandbox.PathOf("configs/b_defconfig")}\"\nBR2_A=y\n", sandbox[".config"]);
        Assert.Equal("BR2_A=y\n", sandbox.Ok("savedefconfig -").Output);
        Assert.Contains("BR2_EXTERNAL=/x list-defconfigs` first", sandbox.Run("BR2_EXTERNAL=/x defconfig b").Errors);
    }

    private static string TitleLine(Sandbox sandbox) => sandbox[".config"].Split('\n')[2];

    private static Sandbox Kernel() => new Sandbox(Trees.Lines(KernelTree))
        .Write("Makefile", KernelMakefile)
        .Write("Kbuild", "")
        .Write("init/Kconfig", "")
        .Write("arch/toy/Kconfig", "")
        .Write("arch/toy/Makefile", ArchMakefile)
        .Write("arch/toy/configs/toy_defconfig", "CONFIG_A=y\n")
        .Write("arch/toy/configs/toy64_defconfig", "CONFIG_B=y\n")
        .Write("arch/toy/configs/b.config", "CONFIG_B=y\n")
        .Write("kernel/configs/tiny.config", "CONFIG_B=y\n");
}
