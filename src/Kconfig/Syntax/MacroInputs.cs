using Kconfig.Text;

namespace Kconfig.Syntax;

/// <summary>Something from outside the tree that went into an expansion.</summary>
internal abstract record MacroInput;

/// <summary>A command of <c>$(shell,…)</c>, as it was run.</summary>
internal sealed record CommandInput(string Command) : MacroInput;

/// <summary>A variable of the environment; its value is null where it is not set.</summary>
internal sealed record VariableInput(string Name, string? Value) : MacroInput;

/// <summary>The inputs of the latest expansions, until the parser asks for those of a token.</summary>
internal sealed class MacroInputs
{
    // No one asks for those of prompts and paths, so the oldest must go.
    private const int MostKept = 32;

    private readonly Queue<(Location At, MacroInput Input)> latest = [];
    private readonly Dictionary<string, MacroInput[]> ofVariables = [];

    public void Add(Location at, MacroInput input)
    {
        if (latest.Count == MostKept)
            latest.Dequeue();
        latest.Enqueue((at, input));
    }

    /// <summary>Keeps what went into an assignment, for each later use of the variable.</summary>
    public void Assign(string variable, Location at, bool appends)
    {
        var earlier = appends ? ofVariables[variable] : [];
        ofVariables[variable] = [.. earlier.Union(Take(at)).TakeLast(MostKept)];
    }

    public void AddThoseOf(string variable, Location at)
    {
        foreach (var input in ofVariables[variable])
            Add(at, input);
    }

    /// <summary>Those of the macros from <paramref name="start"/> on, in order. All are then forgotten.</summary>
    public MacroInput[] Take(Location start)
    {
        if (latest.Count == 0)
            return [];
        List<MacroInput> taken = [];
        while (latest.TryDequeue(out var next))
        {
            if (next.At.File == start.File && next.At.Offset >= start.Offset && !taken.Contains(next.Input))
                taken.Add(next.Input);
        }
        return [.. taken];
    }
}
