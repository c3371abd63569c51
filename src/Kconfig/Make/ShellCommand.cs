namespace Kconfig.Make;

internal sealed record ShellList(List<ShellStep> Steps);

/// <summary><paramref name="Joint"/> stands before it: <c>;</c>, <c>&amp;&amp;</c>, <c>||</c> or <c>|</c>.</summary>
internal sealed record ShellStep(string Joint, ShellCommand Command, bool IsNegated);

/// <summary>The file to which standard output goes.</summary>
internal sealed record ShellOutput(string Path, bool Appends);

internal abstract record ShellCommand
{
    public ShellOutput? Output { get; init; }
}

/// <summary>Assignments, a program and its arguments, as they are written.</summary>
internal sealed record ShellSimple(List<string> Words) : ShellCommand;

internal sealed record ShellGroup(ShellList Body, bool IsSubshell) : ShellCommand;

internal sealed record ShellIf(List<(ShellList Test, ShellList Body)> Branches, ShellList Else) : ShellCommand;

internal sealed record ShellFor(string Name, List<string> Words, ShellList Body) : ShellCommand;

internal sealed record ShellFunction(ShellCommand Body) : ShellCommand;

/// <summary><c>while</c> or <c>case</c>, any of whose parts may or may not run.</summary>
internal sealed record ShellUnsure(List<ShellList> Parts) : ShellCommand;
