using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis;

/// <summary>One statement in an explanation, with the statements that it rests on.</summary>
public sealed record Cause(string Text, Symbol? Symbol, Location? Location)
{
    public IReadOnlyList<Cause> Because { get; init; } = [];

    public override string ToString() => Location is { } at ? $"{Text} ({at})" : Text;
}
