using Kconfig.Hosting;
using Kconfig.Loading;

namespace Kconfig.Tests;

public class ReasonTests
{
    private const string Faulty = """
        config A; bool "a"; select B
        config B; bool; depends on C
        config C; bool "c"
        config D; bool "d"; depends on C && !C
        """;

    [Fact]
    public void WhyLeadsToWhatTheUserCanChange()
    {
        using var sandbox = Sandbox.Firmware();
        sandbox.Ok("alldefconfig");
        string reason = sandbox.Ok("why WIFI").Output;
        Assert.Matches(@"(?s)^WIFI=n: hidden, as it needs HAS_RADIO.*CHIP_RV32=n: the choice", reason);
    }

    [Fact]
    public void SetChangesOthersOnlyWhenToldTo()
    {
        using var sandbox = Sandbox.Firmware();
        sandbox.Ok("alldefconfig");
        string before = sandbox[".config"];
        Assert.Contains("CHIP_RV32=y", sandbox.Ok("set --dry-run WIFI=y").Output);
        Assert.Equal(2, sandbox.Run("set WIFI=y").Status);
        Assert.Equal(1, sandbox.Run("set --yes TLS=y CHIP_M0=y").Status);
        Assert.Equal(3, sandbox.Run("set --yes --timeout 0 WIFI=y").Status);
        Assert.Equal(2, sandbox.Run(["set", "BOARD_NAME=a\"\nCONFIG_WIFI=y"]).Status);
        Assert.Equal(before, sandbox[".config"]);
        Assert.Equal(0, sandbox.Run("set WIFI=y", "\n", terminal: true).Status);
        Assert.Contains("CHIP_RV32=y", sandbox.Values);
    }

    [Fact]
    public void MergeCanSolveForWhatAFragmentLeavesOut()
    {
        using var sandbox = Sandbox.Firmware().Write("fragment", "CONFIG_THERMOMETER=y\n");
        sandbox.Ok("alldefconfig");
        sandbox.Ok("merge --solve fragment");
        Assert.Matches("I2C=y.*THERMOMETER=y", sandbox.Values);
    }

    [Fact]
    public void AWitnessShowsItsUnmetSelect()
    {
        using var sandbox = new Sandbox(Trees.Lines(Faulty));
        var findings = sandbox.Run("check --json --witnesses w").Json.Items("findings");
        Assert.Equal(["unmet-select", "dead-symbol"], findings.Select(finding => finding.Text("rule")));
        Assert.Equal(["B", "D"], findings.Select(finding => finding.Text("symbol")));
        string witness = findings[0].Text("witness");
        Assert.Contains("A selects B, which depends on C", sandbox.Ok($"defconfig {witness}").Errors);
        var sarifRun = sandbox.Run("check --sarif").Json.Items("runs")[0];
        Assert.Equal(2, sarifRun.Items("results").Count);
    }

    [Fact]
    public void ABaselineExcusesOldFindingsWhereverTheyMove()
    {
        using var sandbox = new Sandbox(Trees.Lines(Faulty));
        sandbox.Write("known.json", sandbox.Run("check --json").Output);
        sandbox.Write("Kconfig", "\n\n" + Trees.Lines(Faulty));
        sandbox.Ok("check --baseline known.json");
        sandbox.Write("Kconfig", Trees.Lines(Faulty + "; config E; bool \"e\"; depends on D"));
        var findings = sandbox.Run("check --json --baseline known.json").Json.Items("findings");
        Assert.Equal("E", Assert.Single(findings).Text("symbol"));
    }

    [Fact]
    public void ALoopComesWithEditsThatBreakIt()
    {
        using var sandbox = new Sandbox(Trees.Lines("""
            config A; bool "a"; depends on C
            config B; bool "b"; depends on A; select C
            config C; bool "c"
            """));
        Assert.Matches("(?s)dependency-loop.*select C", sandbox.Run("check").Output);
    }

    [Theory]
    [InlineData("--format dimacs", @"(?m)^p cnf \d+ \d+$")]
    [InlineData("--format dot TLS", "(?s)^digraph.*CRYPTO")]
    [InlineData("--format json", "\"symbol\": \"TELEMETRY\"")]
    public void ExportWritesEachFormat(string arguments, string pattern)
    {
        using var sandbox = Sandbox.Firmware();
        Assert.Matches(pattern, sandbox.Ok($"export {arguments}").Output);
    }

    [Theory]
    [InlineData("why|T", "TELEMETRY\nTHERMOMETER\nTLS\n")]
    [InlineData("-O|build|defconfig|", "sensor_defconfig\n")]
    [InlineData("menu", "menuconfig\n")]
    [InlineData("set|--dr", "--dry-run\n")]
    public void CompletionOffersPlainWordsAndRunsNothing(string words, string offers)
    {
        using var sandbox = Sandbox.Firmware().Write("configs/$(touch ran)_defconfig", "");
        sandbox.Write("Kconfig", "$(shell,touch ran)\n" + sandbox["Kconfig"]);
        Assert.Equal(offers, sandbox.Run(["complete", .. words.Split('|')]).Output);
        Assert.False(sandbox.Has("ran"));
    }

    [Theory]
    [InlineData("export --format dot A")]
    [InlineData("export --format json")]
    [InlineData("export --format dimacs")]
    [InlineData("check --sarif")]
    [InlineData("show --json A")]
    public void TextFromATreeStaysText(string command)
    {
        using var sandbox = new Sandbox(
            "config A\n\tbool \"a\e[2J\\\"]\"\n\tdepends on S = \"\e[2J\" && n\n"
            + "config S\n\tstring \"s\"\n\tdefault \"\e[2J\"\n");
        string output = sandbox.Run(command).Output;
        Assert.Contains("A", output);
        Assert.DoesNotContain('\e', output);
    }

    [Fact]
    public void LoadingCanBeCancelled()
    {
        var files = new Dictionary<string, string> { ["Kconfig"] = "" };
        var host = new Host(new MemoryFileSystem(files), files);
        var options = new LoadOptions { Cancellation = new CancellationToken(canceled: true) };
        Assert.Throws<OperationCanceledException>(() => TreeLoader.Load(host, options));
    }
}
