using System.Diagnostics;

namespace Kconfig.Tests;

/// <summary>
/// Feeds each reader mutations of a sample: any exit status will do, but no exception and no hang. FUZZ_SECONDS makes each run for that
/// long, from a new seed. Kconfig files and Makefiles are read with <c>--no-shell</c>, since a mutation could spell any command.
/// </summary>
public class FuzzTests
{
    private const int QuickRounds = 60;

    private static readonly string[] Pieces =
    [
        "$(", ")", ",", "\"", "'", "\\", "\\\n", "\n", "\r", "\t", "#", "/*", "*/", "&&", "||", "!", "=", ":=", "+=", "(", "%", "/", "..", "\0", "é", "\uDCFF",
        "0x", "-1", "99999999999999999999", " / 0", " << 99", "if ", "endif\n", "else\n", "#elif ", "#endif\n", "choice\n", "endchoice\n", "menu \"m\"\n",
        "help\n", "select ", "default ", "range ", "define ", "endef\n", "include ", "$(foreach ", "$(call ", "$(word ", "@@ -1,9 +1,9 @@\n", "CONFIG_",
    ];

    [Theory]
    [InlineData("kconfig", "drivers/Kconfig", "--no-shell allmodconfig",
        "--no-shell --dialect linux-4.9 allyesconfig", "--no-shell --dialect kconfiglib check")]
    [InlineData("macros", "Kconfig", "--no-shell alldefconfig")]
    [InlineData("config", ".config", "--no-shell olddefconfig --explain", "--no-shell conf --olddefconfig Kconfig", "diff .config .config.old")]
    [InlineData("kbuild", "net/Makefile", "--no-shell scan")]
    [InlineData("preprocessor", "net/core.c", "--no-shell scan", "--no-shell show net/core.c:5")]
    [InlineData("patch", "change.patch", "--no-shell cover --dry-run --patch change.patch")]
    [InlineData("cache", "../cache/kconf/probes", "alldefconfig", "cache")]
    public void AReaderSurvivesMutations(string reader, string file, params string[] commands)
    {
        using var sandbox = Sample(reader);
        int seconds = int.TryParse(Environment.GetEnvironmentVariable("FUZZ_SECONDS"), out int given) ? given : 0;
        var (sample, random, clock) = (sandbox[file], seconds > 0 ? new Random() : new Random(1), Stopwatch.StartNew());
        for (int round = 0; round < QuickRounds || clock.Elapsed.TotalSeconds < seconds; round++)
        {
            string text = Enumerable.Range(0, random.Next(1, 6)).Aggregate(sample, (mutated, _) => Mutate(mutated, random));
            string command = commands[round % commands.Length];
            sandbox.Write(file, text);
            Exception failure = null;
            var run = new Thread(() => failure = Record.Exception(() => sandbox.Run(command))) { IsBackground = true };
            run.Start();
            Assert.True(run.Join(TimeSpan.FromMinutes(1)) && failure is null, $"kconf {command}, with this in {file}:\n{RawText.Printable(text)}\n{failure}");
        }
    }

    private static Sandbox Sample(string reader)
    {
        if (reader is "kbuild" or "preprocessor" or "patch")
            return ToyKernel.Make();
        var sandbox = Sandbox.Firmware();
        sandbox.Write("Kconfig", reader switch
        {
            "macros" => "a := x\nf = $(1)$(2)$(a)\na += $(f,1,2)\n$(warning-if,n,$(lineno))\nconfig S_$(filename)\n\tstring \"$(f,$(a), b)\"\n\tdefault \"$(PATH)\"\n",
            "cache" => "config S\n\tdef_bool $(shell,{ gcc --version; } >/dev/null 2>&1 && echo \"y\" || echo \"n\")\n",
            _ => sandbox["Kconfig"].Replace("$(have,gzip)", "y").Replace("\tmodules\n", "").Replace("\nhave =", "\n#"),
        });
        sandbox.Ok("allmodconfig");
        return sandbox;
    }

    private static string Mutate(string text, Random random)
    {
        int at = random.Next(text.Length + 1), length = Math.Min(random.Next(24), text.Length - at);
        return random.Next(5) switch
        {
            0 => text.Remove(at, length),
            1 => text.Insert(random.Next(text.Length + 1), text.Substring(at, length)),
            2 => text.Insert(at, $"{(char)random.Next(128)}"),
            3 => text.Insert(text.LastIndexOf('\n', Math.Max(at - 1, text.Length > 0 ? 0 : -1)) + 1, Pieces[random.Next(Pieces.Length)]),
            _ => text.Insert(at, Pieces[random.Next(Pieces.Length)]),
        };
    }
}
