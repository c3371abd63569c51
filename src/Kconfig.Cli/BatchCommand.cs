using System.CommandLine;
using System.Globalization;
using Kconfig.Probes;
using Kconfig.Projects;
using static Kconfig.Cli.CommandLine;

namespace Kconfig.Cli;

/// <summary>Many configurations from one parse per architecture, on all cores.</summary>
internal sealed class BatchCommand(Settings settings, string? folder, bool check)
{
    private int done;

    public static void Add(CommandLine line)
    {
        var files = Words("FILE", "Defconfigs, by path or by name", 0);
        var folder = Value<string>("--out", "DIR", "Write each result as DIR/[ARCH/]NAME.config");
        var all = Flag("--all", "Every defconfig of the project, or of --arch");
        var check = Flag("--check", "List the lines that no longer take effect, and exit with 1 if there are any");
        var (shard, json) = (ShardOption(), Json());
        line.Add("batch", "Expand many defconfigs at once.", ["kconf batch --all --out configs", "kconf batch --all --check --shard 2/8"],
            [files, folder, all, check, shard, json], (settings, parsed) =>
            {
                string[] named = parsed.GetValue(files) ?? [];
                if (parsed.GetValue(all) == named.Length > 0)
                    throw new KconfigException("usage", "give either --all or some defconfigs");
                if (parsed.GetValue(folder) is null && !parsed.GetValue(check))
                    throw new KconfigException("usage", "give --out DIR, --check, or both");
                settings.Terminal.ReservesOutput = true;
                settings.Cache ??= new ProbeCache(null);
                var batch = new BatchCommand(settings, parsed.GetValue(folder), parsed.GetValue(check));
                return batch.Run(named.Length > 0 ? batch.Named(named) : batch.All(), parsed.GetValue(shard), parsed.GetValue(json));
            });
    }

    public static Option<string> ShardOption() => Value<string>("--shard", "K/N", "Do only the K-th of N equal parts, counting from 1");

    public static int Random(Settings settings, uint first, int count, string? folder, string? shard)
    {
        if (count is < 1 or > 1_000_000)
            throw new KconfigException("usage", "--count must be from 1 to 1000000");
        var seeds = Enumerable.Range(0, count).Select(i => unchecked(first + (uint)i));
        return new BatchCommand(settings, folder ?? Path.GetDirectoryName(settings.Workspace.ConfigPath), check: false)
            .Run([.. seeds.Select(seed => new Job($"0x{seed:X}", null, project => project.Goal(ConfMode.RandConfig)) { Seed = seed })], shard, json: false);
    }

    private List<Job> All()
    {
        var project = settings.Workspace.Project;
        bool everyArch = settings.Options.Architecture is null && !settings.Options.Variables.ContainsKey("ARCH") && project.Architectures.Any();
        var paths = everyArch ? project.Architectures.SelectMany(project.DefconfigsOf) : project.Defconfigs();
        List<Job> jobs = [.. paths.Select(path =>
            new Job(project.NameOf(path), everyArch ? ArchOf(path) : null, own => [own.DefconfigFile(own.OpenOwn(path))]))];
        return jobs.Count > 0 ? jobs : throw new KconfigException("missing-file", "this project has no defconfigs that kconf knows of: name the files");
    }

    private List<Job> Named(string[] names)
    {
        bool choosesArch = settings.Options.Architecture is null && settings.Workspace.Project.Architectures.Any();
        List<Job> jobs = [.. names.Distinct().Select(name => new Job(
            name.Contains("configs/") ? settings.Workspace.Project.NameOf(name) : Path.GetFileName(name),
            choosesArch ? ArchOf(name) : null,
            project => ConfigureCommands.OpenNamed(settings, project, name) is { } file ? [project.DefconfigFile(file)] : project.Defconfig(name)))];
        return folder is not null && jobs.GroupBy(job => job.Output).FirstOrDefault(same => same.Count() > 1) is { } clash
            ? throw new KconfigException("usage", $"several of these files would be written as {clash.Key}")
            : jobs;
    }

    private static string? ArchOf(string path) => path.Split('/').SkipWhile(part => part != "arch").ToArray() is [_, var arch, "configs", _, ..] ? arch : null;

