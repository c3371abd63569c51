using Kconfig.Analysis.Presence;
using Kconfig.Make;

namespace Kconfig.Analysis.Kbuild;

internal sealed partial class BuildMap
{
    // From a target to its sources. The Makefile's own rules are followed too, which is how a vDSO, a stub or the boot
    // code gets them.
    private sealed partial class Folder
    {
        private const int MostWays = 32;

        private readonly Dictionary<(string Target, Mode Mode), int> ways = [];
        private readonly HashSet<(string Target, Condition Listed, Condition When, Mode Mode)> followed = [];

        // The pattern rules on the way to the present target.
        private readonly HashSet<SymbolicRule> chain = [];

        private readonly List<RuleTarget> ruleTargets =
        [
            .. from rule in make.Rules
               from target in rule.Targets
               where target.IsKnown
               select new RuleTarget(Paths.Normalize(target.Text), target.When, rule),
        ];

        private void Need(string target, Reason reason)
        {
            string? source = SourceOf(target);
            if (source is not null)
                Add(source, reason);
            if (ruleTargets.Count == 0 || reason.Steps > MostDepth || reason.Word.When == Condition.Never)
                return;
            if (!followed.Add((target, reason.Word.When, reason.When, reason.Mode)))
                return;
            // Rules can lead to a target in exponentially many ways. Past a few, one unknown stands for all the rest.
            int count = ways.GetValueOrDefault((target, reason.Mode)) + 1;
            ways[(target, reason.Mode)] = count;
            if (count > MostWays)
                return;
            if (count == MostWays)
            {
                var otherWays = reason.Word with { When = Conditions.Unknown($"the rules that lead to {target}") };
                reason = reason with { Word = otherWays, When = visited };
            }
            FollowRules(target, hasSource: source is not null, reason);
        }

        // What Kbuild's own rules would compile to get the target.
        private string? SourceOf(string target)
        {
            if (target is not [.., '.', 'o' or 's'])
                return null;
            string stem = target[..^2];
            return Suffixes.Select(suffix => stem + suffix).FirstOrDefault(map.Exists);
        }

        private void FollowRules(string target, bool hasSource, Reason reason)
        {
            bool lacksSource = !hasSource && IsObject(target);
            // The C file may be generated.
            if (lacksSource)
                Need(target[..^1] + 'c', reason.OneStepOn());
            foreach (var match in ruleTargets)
            {
                if (MakeText.Stem(match.Pattern, target) is not { } stem || chain.Contains(match.Rule))
                    continue;
                if (IsPattern(match.Pattern) && (hasSource || match.Pattern == "%" || map.Exists(target)))
                    continue;
                NeedPrerequisites(match, stem, lacksSource, reason);
                RunSubMakes(match, target, reason);
            }
        }

        private void NeedPrerequisites(RuleTarget match, string stem, bool lacksSource, Reason reason)
        {
            var rule = match.Rule;
            // As in make, a pattern rule serves once in a chain, or it could invent names for ever.
            if (IsPattern(match.Pattern) || rule.Prerequisites.Exists(input => IsPattern(input.Text)))
                chain.Add(rule);
            var inputs = rule.Prerequisites.Where(input => input.IsKnown && !input.Text.Contains(':'));
            foreach (var (index, input) in inputs.Index())
            {
                string file = Paths.Normalize(input.Text.Replace("%", stem));
                var when = conditions.All([reason.Word.When, match.When, input.When]);
                var needed = reason with { Word = reason.Word with { When = when } };
                bool isCode = Paths.IsCompiled(file) || Paths.IsRust(file);
                bool isSource = index == 0 && lacksSource && isCode && map.Exists(file);
                if (isSource)
                    Add(file, needed);
                else
                    Need(file, needed.OneStepOn());
            }
            chain.Remove(rule);
        }

        private void RunSubMakes(RuleTarget match, string target, Reason reason)
        {
            foreach (var (folder, goal) in match.Rule.SubMakes)
            {
                var called = conditions.All([reason.When, reason.Word.When, match.When, folder.When, goal.When]);
                string innerPath = Paths.Normalize(folder.Text);
                string innerGoal = goal.Text == SymbolicRule.OwnTarget ? target : Paths.Normalize(goal.Text);
                if (map.Enter(innerPath, called, make, depth + 1) is { } inner)
                    new Folder(map, innerPath, inner, visited: called, builtIn: called, depth + 1).Make(innerGoal);
            }
        }

        private void Add(string file, Reason reason)
        {
            if (!map.files.TryGetValue(file, out var modes))
            {
                modes = [];
                map.files[file] = modes;
            }
            conditions.Widen(modes, reason.Mode, conditions.And(reason.When, reason.Word.When));
            map.listings.Add(new Listing(file, reason.Word.When, reason.Word.Origin));
        }

        /// <summary>One of the targets of a rule, which is a pattern or a plain name.</summary>
        private readonly record struct RuleTarget(string Pattern, Condition When, SymbolicRule Rule);

        /// <summary>Why a target is needed.</summary>
        /// <param name="Word">The word of a list that led to it, with this Makefile's part of the condition.</param>
        /// <param name="When">The rest of the condition: when that list counts.</param>
        /// <param name="Mode">How its sources are compiled.</param>
        /// <param name="Steps">How many rules lie between the word and the target.</param>
        private readonly record struct Reason(Word Word, Condition When, Mode Mode, int Steps = 0)
        {
            public Reason OneStepOn() => this with { Steps = Steps + 1 };
        }
    }
}
