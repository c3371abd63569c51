namespace Kconfig.Tests;

/// <summary>Projects that nobody has named, whose Makefiles alone say how their tool is called.</summary>
public class TracedBuildTests
{
    private const string Menus = """
        mainmenu "$(BOARD)"
        config A; bool "a"
        config B; bool "b"; default y
        """;

    // A wrapper that hands every *config goal to a second make, in another folder.
    private const string Top = """
        export BOARD ?= usual
        export KCONFIG_CONFIG := $(CURDIR)/settings/.config
        define tool
        mkdir -p out
        $(MAKE) -C out -f $(CURDIR)/kconfig/rules.mk srctree=$(CURDIR) $(1)
        endef
        %config: ; $(call tool,$@)

        """;

    private const string Rules = """
        root = $(srctree)/menus/Main
        menuconfig: kconfig/mconf ; $< $(root)
        $(foreach goal,olddefconfig allnoconfig,$(eval $(goal): kconfig/conf ; $$< --$$@ $$(root)))
        savedefconfig: kconfig/conf ; $< --$@=$${SAVED-$(srctree)/small} $(root)
        defconfig: kconfig/conf ; $< --defconfig=/dev/null $(root)
        %_defconfig: kconfig/conf ; $< --defconfig=boards/$@ $(root)
        special_defconfig: export BOARD = special

        """;

    [Theory]
    [InlineData("defconfig", "usual", "A=n B=y")]
    [InlineData("BOARD=mine allnoconfig", "mine", "A=n B=n")]
    [InlineData("one_defconfig", "usual", "A=y B=y")]
    [InlineData("defconfig special", "special", "A=n B=n")]
    [InlineData("allyesconfig", "usual", "A=y B=y")]
    public void AGoalDoesWhatTheBuildsOwnDoes(string command, string title, string values)
    {
        using var sandbox = Project();
        sandbox.Ok(command);
        Assert.Contains($"\n# {title}\n", sandbox["settings/.config"]);
        Assert.Equal(values, ValuesOf(sandbox));
    }

    [Fact]
    public void AMinimalConfigurationGoesWhereTheBuildPutsIt()
    {
        using var sandbox = Project();
        sandbox.Ok("one_defconfig savedefconfig");
        Assert.Equal("CONFIG_A=y\n", sandbox["small"]);
    }

    [Fact]
    public void InfoGivesEachConclusionWithItsLine()
    {
        using var sandbox = Project();
        var conclusions = sandbox.Ok("info --json").Json.Items("conclusions")
            .Select(each => $"{each.Text("subject")} {each.Text("value")} {each.Text("evidence")}")
            .ToList();
        Assert.Contains("root menus/Main kconfig/rules.mk:2", conclusions);
        Assert.Contains("work folder out kconfig/rules.mk:2", conclusions);
        Assert.Contains("config settings/.config Makefile:2", conclusions);
        Assert.Contains("defconfigs boards kconfig/rules.mk:6", conclusions);
        Assert.Contains("BOARD usual Makefile:1", conclusions);
        Assert.False(sandbox.Has("out"));
    }

    [Theory]
    [InlineData("echo CONFIG_A=y > seed; KCONFIG_ALLCONFIG=seed $< --allnoconfig $(root)", "A=y B=n")]
    [InlineData("cp ../boards/one_defconfig $$KCONFIG_CONFIG; yes '' | $< --oldconfig $(root)", "A=y B=y")]
    [InlineData("$< --allnoconfig $(root); echo CONFIG_A=y >> $$KCONFIG_CONFIG; $(MAKE) $(again)", "A=y B=n")]
    [InlineData("$< --allyesconfig $(root); sed -i s/B=y/B=n/ $$KCONFIG_CONFIG; $(MAKE) $(again)", "A=y B=n")]
    [InlineData("$< --defconfig=$$([ -d none ] && echo none || echo boards)/one_defconfig $(root)", "A=y B=y")]
    [InlineData("if [ -f none ]; then $< --allnoconfig $(root); else $< --allyesconfig $(root); fi", "A=y B=y")]
    public void ARecipeMaySeedTheToolOrRunItTwice(string recipe, string values)
    {
        const string Again = "again = -f $(srctree)/kconfig/rules.mk olddefconfig";
        using var sandbox = Project($"{Again}\nmy_defconfig: kconfig/conf\n\t{recipe}\n");
        sandbox.Ok("my_defconfig");
        Assert.Equal(values, ValuesOf(sandbox));
    }

