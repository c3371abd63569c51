namespace Kconfig.Workflows.Adopting;

public enum Verdict
{
    Identical,
    Different,

    /// <summary>The project's own tool gave no result, so there was nothing to compare.</summary>
    ToolFailed,
}

/// <summary>One configuration, as the project's own tool and kconf each made it.</summary>
public sealed class Trial
{
    internal Trial(string name, Verdict verdict)
    {
        Name = name;
        Verdict = verdict;
    }

    /// <summary>The goal or defconfig, or <c>random-N</c>.</summary>
    public string Name { get; }

    public Verdict Verdict { get; }

    /// <summary>The number of the first line that differs; 0 where one side gave no file.</summary>
    public int Line { get; internal init; }

    /// <summary>That line as the project's tool wrote it, null past the end; or how the tool failed.</summary>
    public string? Theirs { get; internal init; }

    /// <summary>That line as kconf wrote it, null past the end; or kconf's error.</summary>
    public string? Ours { get; internal init; }

    /// <summary>A switch of <c>kconf.json</c>, with the value under which the two would be identical.</summary>
    public (string Name, string Value)? Switch { get; internal init; }
}