    private int Run(List<Job> jobs, string? shard, bool json)
    {
        jobs = Shard(jobs, shard);
        var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        var groups = jobs.GroupBy(job => job.Architecture).OrderByDescending(group => group.Count());
        Parallel.ForEach(System.Collections.Concurrent.Partitioner.Create(groups,
            System.Collections.Concurrent.EnumerablePartitionerOptions.NoBuffering), options, group =>
        {
            using var workspace = settings.OpenApart(own => own with { Architecture = group.Key ?? own.Architecture, Report = group.First().Console.Report });
            Parallel.ForEach(group, options, job =>
            {
                Expand(workspace, job);
                settings.Terminal.Progress($"{Interlocked.Increment(ref done)}/{jobs.Count} {job.Title}");
            });
        });
        settings.Terminal.ClearProgress();
        return Report(jobs, json);
    }

    private void Expand(Workspace workspace, Job job)
    {
        try
        {
            var session = workspace.Run(job.Steps(workspace.Project), job.Console, job.Seed);
            if (folder is not null)
                SafeFile.Write(Path.Combine(settings.FullPath(folder), job.Output), session.Render().Span);
            var drops = new DroppedValues(session.Configuration, session.Requests);
            var lost = drops.Unmet().Where(request => request.Location.File.Name != Workspace.Intermediate);
            job.Dropped = check ? [.. lost.Select(drops.Explain)] : [];
        }
        catch (KconfigException e)
        {
            job.Failure = e;
        }
    }

    private int Report(List<Job> jobs, bool json)
    {
        var terminal = settings.Terminal;
        // Each architecture repeats the warnings of the shared files, and a broken tree fails each of its defconfigs alike.
        foreach (var diagnostic in jobs.SelectMany(job => job.Console.Diagnostics.Concat(job.Failure?.Diagnostics ?? [])).DistinctBy(d => d.ToString()))
            terminal.Report(diagnostic);
        List<Job> failed = jobs.FindAll(job => job.Failure is not null), stale = jobs.FindAll(job => job.Dropped.Count > 0);
        if (json)
        {
            terminal.WriteJson(writer => writer.Objects("configurations", jobs, job =>
            {
                writer.Text("name", job.Name);
                writer.Text("arch", job.Architecture);
                writer.Text("written", folder is null || job.Failure is not null ? null : Path.Combine(folder, job.Output));
                writer.Text("error", job.Failure?.Message);
                DropReport.Write(writer, job.Dropped);
            }));
        }
        else
        {
            foreach (var job in stale)
            {
                terminal.Write($"{job.Title}: {Wording.Count(job.Dropped.Count, "line")} without effect\n", Colour.Bold);
                job.Dropped.ForEach(drop => terminal.WriteLine($"  {drop.Request.Location}: {drop.ToDiagnostic().Message}"));
            }
            if (!settings.Silent)
            {
                terminal.WriteLine($"{Wording.Count(jobs.Count - failed.Count, "configuration")} {(folder is null ? "checked" : $"written to {folder}")}"
                    + (check ? $", {stale.Count} with lines that have no effect" : ""));
            }
        }
        if (failed.Count > 0)
            terminal.Report(Diagnostic.Error("batch", $"{failed.Count} failed: {Wording.List(failed.Select(job => job.Title), most: 10)}"));
        return failed.Count > 0 ? ExitStatus.BadInput : stale.Count > 0 ? ExitStatus.Findings : ExitStatus.Done;
    }

    // Runs of neighbours, rather than every N-th, so that a shard parses few architectures.
    private static List<Job> Shard(List<Job> jobs, string? shard)
    {
        if (shard is null)
            return jobs;
        if (shard.Split('/') is not [var a, var b] || !int.TryParse(a, CultureInfo.InvariantCulture, out int k)
            || !int.TryParse(b, CultureInfo.InvariantCulture, out int n) || k < 1 || k > n)
            throw new KconfigException("usage", $"--shard needs K/N with K from 1 to N, not '{shard}'");
        return jobs[(int)((long)jobs.Count * (k - 1) / n)..(int)((long)jobs.Count * k / n)];
    }

    private sealed record Job(string Name, string? Architecture, Func<Project, IReadOnlyList<Step>> Steps)
    {
        public uint Seed { get; init; }

        public HeldConsole Console { get; } = new();

        public List<DroppedValue> Dropped { get; set; } = [];

        public KconfigException? Failure { get; set; }

        public string Title => Architecture is null ? Name : $"{Architecture}/{Name}";

        public string Output => Title.EndsWith(".config", StringComparison.Ordinal) ? Title : Title + ".config";
    }
}
