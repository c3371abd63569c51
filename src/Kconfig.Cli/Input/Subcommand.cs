using System.CommandLine;
using Kconfig.Cli.Output;

namespace Kconfig.Cli.Input;

/// <summary>One command of <c>kconf</c>: its help, what it takes, and what it does.</summary>
internal sealed record Subcommand(string Name, string Description)
{
    public required string[] Examples { get; init; }

    /// <summary>Its arguments and options, in the order of its help.</summary>
    public System.CommandLine.Symbol[] Inputs { get; init; } = [];

    /// <summary>Its words may have the form <c>NAME=VALUE</c>, which elsewhere is a variable.</summary>
    public bool TakesAssignments { get; init; }

    /// <inheritdoc cref="UserTerminal.ReservesOutput"/>
    public bool ReservesOutput { get; init; }

    /// <summary>Returns the exit status.</summary>
    public required Func<Settings, ParseResult, int> Run { get; init; }
}
