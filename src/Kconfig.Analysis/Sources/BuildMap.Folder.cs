using Kconfig.Make;

namespace Kconfig.Analysis.Sources;

public sealed partial class BuildMap
{
    /// <summary>One visit to one Makefile. <c>obj-y</c> counts only while every folder above is built in; all else, whenever make comes here.</summary>
    private sealed class Folder(BuildMap map, string path, SymbolicMake make, Condition visited, Condition builtIn, int depth)
    {
        private const int MostWays = 32;

        private readonly Conditions conditions = map.Conditions;
        private readonly Dictionary<(string, Mode), int> ways = [];
        private readonly HashSet<SymbolicRule> chain = [];
        private readonly HashSet<(string, Condition, Condition, Mode)> followed = [];
        private readonly List<(string Pattern, Condition When, SymbolicRule Rule)> rules =
            [.. make.Rules.SelectMany(rule =>
                rule.Targets.Where(target => target.IsKnown).Select(target => (Paths.Normalize(target.Text), target.When, rule)))];

        private bool isUnderstood = !make.HasGaps;

        /// <summary>Builds one target, rather than the lists.</summary>
        public void Make(string goal)
        {
            map.Folders.TryAdd(path, false);
            if (make.Origin is { } origin)
                Need(goal, new Word(goal, Condition.Always, origin), visited, new Mode(false, map.phase), 0);
        }

        public void Collect()
        {
            var builtIns = List("obj-y", "pbl-y", "obj-pbl-y", "lwl-y");
            var modulesOn = map.Tree.Modules is { } modules ? conditions.Is(modules, Condition.Y) : Condition.Never;
            var linked = builtIns.GroupBy(word => Paths.Join(path, word.Text))
                .ToDictionary(same => same.Key, same => conditions.Any(same.Select(word => word.When)));
            Condition Linked(string target) => linked.GetValueOrDefault(target, Condition.Never);
            var asModules = List("obj-m")
                .ConvertAll(word => word with { When = conditions.And(word.When, conditions.Not(Linked(Paths.Join(path, word.Text)))) });
            foreach (var word in builtIns.Where(word => word.Text is not [.., '/']))
                Object(word, builtIn, isModule: false);
            foreach (var word in asModules.Where(word => word.Text is not [.., '/']))
            {
                // A symbol is m only with modules on, but `obj-m` can also be written outright.
                var when = word.When.Conjuncts.Any(part => part is { Kind: ConditionKind.Values } && part.Number == Condition.M)
                    ? visited
                    : conditions.And(visited, modulesOn);
                string name = Path.GetFileNameWithoutExtension(word.Text).Replace('-', '_');
                map.modules[name] = conditions.Or(map.modules.GetValueOrDefault(name, Condition.Never), conditions.And(when, word.When));
                Object(word, when, isModule: true);
            }
            foreach (var word in List("lib-y", "lib-m", "extra-y", "always-y", "always-m", "head-y"))
                Need(Paths.Join(path, word.Text), word, visited, new Mode(false, map.phase), 0);
            isUnderstood &= !make.Defines("hostprogs")
                && !make.Rules.Exists(rule => rule.Prerequisites.Exists(word => word.Text.Contains('%') || !word.IsKnown));
            map.Folders[path] = map.Folders.GetValueOrDefault(path, true) && isUnderstood;

            var folders = builtIns.Concat(asModules).Where(word => word.Text is [.., '/']).Concat(List("subdir-y", "subdir-m"));
            foreach (var word in Merge(folders.Select(word => word with { Text = Paths.Join(path, word.Text) })).Where(word => word.Text != path))
                map.Descend(word, conditions.And(visited, word.When), conditions.And(builtIn, Linked(word.Text)), make, depth + 1);
        }

        private List<Word> List(params string[] names)
        {
            if (!Array.Exists(names, make.Defines))
                return [];
            List<Word> words = [.. names.SelectMany(name => make[name])];
            isUnderstood &= words.TrueForAll(word => word.IsKnown);
            return Merge(words.Where(word => word.IsKnown));
        }

        private List<Word> Merge(IEnumerable<Word> words)
        {
            OrderedDictionary<string, Word> merged = [];
            foreach (var word in words)
                merged[word.Text] = merged.TryGetValue(word.Text, out var first) ? first with { When = conditions.Or(first.When, word.When) } : word;
            return [.. merged.Values];
        }

