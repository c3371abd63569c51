namespace Kconfig.Tests;

/// <summary>Trees are written with <c>;</c> for a line break, and configurations as <c>A=y B=n</c>.</summary>
public class UpgradeTests
{
    private const string Modules = "config MODULES; bool \"modules\"; modules; default y;";
    private const string Drivers = "config P; bool \"p\"; default y; config Q; bool \"q\"; default y;";
    private const string Help = " help;   Drives the frobnicator that some boards of the nineties have on their bus.;";

    [Theory]
    [InlineData("linux-3.2")]
    [InlineData("linux-4.19")]
    [InlineData("linux-6.12")]
    [InlineData("u-boot")]
    [InlineData("busybox")]
    [InlineData("kconfiglib")]
    public void ARenameCarriesNAndANewSwitchComesOn(string dialect)
    {
        using var sandbox = Trees(
            "config SLS; bool \"Guard\"; default y; config A; bool \"a\"; config B; bool \"b\"; default y",
            "config GUARD_SLS; bool \"Guard\"; default y; config MENU; bool \"menu\"; if MENU;"
            + "config A; bool \"a\"; config B; bool \"b\"; default y; endif",
            "SLS=n A=y B=n");
        sandbox.Ok($"--dialect {dialect} upgrade --from old --yes");
        Assert.Equal("GUARD_SLS=n MENU=y A=y B=n", Values(sandbox));
    }

    [Theory]
    // Only the help and most of the prompt are the same.
    [InlineData($"config A; bool \"Frob bus\";{Help}", $"config B; bool \"Frob bus driver\";{Help}", "renamed")]
    [InlineData($"config A; bool \"Use the frob\";{Help}", $"config B; bool \"Do not use the frob\";{Help}", "offered")]
    [InlineData($"config A; bool \"Acme X100 frob\";{Help}", $"config B; bool \"Acme X200 frob\";{Help}", "")]
    // One became two.
    [InlineData($"config A; bool \"Frob chip\";{Help}",
        $"config B; bool \"Frob chip SPI\";{Help} config C; bool \"Frob chip USB\";{Help}", "offered")]
    [InlineData($"{Drivers} config A; bool \"Debug\"; depends on P",
        $"{Drivers} config B; bool \"Debug\"; depends on Q", "")]
    [InlineData("config A; bool \"Straight line guard\"", "config B; bool \"Native languages\"", "")]
    public void OnlyASureRenameIsApplied(string before, string after, string kind)
    {
        using var sandbox = Trees(before, after, "A=y");
        var report = sandbox.Ok("upgrade --from old --json").Json;
        var found = report.Items("carried").Concat(report.Items("offered"));
        Assert.Equal(kind, found.Select(item => item.GetProperty("kind").GetString()).FirstOrDefault(""));
        Assert.Equal(kind == "renamed", sandbox.Values.Contains("B=y"));
    }

    [Fact]
    public void AnOptionUnderARenamedOneFollowsIt()
    {
        using var sandbox = Trees(
            "config A; bool \"Frob\"; config A_LOG; bool \"Log\"; depends on A",
            "config B; bool \"Frob\"; config B_TRACE; bool \"Log\"; depends on B", "A=y A_LOG=y");
        sandbox.Ok("upgrade --from old");
        Assert.Equal("B=y B_TRACE=y", Values(sandbox));
    }

    [Fact]
    public void MakefilesShowRenamesMergersAndModulesUnderAnotherOption()
    {
        using var sandbox = Trees(
            $"{Modules} config A; tristate \"one\"; config PART; bool \"part\"; config C; tristate \"c\"",
            $"{Modules} config B; tristate \"other\"; config C; tristate \"c\"; config C_USB; tristate \"usb\"",
            "MODULES=y A=m PART=y C=m");
        sandbox.Write("old/Makefile", "obj-$(CONFIG_A) += a.o\nobj-$(CONFIG_PART) += p.o\n"
            + "obj-$(CONFIG_C) += c.o u.o\n");
        sandbox.Write("Makefile", "obj-$(CONFIG_B) += a.o\nobj-y += p.o\nobj-$(CONFIG_C) += c.o\n"
            + "obj-$(CONFIG_C_USB) += u.o\n");
        foreach (string file in (string[])["a.c", "p.c", "c.c", "u.c"])
            sandbox.Write(file, "").Write($"old/{file}", "");
        const string Report = """
            Carried:
              A=m -> B=m: same object files and place
              C_USB=m: needed to keep the module u
              PART=y: the option is gone, but p.c is still built

            """;
        Assert.Equal(Report, sandbox.Ok("-s upgrade --from old --yes").Output);
    }

