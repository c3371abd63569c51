using Kconfig.Evaluation;

namespace Kconfig.Workflows.Editing;

/// <summary>Every state that a configuration has been in, each with the name of the edit that led to it.</summary>
internal sealed class History(Configuration first)
{
    private readonly List<(Configuration State, string Edit)> states = [(first, "")];
    private int position;

    public Configuration Current => states[position].State;

    public void Record(Configuration state, string edit)
    {
        position++;
        states.RemoveRange(position, states.Count - position);
        states.Add((state, edit));
    }

    /// <summary>The edit that was taken back, or null at the start.</summary>
    public string? Undo()
    {
        if (position == 0)
            return null;
        position--;
        return states[position + 1].Edit;
    }

    /// <summary>The edit that was done again, or null at the end.</summary>
    public string? Redo()
    {
        if (position + 1 == states.Count)
            return null;
        position++;
        return states[position].Edit;
    }
}
