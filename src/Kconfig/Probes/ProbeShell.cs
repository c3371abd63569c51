using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>
/// A shell that gives the same answers as <see cref="ProcessShell"/>, sooner. A <see cref="Probe"/> is run once,
/// perhaps ahead of time on another core, or recalled from the cache. Any other command runs in its turn, every time.
/// </summary>
internal sealed class ProbeShell : IShell, IDisposable
{
    private readonly string folder;
    private readonly IReadOnlyDictionary<string, string> variables;
    private readonly ProbeCache? cache;
    private readonly Action<ReadOnlySpan<byte>> writeErrors;
    private readonly ProcessShell shell;
    private readonly ProbeRunner runner;

    // By command; null for one that is no probe. Its lock also guards the queue and the workers.
    private readonly Dictionary<string, ProbeJob?> jobs = [];
    private readonly LinkedList<ProbeJob> queue = [];
    private readonly List<Thread> workers = [];
    private Fingerprinter? fingerprints;
    private ReadAhead? readAhead;
    private int activeWorkers;
    private bool stopped;

    public ProbeShell(
        string folder,
        IReadOnlyDictionary<string, string> variables,
        ProbeCache? cache,
        Action<ReadOnlySpan<byte>> writeErrors)
    {
        this.folder = folder;
        this.variables = variables;
        this.cache = cache;
        this.writeErrors = writeErrors;
        shell = TimeoutIn(variables) is { } timeout
            ? new ProcessShell(folder, variables) { Timeout = timeout }
            : new ProcessShell(folder, variables);
        runner = new ProbeRunner(folder, variables, shell);
    }

    public bool IsStopped => Volatile.Read(ref stopped);

    /// <summary>
    /// Sends a <see cref="Scout"/> through the tree, the first time only. Returns the host with which to load it.
    /// </summary>
    public Host LookAhead(Host host, string root, Dialect dialect, bool keepsText)
    {
        lock (jobs)
        {
            if (readAhead is not null || stopped)
                return host;
            readAhead = new ReadAhead(host, folder, keepsText);
            StartThread(() => new Scout(host, dialect, this, readAhead).Run(root));
            return host with { KconfigSource = readAhead };
        }
    }

    public byte[] Run(string command)
    {
        if (Submit(command, urgent: true) is not { } job)
        {
            // This may change what later probes see, so nothing learnt before it holds, and nothing more runs ahead.
            Stop();
            jobs.Clear();
            fingerprints = null;
            cache?.Journal.NoteRefusal(command, "it may have side effects");
            return shell.Run(command);
        }
        job.Wait(Timeout.Infinite);
        var answer = job.Answer ?? throw job.Failure!;
        if (answer.Errors.Length > 0)
            writeErrors(answer.Errors);
        return answer.Output;
    }

    public void Dispose() => Stop();

    /// <summary>
    /// Starts a probe unless it is known or under way. Null for any other command, and for the scout once it should
    /// stop.
    /// </summary>
    public ProbeJob? Submit(string command, bool urgent)
    {
        lock (jobs)
        {
            if (stopped && !urgent)
                return null;
            if (!jobs.TryGetValue(command, out var job))
            {
                job = Create(command);
                jobs[command] = job;
            }
            if (job is { IsStarted: false })
                Enqueue(job, urgent);
            return job;
        }
    }

    private static TimeSpan? TimeoutIn(IReadOnlyDictionary<string, string> variables)
    {
        var seconds = CNumber.Parse(variables.GetValueOrDefault("KCONF_SHELL_TIMEOUT"), 10);
        bool isUsable = seconds is { IsWhole: true, Saturated: > 0 and < int.MaxValue };
        return isUsable ? TimeSpan.FromSeconds(seconds.Saturated) : null;
    }

    private ProbeJob? Create(string command)
    {
        if (Builtins.Answer(command) is { } known)
            return ProbeJob.Answered(command, new ProbeAnswer(RawText.Encode(known), Errors: []));
        if (Probe.Recognize(command, variables) is not { } probe)
            return null;
        if (cache is null)
            return new ProbeJob(command, probe, key: null);

        fingerprints ??= new Fingerprinter(folder, variables, cache, runner);
        var fingerprint = fingerprints.Of(command, probe);
        if (fingerprint.Value is not { } key)
        {
            cache.Journal.NoteRefusal(command, fingerprint.Doubt!);
            return new ProbeJob(command, probe, key: null);
        }
        if (cache.Find(key) is not { } answer)
            return new ProbeJob(command, probe, key);
        cache.Journal.NoteRecalled(command);
        return ProbeJob.Answered(command, answer);
    }

    private void Enqueue(ProbeJob job, bool urgent)
    {
        if (urgent)
        {
            queue.Remove(job);
            queue.AddFirst(job);
        }
        else if (!queue.Contains(job))
        {
            queue.AddLast(job);
        }
        // One more than the cores, as each probe spends part of its time starting processes and waiting on pipes.
        if (activeWorkers <= Machine.Cores)
        {
            activeWorkers++;
            StartThread(Work);
        }
    }

    private void StartThread(Action work)
    {
        var thread = new Thread(work.Invoke) { IsBackground = true };
        workers.Add(thread);
        thread.Start();
    }

    private void Work()
    {
        while (true)
        {
            ProbeJob job;
            lock (jobs)
            {
                if (queue.First is null)
                {
                    activeWorkers--;
                    return;
                }
                job = queue.First.Value;
                job.IsStarted = true;
                queue.RemoveFirst();
            }
            try
            {
                job.Finish(Execute(job));
            }
            catch (KconfigException e)
            {
                job.Fail(e);
            }
        }
    }

    private ProbeAnswer Execute(ProbeJob job)
    {
        if (job.Key is not { } key)
            return runner.Run(job.Command);
        var (answer, mishap) = runner.RunWatched(job.Command, job.Probe);
        cache!.Journal.NoteMissed(job.Command);
        if (mishap is null)
            cache.Add(key, answer);
        else
            cache.Journal.NoteRefusal(job.Command, mishap);
        return answer;
    }

    // Lets running probes finish, so that they remove their scratch folders.
    private void Stop()
    {
        Thread[] threads;
        lock (jobs)
        {
            stopped = true;
            foreach (var job in queue)
                job.Fail(new KconfigException("shell-failed", "the probe was cancelled"));
            queue.Clear();
            threads = [.. workers];
            workers.Clear();
        }
        foreach (var thread in threads)
            thread.Join();
        readAhead?.Dispose();
    }
}
