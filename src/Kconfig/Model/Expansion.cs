using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Model;

/// <summary>
/// An operand that a probe or a variable supplied, named as it is written. It stands only in the expressions of
/// <see cref="WrittenExpressions"/>, which are for wording and are never evaluated.
/// </summary>
internal sealed class Expansion(string written, Symbol value, Location place, MacroInput[] inputs)
    : Symbol(WrittenExpressions.NoId, written)
{
    /// <summary>What it came to.</summary>
    public Symbol Value => value;

    public Location Place => place;

    /// <summary>The command that gave the answer, which is the last; null where variables alone did.</summary>
    public string? Command => inputs.OfType<CommandInput>().LastOrDefault()?.Command;

    public IEnumerable<VariableInput> Variables => inputs.OfType<VariableInput>();
}
