namespace Kconfig.Tests;

public class CommandTests
{
    [Fact]
    public void GetShowAndSearchDescribeTheConfiguration()
    {
        using var sandbox = Sandbox.Firmware();
        sandbox.Ok("-O build sensor_defconfig");
        Assert.Equal("sensor\n120\nn\n", sandbox.Ok("-O build get BOARD_NAME CONFIG_CLOCK_MHZ WIFI").Output);
        string shown = sandbox.Ok("-O build show TLS").Output;
        Assert.StartsWith("TLS = n  (tristate, hidden)\n", shown);
        Assert.Matches(@"depends on   CLOCK_MHZ \[=120\]>=80  \(Kconfig:\d+\)\n +NET \[=n\]", shown);
        var found = sandbox.Ok("-O build search --json i2c").Json.Items("symbols");
        Assert.Equal(["I2C", "THERMOMETER"], found.Select(symbol => symbol.Text("symbol")));
        Assert.Equal(1, sandbox.Run("-O build search zebra").Status);
    }

    [Theory]
    [InlineData("get TELEMETYR", "there is no symbol TELEMETYR; did you mean TELEMETRY?")]
    [InlineData("show wify", "did you mean WIFI?")]
    [InlineData("defconfig sensr_defconfig", "did you mean sensor_defconfig?")]
    [InlineData("defconfg", "did you mean defconfig")]
    [InlineData("merge --strcit x", "there is no option --strcit")]
    [InlineData("--dialect linux-9.9 alldefconfig", "no dialect is named 'linux-9.9'")]
    [InlineData("merge telemetry.config", "make one first")]
    [InlineData("-C drivers --kconfig Top info", "there is no Kconfig file Top")]
    public void MistakesGetStatus2AndAWayOut(string command, string message)
    {
        using var sandbox = Sandbox.Firmware();
        var outcome = sandbox.Run(command);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public void DiffListsWhatChanged()
    {
        using var sandbox = new Sandbox()
            .Write("a", "CONFIG_A=y\nCONFIG_B=m\nCONFIG_S=\"x # y\"\n")
            .Write("b", "# CONFIG_A is not set\nCONFIG_C=1\nCONFIG_S=\"x # y\"\n");
        Assert.Equal(new Outcome(1, " A y -> n\n-B m\n+C 1\n", ""), sandbox.Run("diff a b"));
        Assert.Empty(sandbox.Ok("diff --json a a").Json.Items("differences"));
    }

    [Fact]
    public void EveryCommandHasHelpWithAnExample()
    {
        using var sandbox = new Sandbox();
        string help = sandbox.Ok("--help").Output;
        string table = help.Split("Commands:\n")[1].Split("\n\n")[0];
        var commands = table.Split('\n').Select(line => line.TrimStart().Split(' ')[0]).ToList();
        Assert.Contains("tinyconfig", commands);
        Assert.All(commands, command =>
            Assert.Matches($@"Examples?:\n  .*kconf .*\b{command}\b", sandbox.Run($"{command} --help").Output));
    }

    [Theory]
    [InlineData("get A")]
    [InlineData("show A")]
    [InlineData("search a")]
    [InlineData("why A")]
    [InlineData("set A")]
    [InlineData("check")]
    [InlineData("info")]
    [InlineData("listnewconfig")]
    [InlineData("olddefconfig")]
    [InlineData("defconfig .config")]
    [InlineData("merge .config")]
    [InlineData("batch --check .config")]
    public void InfoLinesStayOutOfJson(string command)
    {
        using var sandbox = new Sandbox("$(info,hello)\nconfig A\n\tbool \"a\"\n").Write(".config", "CONFIG_A=y\n");
        var outcome = sandbox.Ok($"{command} --json");
        Assert.StartsWith("{", outcome.Output);
        Assert.Contains("hello", outcome.Errors);
    }

    [Theory]
    [InlineData("why|", "")]
    [InlineData("--kconfig|Top|why|", "IN_LINUX\nIN_TOP\n")]
    [InlineData("-C|linux|why|", "IN_LINUX\n")]
    [InlineData("why|-C|linux|CONFIG_", "CONFIG_IN_LINUX\n")]
    [InlineData("-C|buildroot|why|", "BR2_HOST\nBR2_TOP\n")]
    [InlineData("-C|linux|defconfig|", "board_defconfig\n")]
    [InlineData("-C|linux|batch|--out|", "")]
    [InlineData("-C|linux|export|--format|d", "dimacs\ndot\n")]
    public void CompletionFollowsTheProjectAndTheOptions(string words, string offers)
    {
        using var sandbox = new Sandbox()
            .Write("Top", "config IN_TOP\n")
            .Write("linux/Kconfig", "config IN_LINUX\n")
            .Write("linux/Config.in", "config STRAY\n")
            .Write("linux/configs/board_defconfig", "")
            .Write("linux/configs/-O_defconfig", "")
            .Write("buildroot/Config.in", "config BR2_TOP\n")
            .Write("buildroot/package/Config.in.host", "config BR2_HOST\n")
            .Write("buildroot/support/kconfig/Makefile", "");
        Assert.Equal(offers, sandbox.Run(["complete", .. words.Split('|')]).Output);
    }

    [Theory]
    [InlineData("--allyes Kconfig")]
    [InlineData("Kconfig -s --allyesconfig")]
    [InlineData("--defconfig in Kconfig")]
    [InlineData("--allnoconfig --defc=in -- Kconfig")]
    public void ConfFollowsGetopt(string args)
    {
        using var sandbox = new Sandbox("config A\n\tbool \"a\"\n").Write("in", "CONFIG_A=y\n");
        sandbox.Ok("conf " + args);
        Assert.Equal("A=y", sandbox.Values);
    }

    [Fact]
    public void BatchGoesOnPastABadFileAndMatchesSingleRuns()
    {
        using var sandbox = Sandbox.Firmware()
            .Write("configs/bad_defconfig", [0, 0, 1])
            .Write("configs/stale_defconfig", "CONFIG_WIFI=y\n");
        var outcome = sandbox.Run("batch --all --check --out all");
        Assert.Equal(2, outcome.Status);
        Assert.Contains("1 failed: bad_defconfig", outcome.Errors);
        Assert.Contains(
            "stale_defconfig: 1 line without effect\n  configs/stale_defconfig:1: WIFI=y became n",
            outcome.Output);
        sandbox.Ok("defconfig sensor");
        Assert.Equal(sandbox[".config"], sandbox["all/sensor_defconfig.config"]);
        var shards = Enumerable.Range(1, 3).Select(shard => sandbox.Run($"batch --all --check --shard {shard}/3"));
        Assert.Equal([2, 0, 1], shards.Select(shard => shard.Status));
    }

    [Fact]
    public void RandconfigCountWritesWhatEachSeedGivesAlone()
    {
        using var sandbox = Sandbox.Firmware();
        sandbox.Ok("randconfig --seed 9 --count 3 --out r");
        sandbox.Ok("randconfig --seed 11");
        Assert.Equal(sandbox[".config"], sandbox["r/0xB.config"]);
        Assert.NotEqual(sandbox[".config"], sandbox["r/0xA.config"]);
    }

    [Fact]
    public void ControlCharactersNeverReachATerminal()
    {
        using var sandbox = new Sandbox("config A\n\tbool \"\e[2Jx\"\n");
        sandbox.Variables["NO_COLOR"] = "1";
        string shown = sandbox.Run("show A", terminal: true).Output;
        Assert.Contains("\\x1b[2Jx", shown);
        Assert.DoesNotContain('\e', shown);
    }
}
