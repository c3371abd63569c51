namespace Kconfig.Tests;

/// <summary>What a Kbuild tree finds in its environment. Each expected value is GNU make's.</summary>
public class MakefileTests
{
    private const string OutputRule =
        "outputmakefile:\n"
        + "\t@if [ -f $(srctree)/.config ]; then echo >&2 '*** run make mrproper'; false; fi\n"
        + "\tln -fsn $(srctree) source\n"
        + "\t{ echo \"# made by $(srctree)\"; echo \"include $(srctree)/Makefile\"; } > Makefile\n"
        + "\ttest -e .gitignore || echo '*' > .gitignore\n";

    [Theory]
    [InlineData("export V = file", "", "file")]
    [InlineData("export V = file", "V=argument", "argument")]
    [InlineData("V = file", "", "file")]
    [InlineData("V ?= file", "", "environment")]
    [InlineData("V += file", "", "environment file")]
    [InlineData("V += file", "V=argument", "argument")]
    [InlineData("override V = first\nV = second\nexport V", "", "first")]
    [InlineData("unexport V", "", "")]
    [InlineData("undefine V", "", "")]
    [InlineData("W = 1\nV := $(origin W) $(origin V) $(origin X)", "X=1", "file environment command line")]
    [InlineData("override W += b\nV := $(W) $(origin W)", "W=a", "a b override")]
    [InlineData("ifeq ($(origin W),command line)\nV := $(W)\nendif", "W=ce", "ce")]
    [InlineData("export W = late", "V=$(W)", "late")]
    public void TheCommandLineBeatsTheMakefileWhichBeatsTheEnvironment(string lines, string arguments, string value)
    {
        using var sandbox = Tree(lines);
        sandbox.Variables["V"] = "environment";
        sandbox.Ok($"{arguments} alldefconfig");
        Assert.Equal($"V=\"{value}\"", sandbox.Values);
    }

    [Theory]
    [InlineData("V = private", "")]
    [InlineData("export\nV = all", "all")]
    [InlineData("NAMES = U V\nexport $(NAMES)\nV = listed", "listed")]
    [InlineData("export V\nV ?= late", "")]
    [InlineData("N = V\nexport $(N) = computed", "computed")]
    [InlineData("x-a = 1\nK = a\nx-$(K) += 2\nexport V := $(x-a)", "1 2")]
    [InlineData("f = $(10)$(11)\nexport V = $(call f,1,2,3,4,5,6,7,8,9,ten)", "ten")]
    [InlineData("g = [$(2)]\nf = $(call g,$(2))\nexport V = $(call f,a,b)", "[]")]
    [InlineData("export V = $(and a,$(eval N += x)b)$(N)", "bx")]
    [InlineData("add = $(eval V += $(1))\n$(foreach w,a b,$(call add,$(w)))\nexport V", "a b")]
    [InlineData("E =\nR = $(E)\nifdef R\nexport V = defined\nendif", "defined")]
    [InlineData("R = $$x\nexport V = $(words $(value R)) $(flavor R) $(join a b,1 2)", "1 recursive a1 b2")]
    [InlineData("export V = $(notdir $(abspath a/../b) $(realpath Kbuild none))", "b Kbuild")]
    [InlineData("export V = $(subst #,x,a#b) # comment", "axb ")]
    [InlineData("include init/*.mk\n-include none.mk\nexport V", "included")]
    public void MakefilesAreReadAsMakeReadsThem(string lines, string value)
    {
        using var sandbox = Tree(lines).Write("init/more.mk", "V = included\n");
        sandbox.Ok("alldefconfig");
        Assert.Equal($"V=\"{value}\"", sandbox.Values);
    }

    [Fact]
    public void AnOptionalIncludeComesFromTheBuildFolder()
    {
        using var sandbox = Tree("V = usual\n-include .variables\nexport V").Write(".variables", "V = tree\n");
        sandbox.Ok("-O out alldefconfig");
        Assert.Contains("\"usual\"", sandbox["out/.config"]);
        sandbox.Write("out/.variables", "V = build\n").Ok("-O out alldefconfig");
        Assert.Contains("\"build\"", sandbox["out/.config"]);
    }