    [Theory]
    [InlineData("$< --allnoconfig $(root); tweak $$KCONFIG_CONFIG", "tweak")]
    [InlineData("$< --allnoconfig $(root); ../fix.sh", "fix.sh")]
    [InlineData("cpp ../boards/one_defconfig > made; $< --defconfig=made $(root)", "cpp")]
    [InlineData("grep -q x file && $< --allnoconfig $(root)", "--allnoconfig")]
    [InlineData("$< --allnoconfig --strange $(root)", "--strange")]
    [InlineData("wrapper", "wrapper")]
    public void ARecipeThatCannotBeFollowedIsRefused(string recipe, string culprit)
    {
        using var sandbox = Project($"my_defconfig: kconfig/conf\n\t{recipe}\n")
            .Script("fix.sh", "echo CONFIG_A=y >> settings/.config");
        var outcome = sandbox.Run("my_defconfig");
        Assert.Equal(2, outcome.Status);
        Assert.Matches($"rules.mk:9:1: error needs-make: .*{culprit}", outcome.Errors);
        Assert.False(sandbox.Has("settings/.config"));
    }

    [Fact]
    public void AScriptOfAPrerequisiteThatMayChangeTheConfigurationIsRefused()
    {
        using var sandbox = Project("olddefconfig: prepare\nprepare: ; ../fix.sh\n")
            .Script("fix.sh", "echo CONFIG_A=y >> settings/.config");
        Assert.Matches("error needs-make: .*fix.sh", sandbox.Run("olddefconfig").Errors);
    }

    [Fact]
    public void LaterRulesFindTheConfigurationThatTheToolWrote()
    {
        const string More = """
            my_defconfig: one_defconfig needs-config
            needs-config: $(KCONFIG_CONFIG)
            $(KCONFIG_CONFIG): ; echo configure first; false

            """;
        using var sandbox = Project($"{More}olddefconfig: needs-config\n");
        Assert.Contains("configure first", sandbox.Run("olddefconfig").Errors);
        sandbox.Write("kconfig/rules.mk", Rules + More.Replace("needs-config\nneeds", "needs-config ; true\nneeds"));
        sandbox.Ok("my_defconfig");
        Assert.Equal("A=y B=y", ValuesOf(sandbox));
    }

    [Fact]
    public void UnderOneShellALineFindsWhatTheLastLeft()
    {
        const string Recipe = "\texport BOARD=kept\n\t$< --allnoconfig $(root)\n";
        using var sandbox = Project($".ONESHELL:\nmy_defconfig: kconfig/conf\n{Recipe}");
        sandbox.Ok("my_defconfig");
        Assert.Contains("\n# kept\n", sandbox["settings/.config"]);
    }

    [Fact]
    public void APrefixMayBeCompiledInFromTheTopMakefile()
    {
        using var sandbox = Project()
            .Write("Makefile", Top + "OWN = MY_\nHOSTCFLAGS += -DCONFIG_=\\\"$(OWN)\\\" -O2\n");
        sandbox.Variables.Remove("KCONF_DIALECT");
        Assert.Contains("Makefile:9: the prefix is \"MY_\"", sandbox.Run("info").Output);
    }

    [Theory]
    [InlineData("Makefile")]
    [InlineData("kconfig/rules.mk")]
    public void TheTracerSurvivesMutations(string file)
    {
        const string Recipe = """
            my_defconfig: kconfig/conf | a%b
            	for f in a "b c"; do (cd $$f && cp x ../y) || exit 1; done; case $$f in a) : ;; esac
            	{ echo "$${X:-`pwd`}"; cat y; } > z 2>&1; if [ ! -s z -o -n '' ]; then $< --defconfig=z $(root); fi
            """;
        using var sandbox = Project(Recipe);
        string sample = sandbox[file];
        // A mutation could name any path, so nothing is written.
        string[] commands = ["info", "defconfig my --dry-run", "olddefconfig --dry-run"];
        var random = Knobs.FuzzSeconds > 0 ? new Random() : new Random(1);
        for (int round = 0; round < 200 + 100 * Knobs.FuzzSeconds; round++)
        {
            string line = commands[round % commands.Length];
            string text = Mutations.Of(sample, random);
            sandbox.Write(file, text);
            var failure = Record.Exception(() => sandbox.Run($"--no-shell {line}"));
            Assert.True(failure is null, $"kconf {line}, with this in {file}:\n{text}\n{failure}");
        }
    }

    [Theory]
    [InlineData("BOARD=`which-board` $< --allnoconfig $(root)")]
    [InlineData(". ../board.sh; $< --allnoconfig $(root)")]
    public void AVariableThatTheRecipesShellWorksOutIsADoubt(string recipe)
    {
        using var sandbox = Project($"my_defconfig: kconfig/conf\n\t{recipe}\n").Write("board.sh", "BOARD=other\n");
        Assert.Contains("error unknown-variable: the tree reads BOARD", sandbox.Run("my_defconfig").Errors);
        Assert.False(sandbox.Has("settings/.config"));
        sandbox.Ok("BOARD=given my_defconfig");
        Assert.Contains("\n# given\n", sandbox["settings/.config"]);
    }

