using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>One probe that is queued, running or answered.</summary>
internal sealed class ProbeJob(string command, Probe? probe, UInt128? key)
{
    private readonly object signal = new();

    public string Command => command;

    public Probe? Probe => probe;

    /// <summary>Its fingerprint, where its answer may be cached.</summary>
    public UInt128? Key => key;

    public bool IsStarted { get; set; }

    public ProbeAnswer? Answer { get; private set; }

    public KconfigException? Failure { get; private set; }

    /// <summary>For a probe that need not be run.</summary>
    public static ProbeJob Answered(string command, ProbeAnswer answer) =>
        new(command, probe: null, key: null) { Answer = answer, IsStarted = true };

    public void Finish(ProbeAnswer answer)
    {
        lock (signal)
        {
            Answer = answer;
            Monitor.PulseAll(signal);
        }
    }

    public void Fail(KconfigException failure)
    {
        lock (signal)
        {
            Failure = failure;
            Monitor.PulseAll(signal);
        }
    }

    /// <summary>False where it has neither finished nor failed in that time.</summary>
    public bool Wait(int milliseconds)
    {
        lock (signal)
            return Answer is not null || Failure is not null || Monitor.Wait(signal, milliseconds);
    }
}