    [Fact]
    public void WhatTheToolsMakefileExportsReachesTheRun()
    {
        using var sandbox = Tree("export WARN := $(W)")
            .Write("scripts/kconfig/Makefile", "ifdef WARN\nexport KCONFIG_WERROR=1\nendif\n")
            .Write(".config", "nonsense\n");
        Assert.Equal(2, sandbox.Run("W=e olddefconfig").Status);
        sandbox.Ok("olddefconfig");
    }

    [Theory]
    [InlineData("out", "..")]
    [InlineData("far/out", "")]
    public void ABuildFolderGetsWhatTheTreesOwnRecipeLeaves(string folder, string sources)
    {
        using var sandbox = Tree(OutputRule);
        sources = sources == "" ? sandbox.Folder : sources;
        sandbox.Ok($"-O {folder} alldefconfig");
        Assert.Equal($"# made by {sources}\ninclude {sources}/Makefile\n", sandbox[$"{folder}/Makefile"]);
        Assert.Equal(sources, new FileInfo(sandbox.PathOf($"{folder}/source")).LinkTarget);
        Assert.Equal("*\n", sandbox[$"{folder}/.gitignore"]);

        sandbox.Write($"{folder}/.gitignore", "mine\n").Ok($"-O {folder} alldefconfig");
        Assert.Equal("mine\n", sandbox[$"{folder}/.gitignore"]);
    }

    [Fact]
    public void TheTreeIsNamedAsItsMakefileNamesIt()
    {
        using var sandbox = Tree($"srctree := $(realpath $(dir $(MAKEFILE_LIST)))\n{OutputRule}");
        sandbox.Ok("-O out alldefconfig");
        Assert.Equal(sandbox.Folder, new FileInfo(sandbox.PathOf("out/source")).LinkTarget);
    }

    [Fact]
    public void ATreeMayHaveABlankInItsPath()
    {
        using var sandbox = new Sandbox()
            .Write("a b/Makefile", "VERSION = 6\nPATCHLEVEL = 12\ninclude $(srctree)/Kbuild\n")
            .Write("a b/Kbuild", "export V = read\n")
            .Write("a b/init/Kconfig", "")
            .Write("a b/Kconfig", "config V\n\tstring\n\tdefault \"$(V)\"\n");
        Assert.Equal("", sandbox.Run(["-s", "-C", "a b", "-O", "out", "alldefconfig"]).Errors);
        Assert.Contains("\"read\"", sandbox["out/.config"]);
    }

    [Fact]
    public void ABuildFolderIsRefusedWhileTheTreeIsNotClean()
    {
        using var sandbox = Tree(OutputRule).Write(".config", "");
        var outcome = sandbox.Run("-O out alldefconfig");
        Assert.Equal(2, outcome.Status);
        Assert.Contains("run make mrproper", outcome.Errors);
        Assert.False(sandbox.Has("out/.config"));
    }

    [Theory]
    [InlineData("export V = $(guile 1)", "Makefile:3")]
    [InlineData("\ninclude generated.mk", "Makefile:4")]
    public void AVariableThatOnlyMakeCanTellStopsWhatWrites(string lines, string place)
    {
        using var sandbox = Tree(lines).Write(".config", "");
        foreach (string command in new[] { "alldefconfig", "olddefconfig", "savedefconfig", "batch --out all .config" })
        {
            var outcome = sandbox.Run(command);
            Assert.Equal(2, outcome.Status);
            Assert.Matches($"{place}:1: error unknown-variable: the tree reads V", outcome.Errors);
        }
        Assert.Equal("", sandbox[".config"]);
        Assert.Contains("warning unknown-variable", sandbox.Ok("get V").Errors);
        sandbox.Ok("V=given alldefconfig");
        Assert.Equal("V=\"given\"", sandbox.Values);
    }

    private static Sandbox Tree(string makefile) => new Sandbox("config V\n\tstring\n\tdefault \"$(V)\"\n")
        .Write("Makefile", $"VERSION = 6\nPATCHLEVEL = 12\n{makefile}\n")
        .Write("Kbuild", "")
        .Write("init/Kconfig", "");
}
