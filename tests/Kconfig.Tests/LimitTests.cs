using System.Diagnostics;
using Kconfig.Text;

namespace Kconfig.Tests;

/// <summary>Small inputs in which each line repeats the last, and which would otherwise run for years.</summary>
public class LimitTests
{
    public static TheoryData<string> Multipliers =>
    [
        "$(subst a,$(A),$(A))",
        "$(addprefix $(A),$(A))",
        "$(patsubst %,$(A),$(A))",
        "$(filter $(subst a,b,$(A)),$(A))",
        "$(foreach x,$(A),$(A))",
        $"$(foreach x,$(A),{Repeat("long ", 4000)})",
    ];

    [Theory]
    [InlineData("source \"K#\"\nsource \"K#\"\n")]
    [InlineData("rsource \"a/../K#\"\nrsource \"b/../K#\"\n")]
    public void SourcingEachFileTwiceEnds(string lines)
    {
        using var sandbox = new Sandbox("source \"K0\"\n").Write("K40", "").Write("a/x", "").Write("b/x", "");
        for (int i = 0; i < 40; i++)
            sandbox.Write($"K{i}", lines.Replace("#", $"{i + 1}"));
        AssertStops(sandbox, "--dialect kconfiglib alldefconfig", @"^\S*K\d+:\d:\d: error source-limit: ");
    }

    [Fact]
    public void AVariableThatIsTooLongAsWrittenIsRefused()
    {
        using var sandbox = new Sandbox($"\na = {Repeat("long", 1 << 19)}\n");
        AssertStops(sandbox, "alldefconfig", @"^Kconfig:2:\d+: error macro-limit: ");
    }

    [Theory]
    [MemberData(nameof(Multipliers), DisableDiscoveryEnumeration = true)]
    public void AMakeFunctionThatMultipliesEnds(string call)
    {
        using var sandbox = ToyKernel.Make();
        string list = $"A := {Repeat("a ", 10_000)}\n";
        sandbox.Write("init/Makefile", $"{list}obj-y += {call}\n");
        var place = sandbox.Ok("show --json init/disk.c").Json.Items("places")[0];
        Assert.Equal("unknown", place.Text("compiled"));
        ReplaceArchLine(sandbox, $"{list}ARCH := {call}\n");
        AssertStops(sandbox, "alldefconfig", @"^Makefile:\d+:1: error makefile: .*64 MiB to expand");
    }

    [Fact]
    public void ManyLargeExpansionsEnd()
    {
        using var sandbox = new Sandbox("a := x\n" + Repeat("a := $(a)$(a)\n", 19) + Repeat("b := $(a)\n", 1000));
        const string message = @"^Kconfig:\d+:\d+: error macro-limit: the tree's macros handle more than 64 MiB";
        AssertStops(sandbox, "alldefconfig", message);
    }

    [Theory]
    [InlineData("ARCH = $(ARCH)x\n", "Makefile:4:1", "refers to itself")]
    [InlineData("include Kbuild.include\n", "Kbuild.include:1:1", "nests them")]
    public void AMakefileThatRefersToItselfEnds(string line, string place, string cause)
    {
        using var sandbox = ToyKernel.Make().Write("Kbuild.include", "include Kbuild.include\n");
        ReplaceArchLine(sandbox, line);
        AssertStops(sandbox, "alldefconfig", $"^{place}: error makefile: .*{cause}");
    }

    [Fact]
    public void AMakefileThatDoublesAVariableEnds()
    {
        using var sandbox = ToyKernel.Make();
        ReplaceArchLine(sandbox, "ARCH := x\n" + Repeat("ARCH := $(ARCH)$(ARCH)\n", 60));
        AssertStops(sandbox, "alldefconfig", @"^Makefile:\d+:1: error makefile: .*64 MiB to expand");
    }

    [Fact]
    public void IncludingEachDefconfigTwiceEnds()
    {
        using var sandbox = new Sandbox("mainmenu \"U-Boot $(UBOOTVERSION)\"\n")
            .Write("Makefile", "VERSION = 2025\n")
            .Write("configs/c15_defconfig", "");
        for (int i = 0; i < 15; i++)
            sandbox.Write($"configs/c{i}_defconfig", Repeat($"#include <configs/c{i + 1}_defconfig>\n", 4));
        AssertStops(sandbox, "--dialect u-boot defconfig c0", @"^configs/c\d+_defconfig:\d:1: error source-limit: ");
    }

    [Fact]
    public void ALineOfStrayCharactersWarnsOnce()
    {
        List<Diagnostic> warnings = [];
        Trees.Load("config A @@@; bool @", report: warnings.Add);
        Assert.Equal([1, 2], warnings.Select(warning => warning.Location.Value.Line));
    }

    [Fact]
    public async Task RunningOutOfMemoryIsAMessage()
    {
        var chain = Enumerable.Range(0, 600_000).Select(i => $"config S{i}\n\tbool \"s\"\n\tdefault S{i + 1}\n");
        using var sandbox = new Sandbox(string.Concat(chain));
        var (host, program) = Sandbox.Executable;
        using var process = Process.Start(new ProcessStartInfo(host, [program, "allyesconfig"])
        {
            WorkingDirectory = sandbox.Folder,
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = $"{96 << 20:x}" },
        });
        string errors = await process.StandardError.ReadToEndAsync(TestContext.Current.CancellationToken);
        process.WaitForExit();
        Assert.Matches(@"\Akconf: error out-of-memory: .*\n\z", errors);
        Assert.Equal(2, process.ExitCode);
        Assert.False(sandbox.Has(".config"));
    }

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static void ReplaceArchLine(Sandbox kernel, string lines) =>
        kernel.Write("Makefile", kernel["Makefile"].Replace("ARCH ?= toy\n", lines));

    private static void AssertStops(Sandbox sandbox, string command, string message)
    {
        var outcome = sandbox.Run(command);
        Assert.Matches(message, outcome.Errors);
        Assert.Equal(2, outcome.Status);
        Assert.False(sandbox.Has(".config"));
    }
}
