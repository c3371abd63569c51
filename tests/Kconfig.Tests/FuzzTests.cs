using System.Diagnostics;
using Kconfig.Text;

namespace Kconfig.Tests;

/// <summary>
/// Feeds each reader mutations of a sample: any exit status will do, but no exception and no hang. FUZZ_SECONDS makes
/// each run for that long, from a new seed. Kconfig files and Makefiles are read with <c>--no-shell</c>, since a
/// mutation could spell any command.
/// </summary>
public class FuzzTests
{
    private const int QuickRounds = 60;

    private const string Macros = """
        a := x
        f = $(1)$(2)$(a)
        a += $(f,1,2)
        $(warning-if,n,$(lineno))
        config S_$(filename)
            string "$(f,$(a), b)"
            default "$(PATH)"
        """;

    private const string CachedProbe =
        "config S\n\tdef_bool $(shell,{ gcc --version; } >/dev/null 2>&1 && echo \"y\" || echo \"n\")\n";

    private const string MakeVariables = """
        define pick
        $(if $(filter $(1),$(ARCH)),$(2),$(3))
        endef
        ifeq ($(origin ARCH),file)
        CC := $(call pick,toy,toy-,)gcc
        else
        CC ?= $(firstword $(foreach c,a b,$(c)-gcc))
        endif
        CC += $(patsubst %.o,-D%,$(sort b.o a.o)) $(CC:-%=+%)
        -include arch/$(SRCARCH)/Makefile
        export CC
        """;

    [Theory]
    [InlineData("kconfig", "drivers/Kconfig", "--no-shell allmodconfig",
        "--no-shell --dialect linux-4.11 allyesconfig", "--no-shell --dialect kconfiglib check")]
    [InlineData("macros", "Kconfig", "--no-shell alldefconfig")]
    [InlineData("config", ".config", "--no-shell olddefconfig --explain",
        "--no-shell conf --olddefconfig Kconfig", "diff .config .config.old")]
    [InlineData("kbuild", "net/Makefile", "--no-shell scan")]
    [InlineData("makefile", "Makefile", "--no-shell alldefconfig", "--no-shell info", "--no-shell scan")]
    [InlineData("preprocessor", "net/core.c", "--no-shell scan", "--no-shell show net/core.c:5")]
    [InlineData("patch", "change.patch", "--no-shell cover --dry-run --patch change.patch")]
    [InlineData("cache", "../cache/kconf/probes", "alldefconfig", "cache")]
    public void AReaderSurvivesMutations(string reader, string file, params string[] commands)
    {
        using var sandbox = Sample(reader);
        // A sample that a command refuses outright would exercise nothing.
        Assert.All(commands, command => Assert.InRange(sandbox.Run(command).Status, 0, 1));
        string sample = sandbox[file];
        var random = Knobs.FuzzSeconds > 0 ? new Random() : new Random(1);
        var clock = Stopwatch.StartNew();
        int rounds = 0;
        while (rounds < QuickRounds || clock.Elapsed.TotalSeconds < Knobs.FuzzSeconds)
        {
            AssertSurvives(sandbox, commands[rounds % commands.Length], file, Mutations.Of(sample, random));
            rounds++;
        }
        string summary = $"{reader}: {rounds} inputs in {clock.Elapsed.TotalSeconds:F0} s";
        TestContext.Current.TestOutputHelper.WriteLine(summary);
    }

    private static void AssertSurvives(Sandbox sandbox, string command, string file, string text)
    {
        sandbox.Write(file, text);
        Exception failure = null;
        var run = new Thread(() => failure = Record.Exception(() => sandbox.Run(command))) { IsBackground = true };
        run.Start();
        bool ended = run.Join(TimeSpan.FromMinutes(1));
        Assert.True(
            ended && failure is null,
            $"kconf {command}, with this in {file}:\n{RawText.Printable(text)}\n{failure}");
    }

    private static Sandbox Sample(string reader) => reader switch
    {
        "kbuild" or "preprocessor" or "patch" => ToyKernel.Make(),
        "makefile" => KernelWithMakeVariables(),
        _ => ConfiguredFirmware(reader),
    };

    private static Sandbox KernelWithMakeVariables()
    {
        var kernel = ToyKernel.Make();
        kernel.Write("Makefile", $"{kernel["Makefile"]}{MakeVariables}\n");
        return kernel.Write("Kconfig", kernel["Kconfig"] + "config COMPILER\n\tstring\n\tdefault \"$(CC)\"\n");
    }

    private static Sandbox ConfiguredFirmware(string reader)
    {
        var sandbox = Sandbox.Firmware();
        sandbox.Write("Kconfig", reader switch
        {
            "macros" => Macros,
            "cache" => CachedProbe,
            // Without its probe and its `modules` line, the example suits --no-shell and the older dialects.
            _ => sandbox["Kconfig"].Replace("$(have,gzip)", "y").Replace("\tmodules\n", "").Replace("\nhave =", "\n#"),
        });
        // The second goal leaves a .config.old.
        sandbox.Ok("allnoconfig");
        sandbox.Ok("allmodconfig");
        return sandbox;
    }
}