    [Theory]
    [InlineData("tristate", "m", "bool", "y")]
    [InlineData("int", "255", "hex", "0xff")]
    [InlineData("hex", "0x10", "int", "16")]
    [InlineData("int", "3", "bool", "y")]
    [InlineData("int", "3", "string", "\"3\"")]
    [InlineData("string", "\"12\"", "int", "12")]
    public void ANewTypeKeepsTheMeaning(string oldType, string oldValue, string newType, string newValue)
    {
        using var sandbox = Trees(
            $"{Modules} config A; {oldType} \"a\"", $"{Modules} config A; {newType} \"a\"", $"A={oldValue}");
        Assert.Empty(sandbox.Ok("upgrade --from old").Errors);
        Assert.Equal($"MODULES=y A={newValue}", Values(sandbox));
    }

    [Theory]
    [InlineData("config B; bool \"other\"; default A; config A; bool; transitional", "A=y", "B=y")]
    [InlineData("config B; bool \"other\"; default !A; config A; bool; transitional", "A=n", "B=y")]
    [InlineData("config B; bool \"other\"; config LEGACY; bool;"
        + "config A; bool \"a was renamed\"; select LEGACY; select B", "A=y", "B=y A=n")]
    [InlineData("config LEGACY; bool; config A; bool \"a was removed\"; select LEGACY", "A=y", "A=n")]
    public void TheTreesOwnWordIsFollowed(string after, string config, string expected)
    {
        using var sandbox = Trees("config A; bool \"a\"", after, config);
        sandbox.Ok("upgrade --from old");
        Assert.Equal(expected, Values(sandbox));
    }

    [Fact]
    public void AnOptionThatWasLegacyBeforeHandsNothingOn()
    {
        const string Tree = "config SIZE; int \"size\"; default OLD if OLD != 0; config LEGACY; bool;"
            + "config OLD; int \"old\"; default 0; config OLD_WRAP; bool; default y if OLD != 0; select LEGACY";
        using var sandbox = Trees(Tree, Tree, "SIZE=60 OLD=0");
        Assert.Equal("Every option keeps its value.\n", sandbox.Ok("-s upgrade --from old").Output);
        Assert.Equal("SIZE=60 OLD=0", Values(sandbox));
    }

    [Theory]
    [InlineData("config COMPILE_TEST; bool \"test\"; config B; bool \"b\"", "COMPILE_TEST")]
    [InlineData("config B; bool \"b\"", "!B")]
    [InlineData("config X; bool \"x\"; config B; bool \"b\"; depends on !X", "X")]
    [InlineData("config B; bool \"b\"; config X; bool \"x\"; select Y; config Y; bool; depends on n", "X")]
    [InlineData("choice; prompt \"c\"; config B; bool \"b\"; config X; bool \"x\"; endchoice", "X")]
    public void NothingIsKeptAtThePriceOfHarm(string others, string needs)
    {
        using var sandbox = Trees(
            "config A; bool \"a\"; config B; bool \"b\"; config C; bool \"c\"",
            $"{others}; config A; bool \"a\"; depends on {needs}; config S; bool \"s\"; config C; bool \"c\" if S",
            "A=y B=y C=y");
        var lost = Assert.Single(sandbox.Ok("upgrade --from old --yes --json").Json.Items("lost"));
        Assert.StartsWith($"it depends on {needs} [=", lost.GetProperty("reason").GetString());
        Assert.Equal("n\ny\ny\n", sandbox.Ok("get A B C").Output);
    }

    [Fact]
    public void TheReportGoesByImportanceAndFolds()
    {
        using var sandbox = Trees(
            "config HAVE; def_bool y; config OFF; bool \"off\"; config SIZE; int \"size\"; default 4;"
            + "config UP; bool \"up\"; config DOWN; bool \"down\"; default y; config BUS; bool \"bus\";"
            + "config CARD; bool \"card\"; depends on BUS; config ISA; bool \"isa\"",
            "config FRESH; bool \"fresh\"; default y; config IDLE; bool \"idle\"; config SIZE; int \"size\"; default 8;"
            + "config UP; bool \"up\"; default y; config DOWN; bool \"down\"; config ISA; bool \"isa\"; depends on n",
            "OFF=n SIZE=4 BUS=y CARD=y ISA=y");
        const string Report = """
            Lost:
              ISA=y: it depends on n (Kconfig:17)
              BUS=y: "bus" is gone, with CARD
            Carried:
              DOWN=y: it would be off by default now
            Changed values and defaults:
              UP=n -> y: the file has no line for it, so it takes its default (Kconfig:10)
              SIZE=4: kept, though the default is 8 now (Kconfig:7)
            New options:
              FRESH=y
            Folded (--all lists them): 1 gone with another, 1 new and off, 1 off and gone and 1 without a prompt.

            """;
        Assert.Equal(Report, sandbox.Ok("upgrade --from old --dry-run").Output);
        Assert.Contains("  OFF=n\n  HAVE=y\n", sandbox.Ok("upgrade --from old --dry-run --all").Output);
    }

