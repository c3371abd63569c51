using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Json;
using Kconfig.Text;
using Kconfig.Workflows.Configuring;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Configure;

/// <summary><c>batch</c>.</summary>
internal sealed class BatchCommand(Settings settings, string? folder, bool checks, (int Part, int Parts) shard)
{
    private const int MostNamed = 10;

    private readonly UserTerminal terminal = settings.Terminal;

    public Batch Batch => new(settings.Workspace)
    {
        Folder = folder is null ? null : settings.Files.FullPath(folder),
        Checks = checks,
        Shard = shard,
        Progress = terminal.Progress,
    };

    public static Subcommand Declare()
    {
        var files = Words("FILE", "Defconfigs, by path or by name", least: 0);
        var folder = Value<string>("--out", "DIR", "Write each result as DIR/[ARCH/]NAME.config");
        var all = Flag("--all", "Every defconfig of the project, or of --arch");
        var check = Flag("--check", "List the lines that no longer take effect, and exit with 1 if there are any");
        var shard = ShardOption();
        var json = JsonFlag();
        return new("batch", "Expand many defconfigs at once.")
        {
            Examples = ["kconf batch --all --out configs", "kconf batch --all --check --shard 2/8"],
            Inputs = [files, folder, all, check, shard, json],
            ReservesOutput = true,
            Run = (settings, parsed) =>
            {
                string[] names = parsed.GetWords(files);
                string? output = parsed.GetValue(folder);
                bool hasNames = names.Length > 0;
                if (hasNames == parsed.GetValue(all))
                    throw Usage("give either --all or some defconfigs");
                if (output is null && !parsed.GetValue(check))
                    throw Usage("give --out DIR, --check, or both");

                var command = new BatchCommand(settings, output, parsed.GetValue(check), parsed.GetShard(shard));
                var jobs = hasNames ? command.Batch.RunNamed(settings.Files, names) : command.Batch.RunAll();
                return command.Finish(jobs, parsed.GetValue(json));
            },
        };
    }

    /// <summary>Prints what came of the jobs, and returns the exit status.</summary>
    public int Finish(IReadOnlyList<BatchJob> jobs, bool asJson)
    {
        terminal.ClearProgress();
        // Each architecture repeats the warnings of the shared files, and a broken tree fails each defconfig alike.
        foreach (var diagnostic in jobs.SelectMany(job => job.Diagnostics).DistinctBy(each => each.ToString()))
            terminal.Report(diagnostic);

        var failed = jobs.Where(job => job.Failure is not null).ToList();
        var stale = jobs.Where(job => job.Dropped.Count > 0).ToList();
        if (asJson)
            WriteJson(jobs);
        else
            Print(stale, succeeded: jobs.Count - failed.Count);
        if (failed.Count == 0)
            return stale.Count > 0 ? ExitStatus.Findings : ExitStatus.Done;

        string names = Wording.List(failed.Select(job => job.ToString()), most: MostNamed);
        terminal.Error("batch", $"{failed.Count} failed: {names}");
        return ExitStatus.BadInput;
    }

    private void WriteJson(IReadOnlyList<BatchJob> jobs) => terminal.WriteJson(json =>
        json.Objects("configurations", jobs, job =>
        {
            json.Text("name", job.Name);
            json.Text("arch", job.Architecture);
            json.Text("written", job.Written);
            json.Text("error", job.Failure?.Message);
            json.Dropped(job.Dropped);
        }));

    private void Print(List<BatchJob> stale, int succeeded)
    {
        foreach (var job in stale)
        {
            terminal.Write($"{job}: {Wording.Count(job.Dropped.Count, "line")} without effect\n", Colour.Bold);
            foreach (var drop in job.Dropped)
                terminal.WriteLine($"  {drop.Request.Location}: {drop.ToDiagnostic().Message}");
        }
        if (settings.Options.Silent)
            return;
        string outcome = folder is null ? "checked" : $"written to {folder}";
        string staleCount = checks ? $", {stale.Count} with lines that have no effect" : "";
        terminal.WriteLine($"{Wording.Count(succeeded, "configuration")} {outcome}{staleCount}");
    }
}
