namespace Kconfig.Tests;

/// <summary>What <c>why</c>, <c>set</c> and the look-ups say leads to something that the user can act on.</summary>
public class AnswerTests
{
    private const string Probed = """
        success = $(shell,{ $(1); } >/dev/null 2>&1 && echo "y" || echo "n")
        packer-version := $(shell,$(PAHOLE) --number 2>/dev/null || echo 0)
        config HAS_TOOL
        	def_bool $(success,./has-tool.sh)
        config LANGUAGE
        	bool "language"
        	depends on HAS_TOOL
        config PACKER_VERSION
        	int
        	default $(packer-version)
        config PACKED
        	bool "packed"
        	depends on PACKER_VERSION >= 116
        config DIRECT
        	bool "direct"
        	depends on $(success,true) && $(success,no-such-program)
        config PROMPTED
        	bool "prompted" if $(success,no-such-program)
        config NEVER
        	bool
        config SECOND
        	bool "second"
        	depends on NEVER || "$(SECOND_PREFIX)" != ""

        """;

    private static readonly string[] Drivers = [.. Enumerable.Range(10, 45).Select(number => $"DRIVER_{number}")];

    [Theory]
    [InlineData("LANGUAGE", "$(success,./has-tool.sh) is n", "that says: The tool 'oxide' is too old.")]
    [InlineData("PACKED", "$(packer-version) is 0", "PAHOLE is no-packer, and that program is not found")]
    [InlineData("DIRECT", "DIRECT depends on $(success,no-such-program)  (", "no-such-program: not found")]
    [InlineData("PROMPTED", "only if $(success,no-such-program)", "no-such-program: not found")]
    [InlineData("SECOND", "NEVER || \"$(SECOND_PREFIX)\"!=\"\"", "the variable SECOND_PREFIX is not set")]
    public void WhatRulesAValueOutIsNamedEverywhere(string symbol, string obstacle, string cause)
    {
        using var sandbox = ProbedTree().Write("fragment", $"CONFIG_{symbol}=y\n");
        sandbox.Ok("alldefconfig");
        var why = sandbox.Run($"why {symbol}=y");
        Assert.Equal(1, why.Status);
        Assert.Contains(obstacle, why.Output);
        Assert.Contains(cause, why.Output);
        Assert.Equal(why.Output, sandbox.Run($"set {symbol}=y").Output);
        Assert.Equal(why.Output, sandbox.Run("merge --solve fragment").Output);
        Assert.Contains(cause, sandbox.Ok($"why {symbol}").Output);
    }

    [Fact]
    public void AProgramThatIsTooOldIsNamedWithItsVersion()
    {
        using var sandbox = ProbedTree().Script("packer", "[ $1 = --number ] && echo 115 || echo packer v1.15");
        sandbox.Variables["PAHOLE"] = "./packer";
        string reason = sandbox.Run("why PACKED=y").Output;
        Assert.Matches(@"(?s)>=116.*is 115 with this toolchain.*PAHOLE is \./packer: packer v1\.15", reason);
    }

    [Fact]
    public void ShowAndDroppedValuesKeepProbesAndVariablesAsWritten()
    {
        using var sandbox = ProbedTree().Write("fragment", "CONFIG_SECOND=y\nCONFIG_HAS_TOOL=y\n");
        sandbox.Ok("alldefconfig");
        string[] answers = [sandbox.Ok("show SECOND HAS_TOOL").Output, sandbox.Ok("merge fragment").Errors];
        foreach (string said in answers)
        {
            Assert.Contains("\"$(SECOND_PREFIX)\" [=\"\"]!=\"\"", said);
            Assert.Contains("$(success,./has-tool.sh) [=n]", said);
        }
    }

    [Theory]
    [InlineData("why FAR_EXTRA")]
    [InlineData("set far_extra=y")]
    [InlineData("show CONFIG_FAR_EXTRA")]
    [InlineData("get FAR_EXTRA")]
    [InlineData("search FAR_EXTRA")]
    [InlineData("why BRIDGE")]
    [InlineData("why BRIDGE=y")]
    [InlineData("set BRIDGE=y")]
    [InlineData("show BRIDGE")]
    [InlineData("why HAVE_LIFT")]
    [InlineData("set HAVE_LIFT=y")]
    [InlineData("merge unknown.config")]
    [InlineData("merge bridge.config")]
    public void ASymbolOfAnotherArchitectureIsCalledThat(string command)
    {
        using var sandbox = TwoArchitectures()
            .Write("unknown.config", "CONFIG_FAR_EXTRA=y\n")
            .Write("bridge.config", "CONFIG_BRIDGE=y\n");
        sandbox.Ok("alldefconfig");
        var outcome = sandbox.Run(command);
        Assert.Contains("another architecture: far", outcome.Output + outcome.Errors);
        Assert.DoesNotMatch("undefined|no such symbol|no symbol", outcome.Output + outcome.Errors);
    }

    [Fact]
    public void ANameOfNoArchitectureIsStillUndefined()
    {
        using var sandbox = TwoArchitectures();
        Assert.Contains("NOWHERE [undefined]", sandbox.Run("why STRAY=y").Output);
        Assert.Contains("there is no symbol NOWHERE", sandbox.Run("get NOWHERE").Errors);
    }