    [Fact]
    public void TheTreesScriptsSeeWhatTheBuildExports()
    {
        using var sandbox = Project()
            .Script("board.sh", "echo $BOARD")
            .Write("menus/Main", "config S\n\tstring\n\tdefault \"$(shell,$(srctree)/board.sh)\"\n");
        sandbox.Ok("defconfig");
        Assert.Equal("S=\"usual\"", ValuesOf(sandbox));
    }

    [Fact]
    public void AMissingFileNamesTheStepThatGeneratesIt()
    {
        using var sandbox = Project()
            .Script("generate.sh", "")
            .Write("Makefile", Top.Replace("%config: ;", "menus.in: ; ./generate.sh\n%config: menus.in ;"))
            .Write("menus/Main", "source \"menus.in\"\n");
        Assert.Contains("run `make menus.in` first", sandbox.Run("defconfig").Errors);
    }

    [Fact]
    public void ABuildThatStartsFromADefconfigIsFollowedWhileItHasNoConfiguration()
    {
        const string Makefile = """
            export KCONFIG_CONFIG = settings/.config
            menuconfig: ; python3 kconfig/menuconfig.py menus/Main
            $(KCONFIG_CONFIG): boards/one_defconfig ; kconfig/defconfig.py --kconfig menus/Main $<
            made/values.h: $(KCONFIG_CONFIG) ; kconfig/genconfig.py --header-path $@ menus/Main
            include $(KCONFIG_CONFIG)
            """;
        foreach (string goal in new[] { "defconfig", "olddefconfig", "set --yes B=n" })
        {
            using var sandbox = Project().Write("Makefile", Makefile);
            Assert.Equal("y\n", sandbox.Ok("get A").Output);
            sandbox.Ok(goal);
            sandbox.Ok("syncconfig");
            Assert.Contains("CONFIG_A 1", sandbox["made/values.h"]);
        }
    }

    [Fact]
    public void AToolWhoseCallIsNotFoundIsADoubtUntilTheRootIsNamed()
    {
        using var sandbox = Project()
            .Write("Makefile", "ifdef PLATFORM\nmenuconfig: ; kconfig/mconf Kconfig\nendif\n")
            .Write("Kconfig", "config A\n\tbool \"a\"\n");
        var outcome = sandbox.Run("allyesconfig");
        Assert.Equal(2, outcome.Status);
        Assert.Matches("error unknown-build: .*`ifdef PLATFORM`", outcome.Errors);
        sandbox.Ok("PLATFORM=x allyesconfig");
        sandbox.Ok("--kconfig Kconfig allnoconfig");
    }

    [Fact]
    public void AToolThatTheBuildFetchesIsADoubtUntilTheDialectIsNamed()
    {
        using var sandbox = new Sandbox()
            .Write("Makefile", "menuconfig: ; fetched/mconf Main\n")
            .Write("Main", "config A\n\tbool \"a\"\n");
        Assert.Contains("error unknown-tool: the build calls fetched/mconf", sandbox.Run("allyesconfig").Errors);
        sandbox.Ok("--dialect linux-4.19 allyesconfig");
        Assert.Equal("A=y", sandbox.Values);
    }

    [Fact]
    public void ABuildWithNoOutputFolderOfItsOwnLeavesTheTreeAlone()
    {
        using var sandbox = Project();
        sandbox.Ok($"-O {sandbox.Outside} one_defconfig");
        Assert.Contains("CONFIG_A=y", File.ReadAllText($"{sandbox.Outside}/.config"));
        Assert.False(sandbox.Has("settings"));
    }

    private static string ValuesOf(Sandbox sandbox) => sandbox.Write(".config", sandbox["settings/.config"]).Values;

    private static Sandbox Project(string moreRules = "")
    {
        var sandbox = new Sandbox()
            .Write("Makefile", Top)
            .Write("kconfig/rules.mk", Rules + moreRules)
            .Write("kconfig/symbol.c", "sym_calc_value")
            .Write("menus/Main", Trees.Lines(Menus))
            .Write("boards/one_defconfig", "CONFIG_A=y\n")
            .Write("boards/special_defconfig", "# CONFIG_B is not set\n");
        sandbox.Variables["KCONF_DIALECT"] = "linux-6.12";
        return sandbox;
    }
}
