using System.Globalization;
using Kconfig.Analysis.Formulas;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary>Many configurations from one parse per architecture, on all cores.</summary>
internal sealed class BatchCommand(Settings settings, string? folder, bool check)
{
    private Terminal Terminal => settings.Terminal;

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
                bool hasNames = names.Length > 0;
                if (hasNames == parsed.GetValue(all))
                    throw new KconfigException("usage", "give either --all or some defconfigs");
                if (parsed.GetValue(folder) is null && !parsed.GetValue(check))
                    throw new KconfigException("usage", "give --out DIR, --check, or both");
                settings.ShareProbes();
                var batch = new BatchCommand(settings, parsed.GetValue(folder), parsed.GetValue(check));
                var jobs = hasNames ? batch.NamedJobs(names) : batch.AllJobs();
                return batch.Run(Shard(jobs, parsed.GetValue(shard)), parsed.GetValue(json));
            },
        };
    }

    /// <summary><c>randconfig --count</c>.</summary>
    public static int RunRandom(Settings settings, uint firstSeed, int count, string? folder, string? shard)
    {
        if (count is < 1 or > 1_000_000)
            throw new KconfigException("usage", "--count must be from 1 to 1000000");
        var seeds = Enumerable.Range(0, count).Select(i => unchecked(firstSeed + (uint)i));
        List<Job> jobs = [.. seeds.Select(seed => new Job($"0x{seed:X}", null, project => project.Goal(ConfMode.RandConfig)) { Seed = seed })];
        var batch = new BatchCommand(settings, folder ?? Path.GetDirectoryName(settings.Workspace.ConfigPath), check: false);
        return batch.Run(Shard(jobs, shard), json: false);
    }

    private List<Job> AllJobs()
    {
        var project = settings.Workspace.Project;
        bool everyArch = settings.Options.Architecture is null && !settings.Options.Variables.ContainsKey("ARCH") && project.Architectures.Any();
        Job JobFor(string path) => new(project.NameOf(path), everyArch ? ArchOf(path) : null, own => [own.DefconfigFile(own.OpenOwn(path))]);

        var paths = everyArch ? project.Architectures.SelectMany(project.DefconfigsOf) : project.Defconfigs();
        List<Job> jobs = [.. paths.Select(JobFor)];
        return jobs.Count > 0 ? jobs : throw new KconfigException("missing-file", "this project has no defconfigs that kconf knows of: name the files");
    }

    private List<Job> NamedJobs(string[] names)
    {
        var project = settings.Workspace.Project;
        bool archFromPath = settings.Options.Architecture is null && project.Architectures.Any();
        Job JobFor(string name)
        {
            string shortName = name.Contains("configs/") ? project.NameOf(name) : Path.GetFileName(name);
            return new Job(shortName, archFromPath ? ArchOf(name) : null, own => DefconfigCommands.StepsFor(settings, own, name));
        }

        List<Job> jobs = [.. names.Distinct().Select(JobFor)];
        if (folder is null)
            return jobs;
        if (jobs.GroupBy(job => job.Output).FirstOrDefault(same => same.Count() > 1) is { } clash)
            throw new KconfigException("usage", $"several of these files would be written as {clash.Key}");
        var outputs = jobs.Select(job => Posix.RealPath(PathOf(job))).ToHashSet();
        if (Array.Find(names, name => outputs.Contains(Posix.RealPath(settings.FullPath(name)))) is { } input)
            throw new KconfigException("usage", $"a result would replace {input}", null, "name another folder with --out");
        return jobs;
    }

    private string PathOf(Job job) => Path.GetFullPath(Path.Combine(settings.FullPath(folder!), job.Output));

    private static string? ArchOf(string path) => path.Split('/').SkipWhile(part => part != "arch").ToArray() is [_, var arch, "configs", _, ..] ? arch : null;

    // Runs of neighbours, rather than every N-th, so that a shard parses few architectures.
    private static List<Job> Shard(List<Job> jobs, string? shard)
    {
        if (shard is null)
            return jobs;
        static int Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : 0;
        var (part, parts) = shard.Split('/') is [var k, var n] ? (Number(k), Number(n)) : (0, 0);
        if (part < 1 || part > parts)
            throw new KconfigException("usage", $"--shard needs K/N with K from 1 to N, not '{shard}'");
        int EndOf(int index) => (int)((long)jobs.Count * index / parts);
        return jobs[EndOf(part - 1)..EndOf(part)];
    }

    private int Run(List<Job> jobs, bool json)
    {
        int done = 0;
        var largestFirst = jobs.GroupBy(job => job.Architecture).OrderByDescending(group => group.Count());
        AllCores.ForEach(largestFirst, group =>
        {
            using var workspace = settings.OpenApart(own => own with { Architecture = group.Key ?? own.Architecture, Report = group.First().Console.Report });
            AllCores.ForEach(group, job =>
            {
                Expand(workspace, job);
                Terminal.Progress($"{Interlocked.Increment(ref done)}/{jobs.Count} {job.Title}");
            });
        });
        Terminal.ClearProgress();
        return Report(jobs, json);
    }

    private void Expand(Workspace workspace, Job job)
    {
        try
        {
            var session = workspace.Run(job.Steps(workspace.Project), job.Console, job.Seed);
            if (folder is not null)
                SafeFile.Write(PathOf(job), session.Render().Span);
            if (!check)
                return;
            var drops = new DroppedValues(session.Configuration, session.Requests);
            job.Dropped = [.. drops.Unmet().Where(request => request.Location.File.Name != Workspace.Intermediate).Select(drops.Explain)];
        }
        catch (KconfigException e)
        {
            job.Failure = e;
        }
    }

    private int Report(List<Job> jobs, bool json)
    {
        // Each architecture repeats the warnings of the shared files, and a broken tree fails each of its defconfigs alike.
        foreach (var diagnostic in jobs.SelectMany(job => job.Diagnostics).DistinctBy(diagnostic => diagnostic.ToString()))
            Terminal.Report(diagnostic);
        var failed = jobs.FindAll(job => job.Failure is not null);
        var stale = jobs.FindAll(job => job.Dropped.Count > 0);
        if (json)
            WriteJson(jobs);
        else
            Print(stale, succeeded: jobs.Count - failed.Count);

        if (failed.Count == 0)
            return stale.Count > 0 ? ExitStatus.Findings : ExitStatus.Done;
        Terminal.Report(Diagnostic.Error("batch", $"{failed.Count} failed: {Wording.List(failed.Select(job => job.Title), most: 10)}"));
        return ExitStatus.BadInput;
    }

    private void WriteJson(List<Job> jobs) => Terminal.WriteJson(json => json.Objects("configurations", jobs, job =>
    {
        json.Text("name", job.Name);
        json.Text("arch", job.Architecture);
        json.Text("written", folder is null || job.Failure is not null ? null : PathOf(job));
        json.Text("error", job.Failure?.Message);
        json.Dropped(job.Dropped);
    }));

    private void Print(List<Job> stale, int succeeded)
    {
        foreach (var job in stale)
        {
            Terminal.Write($"{job.Title}: {Wording.Count(job.Dropped.Count, "line")} without effect\n", Colour.Bold);
            foreach (var drop in job.Dropped)
                Terminal.WriteLine($"  {drop.Request.Location}: {drop.ToDiagnostic().Message}");
        }
        if (settings.Silent)
            return;
        string outcome = folder is null ? "checked" : $"written to {folder}";
        string staleCount = check ? $", {stale.Count} with lines that have no effect" : "";
        Terminal.WriteLine($"{Wording.Count(succeeded, "configuration")} {outcome}{staleCount}");
    }

    private sealed record Job(string Name, string? Architecture, Func<Project, IReadOnlyList<Step>> Steps)
    {
        public uint Seed { get; init; }

        public HeldConsole Console { get; } = new();

        public List<DroppedValue> Dropped { get; set; } = [];

        public KconfigException? Failure { get; set; }

        public IEnumerable<Diagnostic> Diagnostics => Console.Diagnostics.Concat(Failure?.Diagnostics ?? []);

        public string Title => Architecture is null ? Name : $"{Architecture}/{Name}";

        public string Output => Title.EndsWith(".config", StringComparison.Ordinal) ? Title : Title + ".config";
    }
}
