namespace Kconfig.Tests;

/// <summary>A user's slip must end in a message, and must lose nothing.</summary>
public sealed class MistakeTests : IDisposable
{
    private readonly Sandbox sandbox = ToyKernel.Make();

    public MistakeTests() => sandbox.Ok("allmodconfig");

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("why NET=yes", "NET is a bool")]
    [InlineData("why NET=", "NET is a bool")]
    [InlineData("savedefconfig -x", "there is no option -x")]
    [InlineData("randconfig --shard 1/2", "--shard needs --count")]
    [InlineData("randconfig --count x", "--count needs a number, not 'x'")]
    [InlineData("search net --limit 0", "at least 1")]
    [InlineData("set NET=\uFFFD", "is not UTF-8")]
    [InlineData("batch --out . .config", "would replace .config")]
    [InlineData("--no-shell LSMOD=works localmodconfig", "error no-shell")]
    [InlineData("LSMOD=fails localmodconfig", "fails failed")]
    public void ItIsRefused(string command, string message)
    {
        sandbox.Script("works", "echo wifi").Script("fails", "exit 1");
        string before = sandbox[".config"];
        var outcome = sandbox.Run(command);
        Assert.Contains(message, outcome.Errors);
        Assert.Equal(2, outcome.Status);
        Assert.Equal(before, sandbox[".config"]);
    }

    [Fact]
    public void AScriptThatWorksListsTheModules()
    {
        sandbox.Script("works", "echo wifi").Ok("LSMOD=works localmodconfig");
        Assert.Contains("WIFI=m DISK=n", sandbox.Values);
    }

    [Theory]
    [InlineData("set DISK=y")]
    [InlineData("cover --yes init/disk.c")]
    [InlineData("LSMOD=lsmod localmodconfig")]
    public void ValuesThatARewriteLosesAreCounted(string command)
    {
        sandbox.Write("lsmod", "disk\n");
        Assert.DoesNotContain("dropped", sandbox.Ok(command).Errors);
        sandbox.Write(".config", sandbox[".config"] + "CONFIG_GONE=y\nCONFIG_OLD=y\n# CONFIG_OLDER is not set\n");
        Assert.Contains("with ARCH=toy, writing .config drops or changes 2 other values", sandbox.Ok(command).Errors);
    }

    [Theory]
    [InlineData("merge --strict typo")]
    [InlineData("defconfig --strict typo")]
    [InlineData("batch --check typo")]
    public void ALineThatIsNoAssignmentFailsAStrictRun(string command)
    {
        sandbox.Write("typo", "CONFIG_NET y\n");
        Assert.Equal(1, sandbox.Run(command).Status);
    }

    [Fact]
    public void AnImpossibleMergeKeepsTheFormOfItsJson()
    {
        var outcome = sandbox.Write("more", "CONFIG_GONE=y\n").Run("merge --solve --json more");
        Assert.Equal(1, outcome.Status);
        var keys = outcome.Json.EnumerateObject().Select(property => property.Name);
        Assert.Equal(["written", "dropped", "conflict"], keys);
        Assert.Equal("GONE", outcome.Json.Items("dropped")[0].Text("symbol"));
    }

    [Theory]
    [InlineData("Kconfig", "config A\n\tint\n\tdefault $(shell,echo 1)\nconfig B\n\tdef_bool $(shell,echo y)\n",
        "Kconfig:3:")]
    [InlineData("Makefile", "VERSION = 6\nPATCHLEVEL = 12\nA = toy\nSRCARCH := $(shell echo $(A))\n", "Makefile:4:")]
    public void WithoutAShellTheFirstCommandIsTheOneError(string file, string text, string place)
    {
        var outcome = sandbox.Write(file, text).Run("--no-shell allnoconfig");
        Assert.Equal(2, outcome.Status);
        string error = Assert.Single(outcome.Errors.Split('\n'), line => line.Contains(" error "));
        Assert.Matches($"^{place}\\d+: error no-shell", error);
    }

    [Fact]
    public void AFullDiskForTheMessagesStillGivesTheStatus()
    {
        using var full = new FileStream("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
        var terminal = new Cli.Output.UserTerminal(Stream.Null, full, full, sandbox.Variables, sandbox.Folder);
        Assert.Equal(2, Cli.Program.Run(["get", "NONE"], terminal));
    }
}
