using Kconfig.Text;

namespace Kconfig.Make;

// Rules. Their targets are expanded only where they could be the one that is sought.
internal sealed partial class MakeVariables
{
    private readonly List<RuleLine> ruleLines = [];

    /// <summary>The rules, unexpanded, that name this target outright.</summary>
    public List<MakeRule> RulesFor(string target) =>
    [
        .. from line in ruleLines.ToArray()
           let rule = line.Statement as MakeRule
           where rule is not null && MakeText.Words(rule.Targets).Contains(target) && IsActive(line.Guard)
           select rule,
    ];

    /// <summary>The targets that are written out and hold a text, under any conditional.</summary>
    public IEnumerable<string> TargetsWith(string part) => ruleLines
        .Select(line => line.Statement)
        .OfType<MakeRule>()
        .SelectMany(rule => MakeText.UnexpandedWords(rule.Targets))
        .Where(target => target.Contains(part) && !target.AsSpan().ContainsAny('$', '%'))
        .Distinct();

    /// <summary>The outermost conditional that keeps make from reading a rule for this target.</summary>
    public Location? ConditionAgainst(string target)
    {
        bool Names(RuleLine line) => line.Statement is MakeRule rule && MakeText.Words(rule.Targets).Contains(target);

        Location? against = null;
        for (var guard = ruleLines.Find(Names)?.Guard; guard is not null; guard = guard.Outer)
            against = IsActive(guard) ? against : guard.Test.Conditional.Location;
        return against;
    }

    /// <summary>The text of an assignment or a recipe line that make reads, and that holds these characters.</summary>
    public (string Text, Location Location)? LineWith(string part)
    {
        var entries = byName.Values.SelectMany(each => each).Concat(forTargets.Select(each => each.Entry));
        var assigned = entries.Select(entry => (entry.Text, entry.Statement.Location, entry.Guard));
        var recipes =
            from line in ruleLines
            where line.Statement is MakeRecipeLine
            select (((MakeRecipeLine)line.Statement).Text, line.Statement.Location, line.Guard);
        var candidates = assigned.Concat(recipes).Where(line => line.Text.Contains(part)).ToList();
        var (text, at, _) = candidates.Find(line => IsActive(line.Guard));
        return text is null ? null : (text, at);
    }

    /// <summary>The target of the first recipe that make reads and that holds these characters.</summary>
    public string? TargetOfRecipeWith(string part)
    {
        int index = ruleLines.FindIndex(line =>
            line.Statement is MakeRecipeLine recipe && recipe.Text.Contains(part) && IsActive(line.Guard));
        if (index < 0 || ruleLines.FindLastIndex(index, line => line.Statement is MakeRule) is not (>= 0 and var rule))
            return null;
        string targets = Expand(((MakeRule)ruleLines[rule].Statement).Targets, ruleLines[rule].Scope);
        return MakeText.Words(targets).FirstOrDefault();
    }

    /// <summary>make drops a leading <c>./</c> from the names in rules.</summary>
    public static string Plain(string target)
    {
        while (target is ['.', '/', _, ..])
            target = target[2..].TrimStart('/');
        return target;
    }

    /// <summary>Every rule that names a target or has a pattern for it, in order.</summary>
    public List<MatchedRule> Match(string target)
    {
        List<MatchedRule> matches = [];
        string file = Path.GetFileName(target);
        bool MayBe(string word) => MakeText.MayExpandTo(Plain(word), target) || MakeText.MayExpandTo(word, file);

        for (int i = 0; i < ruleLines.Count; i++)
        {
            var line = ruleLines[i];
            if (line.Statement is not MakeRule rule || IsKnownToBeOff(line.Guard))
                continue;
            line.Targets ??=
                [.. MakeText.UnexpandedWords(rule.Targets).Select(word => new LazyWords(word, line.Scope))];
            var candidates = Array.FindAll(line.Targets, word => MayBe(word.Text));
            if (candidates.Length == 0 || !IsActive(line.Guard))
                continue;
            location = rule.Location;
            var patterns = candidates.SelectMany(WordsOf).Select(Plain);
            if (patterns.Select(pattern => Match(i, pattern, target)).FirstOrDefault(m => m is not null) is { } match)
                matches.Add(match);
        }
        return matches;
    }

