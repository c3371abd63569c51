using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Presence;
using Kconfig.Hosting;
using Kconfig.Make;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Kbuild;

/// <summary>
/// Reads a Makefile for all configurations at once: every value is a list of words with their conditions, and both
/// arms of a conditional are taken. It runs no command.
/// </summary>
/// <param name="tree">Gives <c>CONFIG_</c> variables their meaning.</param>
/// <param name="files">The sources, from the top of the tree.</param>
/// <param name="conditions">Shared by all the Makefiles of a tree.</param>
/// <param name="given">Variables as if from the command line.</param>
/// <param name="parent">The Makefile whose exported variables this one sees.</param>
internal sealed partial class SymbolicMake(
    KconfigTree tree, DiskFileSystem files, Conditions conditions, Func<string, string?> given, SymbolicMake? parent)
{
    private const int MostDepth = 40;

    // The condition under which, and the place at which, the present statement is read.
    private Condition active = Condition.Always;
    private Location here;
    private int depth;

    public List<SymbolicRule> Rules { get; } = [];

    /// <summary>Something that might have added to any list could not be followed.</summary>
    public bool HasGaps { get; private set; }

    /// <summary>The start of the Makefile, once it is read.</summary>
    public Location? Origin { get; private set; }

    public bool Read(string path)
    {
        if (files.Read(path) is not { } bytes)
            return false;
        var file = new SourceFile(Paths.Normalize(path), bytes);
        Origin ??= new Location(file, 0);
        Execute(MakeParser.Parse(file), active);
        return true;
    }

    private void Execute(List<MakeStatement> statements, Condition condition)
    {
        if (condition == Condition.Never || depth > MostDepth)
            return;
        var outer = active;
        depth++;
        foreach (var statement in statements)
        {
            active = condition;
            here = statement.Location;
            Execute(statement);
        }
        depth--;
        active = outer;
    }

    private void Execute(MakeStatement statement)
    {
        switch (statement)
        {
            case MakeAssignment assignment:
                foreach (var (name, when) in NamesOf(assignment.Name))
                    Assign(name, assignment, conditions.And(active, when));
                break;
            case MakeConditional conditional:
                TakeBothArms(conditional);
                break;
            case MakeExport export:
                exported.UnionWith(Expand(export.Names).Select(word => word.Text));
                break;
            case MakeInclude include:
                Include(include);
                break;
            case MakeRule rule:
                AddRule(rule);
                break;
            case MakeExpansion expansion:
                Expand(expansion.Text);
                break;
        }
    }

    private void TakeBothArms(MakeConditional conditional)
    {
        var test = Test(conditional);
        var holds = conditional.IsNegated ? conditions.Not(test) : test;
        var fails = conditional.IsNegated ? test : conditions.Not(test);
        var outer = active;
        Execute(conditional.Then, conditions.And(outer, holds));
        Execute(conditional.Else, conditions.And(outer, fails));
    }

    private void AddRule(MakeRule rule)
    {
        var targets = conditions.Under(active, Expand(rule.Targets));
        var prerequisites = Expand(rule.Prerequisites);
        List<SubMake> subMakes = [.. rule.Recipe.SelectMany(SubMakes)];
        Rules.Add(new SymbolicRule(targets, prerequisites, subMakes));
    }

    private IEnumerable<SubMake> SubMakes(string line)
    {
        if (line.Split("$(build)=") is not [_, var call] || MakeText.Words(call) is not [var folders, var goals])
            return [];
        return from folder in Expand(folders)
               from goal in Expand(goals)
               where folder.IsKnown && goal.IsKnown
               select new SubMake(folder, goal);
    }

    // The variables that the left side of an assignment can stand for.
    private IEnumerable<Alternative> NamesOf(string name)
    {
        int dollar = name.IndexOf('$');
        if (dollar < 0)
            return [new(name, Condition.Always)];
        // Nearly every line of a Kbuild file has this one form, which needs none of the machinery.
        if (PlainSymbol(name.AsSpan(dollar)) is { } symbol)
        {
            string stem = name[..dollar];
            return
            [
                new(stem + "y", conditions.Is(symbol, Condition.Y)),
                new(stem + "m", conditions.Is(symbol, Condition.M)),
                new(stem, conditions.Is(symbol, Condition.N)),
            ];
        }
        return conditions.Alternatives(Expand(name)).Select(option => GuessHoles(option, name));
    }

    // `obj-$(call as-option,…)` is most likely obj-y or nothing.
    private Alternative GuessHoles(Alternative name, string written)
    {
        if (!Word.HasHole(name.Text))
            return name;
        var when = conditions.And(name.When, Conditions.Unknown(written));
        return new Alternative(name.Text.Replace(Word.Hole, "y"), when);
    }

    // The bool or tristate of `$(CONFIG_FOO)`, unless make has a variable of that name.
    private Symbol? PlainSymbol(ReadOnlySpan<char> reference)
    {
        if (reference is not ['$', '(', .. var inner, ')'] || !inner.StartsWith(BuildMap.Prefix))
            return null;
        string name = inner.ToString();
        if (tree.Find(name) is not { IsLogical: true } symbol)
            return null;
        return given(name) is null && !Defines(name) ? symbol : null;
    }

    private Condition Test(MakeConditional test) =>
        test.Right is null ? IsDefined(test.Left) : AreEqual(test.Left, test.Right);

    private Condition IsDefined(string names)
    {
        Condition HasValue(Alternative name) =>
            conditions.And(name.When, conditions.IsNotEmpty(Lookup(name.Text), names));

        var alternatives = conditions.Alternatives(Expand(names));
        return conditions.Any(alternatives.Select(HasValue));
    }

    private Condition AreEqual(string leftText, string rightText)
    {
        Condition Same(string[] texts) => texts.Any(Word.HasHole)
            ? Conditions.Unknown($"{leftText} = {rightText}")
            : Condition.Of(texts[0] == texts[1]);

        var left = Expand(leftText);
        var right = Expand(rightText);
        if (left.Count == 0 || right.Count == 0)
            return conditions.Not(conditions.IsNotEmpty([.. left, .. right], leftText + rightText));
        var pairs = conditions.Combinations([left, right]);
        return conditions.Any(pairs.Select(pair => conditions.And(pair.When, Same(pair.Texts))));
    }

    private void Include(MakeInclude include)
    {
        var outer = active;
        foreach (var word in Expand(include.Text))
        {
            string path = Paths.Normalize(word.Text);
            active = conditions.And(outer, word.When);
            HasGaps |= !word.IsKnown;
            if (word.IsKnown && active != Condition.Never && !IsSkipped(path))
                Read(path);
        }
        active = outer;
    }

    // The generated configuration is what is being left open, and the build system's own helpers only run commands.
    private static bool IsSkipped(string include) =>
        include.StartsWith("include/config", StringComparison.Ordinal)
        || include.StartsWith("scripts/", StringComparison.Ordinal);
}