    [Theory]
    [InlineData("set --dry-run FAST=y")]
    [InlineData("merge --solve --dry-run fragment")]
    public void LossesComeFirstAndInFull(string command)
    {
        using var sandbox = Losing().Write("fragment", "CONFIG_FAST=y\n");
        string plan = sandbox.Ok(command).Output;
        Assert.StartsWith("  you lose  DRIVER_10 ", plan);
        string losses = plan[..plan.IndexOf(" set ", StringComparison.Ordinal)];
        Assert.All(Drivers, driver => Assert.Contains($"{driver} ", losses));
        Assert.DoesNotContain("CORE", losses);
        Assert.Matches(@"goes off  CORE_10, .* and 33 more\n", plan);
    }

    [Fact]
    public void MenuconfigListsLossesFirstAndInFull()
    {
        using var sandbox = Losing();
        using var menus = new Menus(sandbox);
        string page = menus.Press("/").Type("FAST").Press("Enter y").Screen;
        Assert.Matches("(?s)you lose +DRIVER_10,.*DRIVER_54.*also set", page);
    }

    [Theory]
    [InlineData("set SLOW=n", true, "n\n", "y")]
    [InlineData("set SLOW=n", true, "y\n", "n")]
    [InlineData("set --yes SLOW=n", true, "n\n", "n")]
    [InlineData("set SLOW=n", false, "n\n", "n")]
    public void OnlyATerminalIsAskedBeforeALoss(string command, bool terminal, string answer, string driver)
    {
        using var sandbox = Losing();
        Assert.Equal(0, sandbox.Run(command, answer, terminal).Status);
        Assert.Equal($"{driver}\n", sandbox.Ok("get DRIVER_10").Output);
    }

    [Fact]
    public void PickingAnotherMemberOfAChoiceIsNoLoss()
    {
        using var sandbox = new Sandbox(Trees.Lines("""
            choice; prompt "c"; config A; bool "a"; config B; bool "b"; endchoice
            """));
        sandbox.Ok("alldefconfig");
        Assert.DoesNotContain("lose", sandbox.Run("set B=y", "n\n", terminal: true).Output);
        Assert.Equal("A=n B=y", sandbox.Values);
    }

    [Theory]
    [InlineData("disk", "BLOCK_DEV_DISK")]
    [InlineData("radio", "RF")]
    [InlineData("disk_fc", "DISK_FC")]
    public void SearchPutsFirstTheOptionThatOthersHangFrom(string word, string first)
    {
        using var sandbox = new Sandbox(Trees.Lines("""
            config DISK_CORE; bool
            config BLOCK_DEV_DISK; bool "block device"; select DISK_CORE
            config DISK_FC; bool "fibre"; select DISK_CORE
            config DISK_FC_LOG; bool "log"; depends on DISK_CORE
            config RADIO_LED; bool "led"; depends on RF
            config RF; bool "Radio support"
            """));
        Assert.StartsWith($"{first}=", sandbox.Ok($"search {word}").Output);
    }

    [Fact]
    public void ANameMayBeTypedInAnyCaseThatFitsOneSymbol()
    {
        using var sandbox = new Sandbox(Trees.Lines("""
            config XFS; bool "xfs"; config MT7x; bool "one"; config MT7X; bool "other"
            """));
        sandbox.Ok("set config_xfs=y MT7x=y");
        Assert.Equal("XFS=y MT7x=y MT7X=n", sandbox.Values);
        Assert.Equal("y\n", sandbox.Ok("get xfs").Output);
        Assert.Contains("mt7x could be MT7x or MT7X", sandbox.Run("set mt7x=y").Errors);
    }

    private static Sandbox ProbedTree()
    {
        var sandbox = new Sandbox(Probed)
            .Script("has-tool.sh", "echo >&2 '***'; echo >&2 \"*** The tool 'oxide' is too old.\"; exit 1");
        sandbox.Variables["PAHOLE"] = "no-packer";
        return sandbox;
    }

    private static Sandbox TwoArchitectures() => ToyKernel.Make()
        .Write("Kconfig", Trees.Lines("""
            source "arch/$(SRCARCH)/Kconfig"
            config HAVE_LIFT; bool
            config BRIDGE; bool "bridge"; depends on FAR
            config STRAY; bool "stray"; depends on NOWHERE
            """))
        .Write("arch/far/Kconfig", Trees.Lines("config FAR; def_bool y; select HAVE_LIFT; source \"arch/far/more\""))
        .Write("arch/far/more", Trees.Lines("config FAR_EXTRA; bool \"extra\""));

    private static Sandbox Losing()
    {
        var cores = Drivers.Select(driver => $"config {driver.Replace("DRIVER", "CORE")}; def_bool SLOW; ");
        var drivers = Drivers.Select(driver => $"config {driver}; bool \"driver\"; default y; depends on SLOW; ");
        const string Top = """config SLOW; bool "slow"; default y; config FAST; bool "fast"; depends on !SLOW; """;
        var sandbox = new Sandbox(Trees.Lines(Top + string.Concat(cores.Concat(drivers))));
        sandbox.Ok("alldefconfig");
        return sandbox;
    }
}
