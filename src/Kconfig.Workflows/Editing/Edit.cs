using Kconfig.Analysis;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Workflows.Editing;

/// <summary>One step of an <see cref="EditingSession"/>, forwards or back, and what followed from it.</summary>
public sealed class Edit
{
    internal Edit(string name, Symbol? subject)
    {
        Name = name;
        Subject = subject;
    }

    /// <summary>What was done, or undone, such as <c>USB=y</c> or <c>load board.config</c>.</summary>
    public string Name { get; }

    /// <summary>The symbol that the user changed. Null for loading, restoring, undoing and redoing.</summary>
    public Symbol? Subject { get; }

    /// <summary>Every other value that changed, in the order of the definitions.</summary>
    public IReadOnlyList<Change> Followed { get; internal init; } = [];

    /// <summary>A warning for each of those that a <c>select</c> now forces past its dependencies.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; internal init; } = [];
}
