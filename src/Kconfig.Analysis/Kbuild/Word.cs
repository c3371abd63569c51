using Kconfig.Analysis.Presence;
using Kconfig.Text;

namespace Kconfig.Analysis.Kbuild;

/// <summary>A word of a Makefile's value, which is there only under a condition.</summary>
internal readonly record struct Word(string Text, Condition When, Location Origin)
{
    /// <summary>Stands in a word for what could not be worked out, such as the output of a command.</summary>
    public const string Hole = "\u0001";

    public bool IsKnown => !HasHole(Text);

    public static bool HasHole(string text) => text.Contains(Hole[0]);
}
