using Kconfig.Hosting;
using Kconfig.Probes;

namespace Kconfig.Workflows.Authoring;

/// <summary>
/// Answers the commands of one load after another, running each once. Unsaved text may run only compiler probes: a
/// command that is half typed could do anything.
/// </summary>
/// <param name="host">Has the shell, unless the tree is not trusted.</param>
internal sealed class CommandMemory(Host? host) : IShell
{
    private readonly Dictionary<string, byte[]> outputs = [];
    private bool isSaved;

    /// <summary>The first command of this load that was not run.</summary>
    public string? Skipped { get; private set; }

    public void BeginLoad(bool ofSavedText)
    {
        isSaved = ofSavedText;
        Skipped = null;
    }

    public byte[] Run(string command)
    {
        if (outputs.TryGetValue(command, out byte[]? known))
            return known;
        if (host is not null && (isSaved || IsHarmless(command, host)))
            return outputs[command] = host.Run(command);
        Skipped ??= command;
        // Most commands answer y or n, and an empty answer would be a syntax error.
        return [(byte)'n'];
    }

    private static bool IsHarmless(string command, Host host) =>
        Builtins.Answer(command) is not null || Probe.Recognize(command, host.Variables) is not null;
}
