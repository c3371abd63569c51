using Kconfig.Dialects;

namespace Kconfig.Tests;

public sealed class ProjectFileTests : IDisposable
{
    private const string Tree = "menu \"M\"\nconfig A\n\tbool \"a\"\n\tdefault y\nendmenu\n";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    private void Settings(string settings) => box.Write("kconf.json", $"{{ \"version\": 1,\n{settings}\n}}");

    [Fact]
    public void EveryCommandWorksWithNoFlag()
    {
        box.Write("cfg/Main.in", Tree + "config B\n\tstring\n\tdefault \"$(BOARD)\"\n");
        box.Write("boards/one_defconfig", "# FW_A is not set\n");
        Settings("""
            "root": "cfg/Main.in", "dialect": "linux-6.1", "prefix": "FW_", "variables": { "BOARD": "demo" },
            "switches": { "writesMenuEnds": false }, "defconfigFolders": ["boards"], "config": "fw.config",
            "header": "gen/fw.h", "autoConf": "gen/fw.mk", // a comment
            """);
        box.Ok("defconfig one");
        Assert.EndsWith("# M\n#\n# FW_A is not set\nFW_B=\"demo\"\n", box["fw.config"]);
        box.Ok("set --yes A=y");
        box.Ok("syncconfig");
        Assert.Contains("#define FW_A 1", box["gen/fw.h"]);
        Assert.Contains("FW_A=y", box["gen/fw.mk"]);
        Assert.Equal("y\n", box.Ok("-C boards get A").Output);
    }

    [Fact]
    public void WhatTheUserSaysBeatsTheFile()
    {
        box.Write("Kconfig", Tree + "config B\n\tstring\n\tdefault \"$(BOARD)\"\n");
        Settings("""
            "dialect": "linux-6.1", "variables": { "BOARD": "demo" }, "switches": { "writesMenuEnds": false }
            """);
        box.Ok("BOARD=other --dialect linux-6.12 alldefconfig");
        Assert.EndsWith("# end of M\n\nCONFIG_B=\"other\"\n", box[".config"]);
    }

    [Fact]
    public void KconfigFilesAreGeneratedWhenNeeded()
    {
        box.Write("Kconfig", "source \"made.in\"\n").Write("template", Tree);
        Settings("\"generate\": \"cp template made.in\"");
        Assert.Contains("run `cp template made.in` first", box.Run("--no-shell get A").Errors);
        Assert.False(box.Has("made.in"));
        Assert.Equal("y\n", box.Ok("get A").Output);

        // A stale file must not decide what is written.
        box.Write("template", Tree.Replace("config A", "config B"));
        box.Ok("alldefconfig");
        Assert.Equal("B=y", box.Values);
    }

    [Fact]
    public void AFailedStepWritesNothing()
    {
        box.Write("Kconfig", Tree);
        Settings("\"generate\": \"echo no luck; false\"");
        var outcome = box.Run("alldefconfig");
        Assert.Equal(2, outcome.Status);
        Assert.Contains("no luck", outcome.Errors);
        Assert.False(box.Has(".config"));
    }

    [Theory]
    [InlineData("\"prefx\": \"A_\"", "did you mean prefix")]
    [InlineData("\"root\": 3", "needs a string")]
    [InlineData("\"dialect\": \"linux-9.9\"", "linux-9.9")]
    [InlineData("\"switches\": { \"writesMenuEnd\": true }", "did you mean writesMenuEnds")]
    [InlineData("\"switches\": { \"writesMenuEnds\": 1 }", "false or true")]
    [InlineData("\"prefix\": \"A\\nB\"", "one line")]
    [InlineData("\"root\" \"Kconfig\"", "not valid JSON")]
    public void ASlipIsNamedWithItsLine(string settings, string cause)
    {
        box.Write("Kconfig", Tree);
        Settings(settings);
        var outcome = box.Run("alldefconfig");
        Assert.Equal(2, outcome.Status);
        Assert.StartsWith("kconf.json:2:", outcome.Errors);
        Assert.Contains(cause, outcome.Errors);
    }

    [Fact]
    public void ALaterVersionIsRefused()
    {
        box.Write("Kconfig", Tree).Write("kconf.json", "{ \"version\": 2 }");
        Assert.Contains("it is of version 2", box.Run("alldefconfig").Errors);
    }

    [Fact]
    public void InitRecordsTheFlags()
    {
        box.Write("cfg/Main.in", "config B\n\tstring\n\tdefault \"$(BOARD)\"\n");
        box.Ok("--kconfig cfg/Main.in --dialect linux-4.19 BOARD=demo init");
        Assert.Contains("\"writesMenuEnds\"", box["kconf.schema.json"]);
        Assert.Equal("demo\n", box.Ok("get B").Output);
        Assert.Contains("linux-4.19", box.Ok("info").Output);
        Assert.Contains("--force", box.Run("init").Errors);
    }

    // Project files name the switches, so the list may grow and never shrink.
    [Fact]
    public void NoSwitchLosesItsName()
    {
        var released = File.ReadAllLines(Path.Combine(Sandbox.Repository, "tests/Kconfig.Tests/Cases/switches.list"));
        Assert.Equal(released, Switches.All.Select(each => each.Name).Order(StringComparer.Ordinal));
    }
}
