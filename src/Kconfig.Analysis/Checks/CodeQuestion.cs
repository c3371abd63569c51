using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Presence;
using Kconfig.Analysis.Sources;

namespace Kconfig.Analysis.Checks;

/// <summary>Whether a file or block can be compiled, or a block left out.</summary>
/// <param name="Finding">
/// Stands if <paramref name="Goal"/> can never hold, though the goal of <paramref name="Around"/> can.
/// </param>
/// <param name="Goal">The whole condition, from the top Makefile down.</param>
/// <param name="Own">What the directive adds to its surroundings.</param>
/// <param name="Around">Whether the surroundings are compiled; null where that is not asked.</param>
/// <param name="Block">Null for a whole file.</param>
internal sealed record CodeQuestion(
    Finding Finding, Condition Goal, Condition Own, CodeQuestion? Around = null, Block? Block = null)
{
    /// <summary>The condition whose symbols the finding is about.</summary>
    public Condition Subject => Block is null ? Goal : Own;

    /// <summary>What the Makefiles and the outer blocks demand.</summary>
    public Condition Surroundings => Block is null ? Goal : Around?.Goal ?? Condition.Always;

    /// <summary>Not so for <c>#if 0</c> and its kin, which are deliberate.</summary>
    public bool IsAboutConfiguration
    {
        get
        {
            if (Block is null)
                return true;
            var tests = TestsUpTo(Block);
            return tests.Any(NamesConfiguration) && !tests.Any(IsSwitchedByHand);
        }
    }

    private static IEnumerable<string> TestsUpTo(Block last)
    {
        for (var arm = last; arm is not null; arm = arm.Previous)
        {
            if (arm.Directive.Kind != DirectiveKind.Else)
                yield return arm.Directive.Argument;
        }
    }

    private static bool NamesConfiguration(string test) => test.Contains(BuildMap.Prefix) || test.Contains("MODULE");

    // As in `#if 0`, `#if 0 && FOO` and `#if FOO || 1`.
    private static bool IsSwitchedByHand(string test) =>
        test.Replace(" ", "") is "0" or "1" or ['0', '&', ..] or ['1', '|', ..] or [.., '&', '0'] or [.., '|', '1'];
}