        // foo.o is made of the parts in foo-y and foo-objs if there are any, even ones that are off, and otherwise of foo.c.
        private void Object(Word word, Condition when, bool isModule)
        {
            string stem = word.Text.EndsWith(".o", StringComparison.Ordinal) ? word.Text[..^2] : word.Text;
            var parts = isModule ? List($"{stem}-objs", $"{stem}-y", $"{stem}-m") : List($"{stem}-objs", $"{stem}-y");
            var isComposite = parts.Exists(part => part.When == Condition.Always) ? Condition.Always
                : parts.Count == 0
                    ? Condition.Never
                    : conditions.Any(Merge(parts.Concat(make[$"{stem}-"])).Select(part => part.When).OrderBy(part => part != Condition.Always));
            var mode = new Mode(isModule, map.phase);
            foreach (var part in parts)
                Need(Paths.Join(path, part.Text), part with { When = conditions.And(word.When, part.When) }, when, mode, 0);
            if (isComposite != Condition.Always && (parts.Count == 0 || map.Exists(Paths.Join(path, stem + ".c"))))
                Need(Paths.Join(path, word.Text), word with { When = conditions.And(word.When, conditions.Not(isComposite)) }, when, mode, 0);
        }

        // Follows the Makefile's own rules too, which is how a vDSO, a stub or the boot code gets its sources.
        private void Need(string target, Word word, Condition when, Mode mode, int steps)
        {
            string? source = target is [.., '.', 'o' or 's'] ? Suffixes.Select(suffix => target[..^2] + suffix).FirstOrDefault(map.Exists) : null;
            if (source is not null)
                Add(source, word, when, mode);
            if (rules.Count == 0 || steps > MostDepth || word.When == Condition.Never || !followed.Add((target, word.When, when, mode)))
                return;
            // Rules can lead to a target in exponentially many ways. Past a few, one unknown stands for all the rest.
            int count = ways[(target, mode)] = ways.GetValueOrDefault((target, mode)) + 1;
            if (count > MostWays)
                return;
            if (count == MostWays)
                (word, when) = (word with { When = Conditions.Unknown($"the rules that lead to {target}") }, visited);
            if (source is null && target is [.., '.', 'o'])
                Need(target[..^1] + 'c', word, when, mode, steps + 1);
            foreach (var (pattern, match, rule) in rules)
            {
                if (MakeText.Stem(pattern, target) is not { } stem || (pattern.Contains('%') && (source is not null || pattern == "%" || map.Exists(target))))
                    continue;
                // As in make, a pattern rule serves once in a chain, or it could invent names for ever.
                if (chain.Contains(rule))
                    continue;
                if (pattern.Contains('%') || rule.Prerequisites.Exists(input => input.Text.Contains('%')))
                    chain.Add(rule);
                foreach (var (index, input) in rule.Prerequisites.Where(input => input.IsKnown && !input.Text.Contains(':')).Index())
                {
                    string file = Paths.Normalize(input.Text.Replace("%", stem));
                    var needed = word with { When = conditions.All([word.When, match, input.When]) };
                    if (index == 0 && source is null && target is [.., '.', 'o'] && Paths.IsCompiled(file) && map.Exists(file))
                        Add(file, needed, when, mode);
                    else
                        Need(file, needed, when, mode, steps + 1);
                }
                chain.Remove(rule);
                foreach (var (folder, goal) in rule.SubMakes)
                {
                    var called = conditions.All([when, word.When, match, folder.When, goal.When]);
                    if (map.Open(folder with { Text = Paths.Normalize(folder.Text) }, called, make, depth + 1) is { } sub)
                        new Folder(map, Paths.Normalize(folder.Text), sub, called, called, depth + 1)
                            .Make(goal.Text == SymbolicRule.OwnTarget ? target : Paths.Normalize(goal.Text));
                }
            }
        }

        private void Add(string file, Word word, Condition when, Mode mode)
        {
            if (!map.files.TryGetValue(file, out var modes))
                map.files[file] = modes = [];
            modes[mode] = conditions.Or(modes.GetValueOrDefault(mode, Condition.Never), conditions.And(when, word.When));
            map.listings.Add(new Listing(file, word.When, word.Origin));
        }
    }
}
