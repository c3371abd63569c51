using System.CommandLine;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Conf;
using Kconfig.Workflows.Configuring;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Configure;

/// <summary><c>randconfig</c>, which with <c>--count</c> is a batch.</summary>
internal sealed class RandConfigCommand
{
    private const int MostConfigurations = 1_000_000;

    private readonly Option<string> seed =
        Value<string>("--seed", "N", "The same seed gives the same result [default: $KCONFIG_SEED, or a new one]");
    private readonly Option<int?> count =
        Value<int?>("--count", "N", "Write this many, with seeds counting up, as SEED.config in --out");
    private readonly Option<string> folder =
        Value<string>("--out", "DIR", "The folder for --count [default: the build folder]");
    private readonly Option<string> shard = ShardOption();

    public static Subcommand Declare()
    {
        var command = new RandConfigCommand();
        return new("randconfig", "Answer at random.")
        {
            Examples = ["kconf randconfig --seed 0x1234", "kconf randconfig --seed 1 --count 100 --out random"],
            Inputs = [command.seed, command.count, command.folder, command.shard],
            Run = command.Run,
        };
    }

    /// <summary>Takes the seed that was given, the one in <c>KCONFIG_SEED</c> or a new one, and prints it.</summary>
    public static uint ChooseSeed(Settings settings, string? given = null)
    {
        uint seed = Goals.ParseSeed(given ?? settings.Variable("KCONFIG_SEED")) ?? (uint)Random.Shared.NextInt64();
        settings.Terminal.WriteLine($"KCONFIG_SEED=0x{seed:X}");
        return seed;
    }

    private int Run(Settings settings, ParseResult parsed)
    {
        string? givenSeed = parsed.GetValue(seed);
        string? givenFolder = parsed.GetValue(folder);
        int? howMany = parsed.GetValue(count);
        if (givenSeed is not null && Goals.ParseSeed(givenSeed) is null)
            throw Usage($"--seed needs a number, not '{givenSeed}'");
        if (parsed.GetValue(shard) is not null && howMany is null)
            throw Usage("--shard needs --count");
        if (howMany is < 1 or > MostConfigurations)
            throw Usage($"--count must be from 1 to {MostConfigurations}");

        uint firstSeed = ChooseSeed(settings, givenSeed);
        if (howMany is null && givenFolder is null)
        {
            Goals.Make(settings.Workspace, ConfMode.RandConfig, firstSeed);
            return ExitStatus.Done;
        }
        string? output = givenFolder ?? Path.GetDirectoryName(settings.Workspace.ConfigPath);
        var batch = new BatchCommand(settings, output, checks: false, parsed.GetShard(shard));
        return batch.Finish(batch.Batch.RunRandom(firstSeed, howMany ?? 1), asJson: false);
    }
}
