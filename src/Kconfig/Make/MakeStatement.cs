using Kconfig.Text;

namespace Kconfig.Make;

internal abstract record MakeStatement(Location Location);

/// <summary>
/// <paramref name="Operator"/> is <c>=</c>, <c>:=</c>, <c>+=</c>, <c>?=</c> or <c>!=</c>. Nothing is expanded yet.
/// </summary>
internal sealed record MakeAssignment(Location Location, string Name, string Operator, string Text, bool IsExported)
    : MakeStatement(Location);

/// <summary>
/// <c>ifeq</c> and <c>ifneq</c>; or, where <paramref name="Right"/> is null, <c>ifdef</c> and <c>ifndef</c>.
/// </summary>
internal sealed record MakeConditional(Location Location, bool IsNegated, string Left, string? Right)
    : MakeStatement(Location)
{
    public List<MakeStatement> Then { get; } = [];

    public List<MakeStatement> Else { get; } = [];
}

internal sealed record MakeInclude(Location Location, string Text) : MakeStatement(Location);

internal sealed record MakeExport(Location Location, string Names) : MakeStatement(Location);

internal sealed record MakeRule(Location Location, string Targets, string Prerequisites) : MakeStatement(Location)
{
    public List<string> Recipe { get; } = [];
}

/// <summary>A line that is only a reference, such as <c>$(eval …)</c>.</summary>
internal sealed record MakeExpansion(Location Location, string Text) : MakeStatement(Location);
