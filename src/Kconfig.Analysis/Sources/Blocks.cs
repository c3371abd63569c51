using Kconfig.Analysis.Presence;

namespace Kconfig.Analysis.Sources;

/// <summary>One arm of an <c>#if</c>.</summary>
/// <param name="Directive">The line that opens it.</param>
/// <param name="Parent">The arm in which the <c>#if</c> stands.</param>
/// <param name="Previous">The arm before it in the same <c>#if</c>.</param>
/// <param name="Taken">When this arm is the one chosen.</param>
/// <param name="Reached">That, and the same for every arm around it.</param>
internal sealed record Block(Directive Directive, Block? Parent, Block? Previous, Condition Taken, Condition Reached)
{
    /// <summary>The line of the directive that closes it.</summary>
    public int End { get; set; } = int.MaxValue;

    /// <summary>It holds an <c>#error</c>, and so is meant never to be compiled.</summary>
    public bool IsGuard { get; set; }
}

internal static class Blocks
{
    /// <summary>The arms of a file in order. They are the same ones whatever the mode.</summary>
    public static List<Block> Of(List<Directive> directives, Macros macros)
    {
        var conditions = macros.Conditions;
        List<Block> blocks = [];
        Stack<(Block Arm, Condition NoneSoFar)> open = [];

        // An arm is taken when its test holds, and none before it did.
        void Begin(Directive directive, Block? parent, Block? previous, Condition noneBefore)
        {
            var test = IfExpression.Parse(directive.Argument, macros);
            var taken = conditions.And(noneBefore, test);
            var reached = conditions.And(parent?.Reached ?? Condition.Always, taken);
            var arm = new Block(directive, parent, previous, taken, reached);
            blocks.Add(arm);
            open.Push((arm, conditions.And(noneBefore, conditions.Not(test))));
        }

        foreach (var directive in directives)
        {
            var current = open.Count > 0 ? open.Peek().Arm : null;
            switch (directive.Kind)
            {
                case DirectiveKind.If:
                    Begin(directive, parent: current, previous: null, Condition.Always);
                    break;
                case DirectiveKind.Elif or DirectiveKind.Else when current is not null:
                    current.End = directive.Line;
                    var noneBefore = open.Pop().NoneSoFar;
                    Begin(directive, current.Parent, previous: current, noneBefore);
                    break;
                case DirectiveKind.Endif when current is not null:
                    current.End = directive.Line;
                    open.Pop();
                    break;
                case DirectiveKind.Define or DirectiveKind.Undef:
                    bool defines = directive.Kind == DirectiveKind.Define;
                    macros.Redefine(directive.Argument, defines, current?.Reached ?? Condition.Always);
                    break;
                case DirectiveKind.Error:
                    current?.IsGuard = true;
                    break;
            }
        }
        return blocks;
    }

    /// <summary>
    /// When a line is reached, given that its file is compiled. A directive belongs to what is around it.
    /// </summary>
    public static Condition At(List<Block> blocks, int line)
    {
        bool Holds(Block block) => block.Directive.IsAttribute
            ? block.Directive.Line <= line && line <= block.End
            : block.Directive.Line < line && line < block.End;

        return blocks.FindLast(Holds)?.Reached ?? Condition.Always;
    }

    /// <summary>When a line that was put in after this one would be reached.</summary>
    public static Condition After(List<Block> blocks, int line) =>
        blocks.FindLast(block => block.Directive.Line <= line && line < block.End)?.Reached ?? Condition.Always;
}
