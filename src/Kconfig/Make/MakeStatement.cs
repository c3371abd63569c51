using Kconfig.Text;

namespace Kconfig.Make;

internal abstract record MakeStatement(Location Location);

/// <summary>
/// <paramref name="Operator"/> is <c>=</c>, <c>:=</c>, <c>+=</c>, <c>?=</c> or <c>!=</c>. Nothing is expanded yet.
/// </summary>
internal sealed record MakeAssignment(Location Location, string Name, string Operator, string Text, bool IsExported)
    : MakeStatement(Location)
{
    /// <summary>It beats the command line.</summary>
    public bool IsOverride { get; init; }
}

/// <summary>An assignment that holds for these targets and their prerequisites alone.</summary>
internal sealed record MakeTargetAssignment(Location Location, string Targets, MakeAssignment Assignment)
    : MakeStatement(Location);

internal sealed record MakeUndefine(Location Location, string Name, bool IsOverride) : MakeStatement(Location);

/// <summary>
/// <c>ifeq</c> and <c>ifneq</c>; or, where <paramref name="Right"/> is null, <c>ifdef</c> and <c>ifndef</c>.
/// </summary>
internal sealed record MakeConditional(Location Location, bool IsNegated, string Left, string? Right)
    : MakeStatement(Location)
{
    public List<MakeStatement> Then { get; } = [];

    public List<MakeStatement> Else { get; } = [];
}

internal sealed record MakeInclude(Location Location, string Text) : MakeStatement(Location)
{
    public bool IsOptional { get; init; }
}

/// <summary>With no names, it stands for every variable.</summary>
internal sealed record MakeExport(Location Location, string Names) : MakeStatement(Location);

internal sealed record MakeUnexport(Location Location, string Names) : MakeStatement(Location);

internal sealed record MakeRule(Location Location, string Targets, string Prerequisites) : MakeStatement(Location)
{
    /// <summary>The lines that start with a tab, from every branch of the conditionals among them.</summary>
    public List<string> Recipe { get; } = [];

    public bool HasDoubleColon { get; init; }
}

/// <summary>A line of the recipe of the rule before it, in its place among the conditionals.</summary>
internal sealed record MakeRecipeLine(Location Location, string Text) : MakeStatement(Location);

/// <summary>A line that is only a reference, such as <c>$(eval …)</c>.</summary>
internal sealed record MakeExpansion(Location Location, string Text) : MakeStatement(Location);
