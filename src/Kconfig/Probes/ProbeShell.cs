using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>
/// A shell that gives the same answers as <see cref="ProcessShell"/>, sooner. A <see cref="Probe"/> is run once, perhaps ahead of time
/// on another core, or recalled from the cache. Any other command runs in its turn, every time.
/// </summary>
internal sealed class ProbeShell : IShell, IDisposable
{
    private readonly string folder;
    private readonly IReadOnlyDictionary<string, string> variables;
    private readonly ProbeCache? cache;
    private readonly Action<ReadOnlySpan<byte>> writeErrors;
    private readonly ProcessShell shell;
    private readonly Dictionary<string, Job?> jobs = [];
    private readonly LinkedList<Job> queue = [];
    private readonly List<Thread> workers = [];
    private readonly Lazy<bool> canWriteScratch;
    private Fingerprinter fingerprints;
    private ReadAhead? readAhead;
    private int activeWorkers;
    private bool stopped;

    public ProbeShell(string folder, IReadOnlyDictionary<string, string> variables, ProbeCache? cache, Action<ReadOnlySpan<byte>> writeErrors)
    {
        (this.folder, this.variables, this.cache, this.writeErrors) = (folder, variables, cache, writeErrors);
        shell = CNumber.Parse(variables.GetValueOrDefault("KCONF_SHELL_TIMEOUT"), 10) is { IsWhole: true, Saturated: > 0 and < int.MaxValue and var seconds }
            ? new ProcessShell(folder, variables) { Timeout = TimeSpan.FromSeconds(seconds) }
            : new ProcessShell(folder, variables);
        fingerprints = new Fingerprinter(folder, variables, Ask);
        canWriteScratch = new(() => HasRoom(folder) && HasRoom(variables.GetValueOrDefault("TMPDIR", "/tmp")));
    }

    /// <summary>Sends a <see cref="Scout"/> through the tree, the first time only. Returns the host with which to load it.</summary>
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
            fingerprints = new Fingerprinter(folder, variables, Ask);
            return shell.Run(command);
        }
        job.Wait(Timeout.Infinite);
        var answer = job.Answer ?? throw job.Failure!;
        if (answer.Errors.Length > 0)
            writeErrors(answer.Errors);
        return answer.Output;
    }

    public void Dispose() => Stop();

    /// <summary>Starts a probe unless it is known or under way. Null for any other command, and for the scout once it should stop.</summary>
    public Job? Submit(string command, bool urgent)
    {
        Job? job;
        lock (jobs)
        {
            if (stopped && !urgent)
                return null;
            if (!jobs.TryGetValue(command, out job))
                jobs[command] = job = Create(command);
            if (job is null || job.IsStarted)
                return job;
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
        return job;
    }

    public bool IsStopped => Volatile.Read(ref stopped);

    private Job? Create(string command)
    {
        if (Builtins.Answer(command) is { } known)
            return new Job(command, null) { Answer = new ProbeAnswer(RawText.Encode(known), []), IsStarted = true };
        if (Probe.Recognize(command, variables) is not { } probe)
            return null;
        var job = new Job(command, cache is null ? null : fingerprints.Of(command, probe));
        if (job.Key is { } key && cache!.Find(key) is { } answer)
            (job.Answer, job.IsStarted) = (answer, true);
        return job;
    }

    private void StartThread(Action work)
    {
        workers.Add(new Thread(work.Invoke) { IsBackground = true });
        workers[^1].Start();
    }

    private void Work()
    {
        while (true)
        {
            Job job;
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
                job.Finish(Execute(job.Command, job.Key), null);
            }
            catch (KconfigException e)
            {
                job.Finish(null, e);
            }
        }
    }

    private ProbeAnswer Execute(string command, UInt128? key)
    {
        using var scratch = ScratchFolder.For(command, folder);
        var (output, errors, wasKilled) = shell.Capture(scratch?.Command ?? command);
        var answer = new ProbeAnswer(output, errors);
        // A probe that was killed, or had nowhere to write, says "n" about the moment and not about the compiler.
        if (key is not null && !wasKilled && canWriteScratch.Value)
            cache!.Add(key.Value, answer);
        return answer;
    }

    private string Ask(string query, UInt128 key) => RawText.Decode((cache!.Find(key) ?? Execute(query, key)).Output);

    // Lets running probes finish, so that they remove their scratch folders.
    private void Stop()
    {
        Thread[] threads;
        lock (jobs)
        {
            stopped = true;
            foreach (var job in queue)
                job.Finish(null, new KconfigException("shell-failed", "the probe was cancelled"));
            queue.Clear();
            threads = [.. workers];
            workers.Clear();
        }
        Array.ForEach(threads, thread => thread.Join());
        readAhead?.Dispose();
    }

    private static bool HasRoom(string directory)
    {
        try
        {
            string path = Path.Combine(directory, $".tmp_kconf{Machine.UniqueName}");
            using var file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose, preallocationSize: 4 << 20);
            return true;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    internal sealed class Job(string command, UInt128? key)
    {
        private readonly object signal = new();

        public string Command => command;

        public UInt128? Key => key;

        public bool IsStarted { get; set; }

        public ProbeAnswer? Answer { get; set; }

        public KconfigException? Failure { get; private set; }

        public void Finish(ProbeAnswer? answer, KconfigException? failure)
        {
            lock (signal)
            {
                (Answer, Failure) = (answer, failure);
                Monitor.PulseAll(signal);
            }
        }

        public bool Wait(int milliseconds)
        {
            lock (signal)
                return Answer is not null || Failure is not null || Monitor.Wait(signal, milliseconds);
        }
    }
}