    /// <summary>One line of a recipe, expanded.</summary>
    public string Expand(MakeRecipeLine line, RecipeSetting setting)
    {
        location = line.Location;
        return Expand(line.Text, ScopeOf(setting));
    }

    /// <summary>The value that the commands of a recipe find in their environment.</summary>
    public string? Exported(string name, RecipeSetting setting) => Exported(name, ScopeOf(setting));

    private static Scope ScopeOf(RecipeSetting setting)
    {
        string all = string.Join(' ', setting.Prerequisites.Distinct());
        (string Name, string Value)[] automatic =
        [
            ("@", setting.Targets[^1]),
            ("<", setting.Prerequisites is [var first, ..] ? first : ""),
            ("*", setting.Stem),
            ("^", all),
            ("+", all),
            ("?", all),
        ];
        Local? locals = null;
        foreach (var (name, value) in automatic)
        {
            locals = new Local(name, value, locals);
            locals = new Local($"{name}D", MakeText.Apply("dir", [value])!.TrimEnd('/'), locals);
            locals = new Local($"{name}F", MakeText.Apply("notdir", [value])!, locals);
        }
        return new Scope(End, locals, setting.Targets);
    }

    private static bool IsKnownToBeOff(Guard? guard)
    {
        for (; guard is not null; guard = guard.Outer)
        {
            if (guard.Test.Value is { Unknown: null } known && known.Value != guard.Wanted)
                return true;
        }
        return false;
    }

    private MatchedRule? Match(int index, string pattern, string target)
    {
        bool isPattern = pattern.Contains('%');
        // A pattern without a slash is for the file's own name, in any folder.
        string folder = isPattern && !pattern.Contains('/') ? target[..(target.LastIndexOf('/') + 1)] : "";
        if (MakeText.Stem(pattern, target[folder.Length..]) is not { } stem || (isPattern && stem.Length == 0))
            return null;
        var rule = (MakeRule)ruleLines[index].Statement;
        string listed = Expand(rule.Prerequisites, ruleLines[index].Scope);
        if (listed.Split(':', 2) is [var staticPattern, var rest])
        {
            stem = MakeText.Stem(Plain(staticPattern.Trim()), target) ?? "";
            listed = rest;
        }
        string[] words = MakeText.Words(listed.Replace('|', ' '));
        string Filled(string word) => Plain(word.Contains('%') ? folder + string.Join(stem, word.Split('%', 2)) : word);

        return new MatchedRule(rule, pattern, folder + stem, [.. words.Select(Filled)], RecipeAfter(index))
        {
            Sources = [.. words.Where(word => word.Contains('%')).Select(Filled)],
        };
    }

    // A recipe belongs to the last rule that make reads before it, which conditionals decide.
    private List<MakeRecipeLine> RecipeAfter(int index)
    {
        List<MakeRecipeLine> recipe = [];
        for (int i = index + 1; i < ruleLines.Count; i++)
        {
            var next = ruleLines[i];
            if (next.Statement is MakeRecipeLine line)
            {
                if (IsActive(next.Guard))
                    recipe.Add(line);
            }
            else if (!IsOtherBranch(ruleLines[index].Guard, next.Guard))
            {
                break;
            }
        }
        return recipe;
    }

    private static bool IsOtherBranch(Guard? one, Guard? other) =>
        one is not null && other is not null && ReferenceEquals(one.Test, other.Test) && one.Wanted != other.Wanted;

    // A rule, or a line of its recipe.
    private sealed record RuleLine(MakeStatement Statement, Scope Scope, Guard? Guard)
    {
        public LazyWords[]? Targets { get; set; }
    }
}

/// <summary>A rule as it applies to one target.</summary>
internal sealed record MatchedRule(
    MakeRule Rule, string Pattern, string Stem, string[] Prerequisites, List<MakeRecipeLine> Recipe)
{
    public bool IsPattern => Pattern.Contains('%');

    /// <summary>The prerequisites that are named after the stem.</summary>
    public string[] Sources { get; init; } = [];
}

/// <summary>What a recipe is run for. The last of the targets is its own, and the others need that one.</summary>
internal sealed record RecipeSetting(IReadOnlyList<string> Targets, IReadOnlyList<string> Prerequisites, string Stem);
