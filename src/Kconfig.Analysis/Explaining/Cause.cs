using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Analysis;

/// <summary>One statement in an explanation, with the statements that it rests on.</summary>
public sealed record Cause(string Text, Symbol? Symbol, Location? Location)
{
    public IReadOnlyList<Cause> Because { get; init; } = [];

    /// <summary>The probe or variable that this is about, if it is about one.</summary>
    internal Expansion? Expansion { get; private init; }

    public override string ToString() => Location is { } at ? $"{Text} ({at})" : Text;

    internal static Cause Of(Expansion expansion)
    {
        string source = expansion.Command is null
            ? $", as {Wording.List(expansion.Variables.Select(Describe))}"
            : " with this toolchain";
        return new($"{expansion} is {expansion.Value}{source}", null, expansion.Place) { Expansion = expansion };
    }

    private static string Describe(VariableInput variable) =>
        $"the variable {variable.Name} is " + (variable.Value is { } value ? $"\"{value}\"" : "not set");
}