    [Fact]
    public void OtherSettingsChangeOnlyByConsentAndTheOldFileIsKept()
    {
        using var sandbox = Trees("config A; bool \"a\"", "config S; bool \"s\"; config A; bool \"a\" if S", "A=y");
        string before = sandbox[".config"];
        sandbox.Ok("-O build upgrade --from old .config --dry-run");
        Assert.False(sandbox.Has("build"));
        Assert.Contains("needs-answer", sandbox.Run("upgrade --from old").Errors);
        Assert.Equal(0, sandbox.Run("upgrade --from old", "n\n", terminal: true).Status);
        Assert.Equal(before, sandbox[".config"]);

        sandbox.Run("upgrade --from old", "y\n", terminal: true);
        Assert.Equal("S=y A=y", Values(sandbox));
        Assert.Equal(before, sandbox[".config.old"]);
    }

    [Fact]
    public void ASecondRunWarnsAndChangesNothing()
    {
        using var sandbox = Trees("config A; bool \"a\"; default y", "config B; bool \"a\"; default y", "A=n");
        sandbox.Ok("upgrade --from old");
        Assert.Contains("of the new tree already", sandbox.Ok("upgrade --from old").Errors);
        Assert.Equal("B=n", Values(sandbox));
    }

    [Theory]
    [InlineData("upgrade", "needs --from")]
    [InlineData("upgrade --from nowhere", "there is no folder")]
    [InlineData("upgrade --from old missing", "there is no file missing")]
    [InlineData("-O build upgrade --from old", "there is no build/.config and no old/.config")]
    [InlineData("upgrade --from old", "sets no symbol of either tree")]
    public void BadInputIsRefused(string command, string message)
    {
        using var sandbox = Trees("config A; bool \"a\"", "config A; bool \"a\"", "OTHER=y");
        var outcome = sandbox.Run(command);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public void OldDefconfigExplainsInTheSameOrderAndFolds()
    {
        using var sandbox = Trees(
            "", "config HAVE; bool; config TLS; bool \"t\"; config UP; bool \"u\"; config ISA; bool \"i\" if n;"
            + "config S; def_bool y; select UP", "HAVE=y UP=n OFF=n SLS=y ISA=y");
        string folded = sandbox.Ok("olddefconfig --explain --dry-run").Errors;
        Assert.Matches("^.*ISA=y.*\n.*SLS=y is dropped: there is no such symbol\n.*UP=n.*\n.*note dropped", folded);
        Assert.Contains("1 off and gone, and 1 without a prompt", folded);
        Assert.Contains("HAVE=y", sandbox.Ok("olddefconfig --explain --dry-run --all").Errors);
        Assert.Contains("HAVE=y", sandbox.Ok("defconfig .config --explain --dry-run").Errors);
        sandbox.Write("whole", $"#\n# Automatically generated file; DO NOT EDIT.\n#\n{sandbox[".config"]}");
        Assert.DoesNotContain("HAVE=y", sandbox.Ok("defconfig whole --explain --dry-run").Errors);
        var dropped = sandbox.Ok("olddefconfig --json").Json.Items("dropped");
        Assert.Equal(["ISA", "SLS", "UP", "HAVE"], dropped.Select(item => item.GetProperty("symbol").GetString()));
    }

    private static string Values(Sandbox sandbox) => sandbox.Values.Trim();

    private static Sandbox Trees(string before, string after, string config)
    {
        static string Line(string value) =>
            value.EndsWith("=n") ? $"# CONFIG_{value[..^2]} is not set\n" : $"CONFIG_{value}\n";
        static string Tree(string text) => $"mainmenu \"Test\"\n{text.Replace(';', '\n')}\n";

        return new Sandbox(Tree(after))
            .Write("old/Kconfig", Tree(before))
            .Write(".config", string.Concat(config.Split(' ').Select(Line)));
    }
}
