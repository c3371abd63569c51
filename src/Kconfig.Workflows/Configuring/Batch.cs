using Kconfig.Analysis.Formulas;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Workflows.Configuring;

/// <summary>
/// Many configurations from one parse per architecture, on all cores. One that fails does not stop the others; what
/// is wrong with the batch as a whole throws <see cref="KconfigException"/> before anything is written.
/// </summary>
public sealed class Batch(Workspace workspace)
{
    /// <summary>Each result is written here, as <c>[ARCH/]NAME.config</c>. Null writes none.</summary>
    public string? Folder { get; init; }

    /// <summary>Find the lines that have no effect.</summary>
    public bool Checks { get; init; }

    /// <summary>Do only this one of so many equal parts, counting from 1.</summary>
    public (int Part, int Parts) Shard { get; init; } = (1, 1);

    /// <summary>Is told of each job that ends, from any thread.</summary>
    public Action<string>? Progress { get; init; }

    /// <summary>Every defconfig of the project, or of the architecture if one was named.</summary>
    public IReadOnlyList<BatchJob> RunAll()
    {
        var project = workspace.Project;
        bool namesArch = workspace.Options.Architecture is not null || workspace.Options.Variables.ContainsKey("ARCH");
        bool everyArch = !namesArch && project.Architectures.Any();
        BatchJob JobFor(string path) =>
            new(project.NameOf(path), everyArch ? ArchOf(path) : null, own => [own.DefconfigFile(own.OpenOwn(path))]);

        var paths = everyArch ? project.Architectures.SelectMany(project.DefconfigsOf) : project.Defconfigs();
        List<BatchJob> jobs = [.. paths.Select(JobFor)];
        if (jobs.Count > 0)
            return Run(jobs);
        const string Message = "this project has no defconfigs that kconf knows of: name the files";
        throw new KconfigException("missing-file", Message);
    }

    /// <summary>Defconfigs by path or by name. A path under <c>arch</c> says which architecture it is for.</summary>
    public IReadOnlyList<BatchJob> RunNamed(UserFiles files, IReadOnlyList<string> names)
    {
        var project = workspace.Project;
        bool archFromPath = workspace.Options.Architecture is null && project.Architectures.Any();
        BatchJob JobFor(string name)
        {
            string shortName = name.Contains("configs/") ? project.NameOf(name) : Path.GetFileName(name);
            string? architecture = archFromPath ? ArchOf(name) : null;
            return new BatchJob(shortName, architecture, own => new ConfigFinder(own, files).Named(name));
        }

        List<BatchJob> jobs = [.. names.Distinct().Select(JobFor)];
        if (Folder is not null)
            RefuseToOverwrite(jobs, files, names);
        return Run(jobs);
    }

    /// <summary>Random configurations, with seeds counting up.</summary>
    public IReadOnlyList<BatchJob> RunRandom(uint firstSeed, int count)
    {
        static BatchJob JobFor(uint seed) =>
            new($"0x{seed:X}", architecture: null, project => project.Goal(ConfMode.RandConfig)) { Seed = seed };

        return Run([.. Enumerable.Range(0, count).Select(i => JobFor(unchecked(firstSeed + (uint)i)))]);
    }

    private static string? ArchOf(string path)
    {
        string[] fromArch = [.. path.Split('/').SkipWhile(part => part != "arch")];
        return fromArch is [_, var architecture, "configs", _, ..] ? architecture : null;
    }

    private void RefuseToOverwrite(List<BatchJob> jobs, UserFiles files, IReadOnlyList<string> names)
    {
        if (jobs.GroupBy(job => job.FileName).FirstOrDefault(same => same.Count() > 1) is { } clash)
            throw new KconfigException("usage", $"several of these files would be written as {clash.Key}");
        var outputs = jobs.Select(job => Posix.RealPath(PathOf(job))).ToHashSet();
        if (names.FirstOrDefault(name => outputs.Contains(Posix.RealPath(files.FullPath(name)))) is not { } input)
            return;
        throw new KconfigException("usage", $"a result would replace {input}", null, "name another folder with --out");
    }

    private string PathOf(BatchJob job) => Path.GetFullPath(Path.Combine(Folder!, job.FileName));

    private List<BatchJob> Run(List<BatchJob> all)
    {
        var jobs = OwnShard(all);
        int done = 0;
        var largestFirst = jobs.GroupBy(job => job.Architecture).OrderByDescending(group => group.Count());
        AllCores.ForEach(largestFirst, group =>
        {
            using var own = workspace.OpenAgain(group.Key, group.First().Report);
            AllCores.ForEach(group, job =>
            {
                Expand(own, job);
                Progress?.Invoke($"{Interlocked.Increment(ref done)}/{jobs.Count} {job}");
            });
        });
        return jobs;
    }

    // Runs of neighbours, rather than every N-th, so that a shard parses few architectures.
    private List<BatchJob> OwnShard(List<BatchJob> jobs)
    {
        var (part, parts) = Shard;
        ArgumentOutOfRangeException.ThrowIfLessThan(part, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(part, parts);
        int EndOf(int index) => (int)((long)jobs.Count * index / parts);
        return jobs[EndOf(part - 1)..EndOf(part)];
    }

    private void Expand(Workspace own, BatchJob job)
    {
        try
        {
            var session = own.Run(job.Steps(own.Project), job.Seed, new RunConsole(dialogue: null, job.Report));
            if (Folder is not null)
            {
                SafeFile.Write(PathOf(job), own.ConfigFile.Render(session.Configuration).Span);
                job.Written = PathOf(job);
            }
            List<DroppedValue> dropped = [];
            session.ReportDropped(Checks ? dropped.Add : null, request => !request.IsCarried);
            job.Dropped = dropped;
        }
        catch (KconfigException e)
        {
            job.Failure = e;
        }
    }
}
