using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Presence;
using Kconfig.Make;

namespace Kconfig.Analysis.Kbuild;

internal sealed partial class BuildMap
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
        [
            .. from rule in make.Rules
               from target in rule.Targets
               where target.IsKnown
               select (Paths.Normalize(target.Text), target.When, rule),
        ];

        private bool isUnderstood = !make.HasGaps;

        /// <summary>Builds one target, rather than the lists.</summary>
        public void Make(string goal)
        {
            map.Folders.TryAdd(path, false);
            if (make.Origin is { } origin)
                Need(goal, new Word(goal, Condition.Always, origin), visited, new Mode(false, map.phase), 0);
        }

        /// <summary>Builds what the lists name, here and in the folders below.</summary>
        public void Collect()
        {
            var builtIns = List("obj-y", "pbl-y", "obj-pbl-y", "lwl-y");
            var linked = Merge(builtIns.Select(FromTop)).ToDictionary(word => word.Text, word => word.When);
            Condition Linked(string target) => linked.GetValueOrDefault(target, Condition.Never);
            // What is in both lists is built in.
            var asModules = List("obj-m").ConvertAll(word => Narrowed(word, conditions.Not(Linked(FromTop(word).Text))));
            foreach (var word in builtIns.Where(word => !IsFolder(word)))
                Object(word, builtIn, isModule: false);
            foreach (var word in asModules.Where(word => !IsFolder(word)))
                Module(word);
            foreach (var word in List("lib-y", "lib-m", "extra-y", "always-y", "always-m", "head-y"))
                Need(Paths.Join(path, word.Text), word, visited, new Mode(false, map.phase), 0);
            bool hasOpenRules = make.Rules.Exists(rule => rule.Prerequisites.Exists(word => IsPattern(word.Text) || !word.IsKnown));
            isUnderstood &= !make.Defines("hostprogs") && !hasOpenRules;
            map.Folders[path] = map.Folders.GetValueOrDefault(path, true) && isUnderstood;

            var folders = builtIns.Concat(asModules).Where(IsFolder).Concat(List("subdir-y", "subdir-m"));
            foreach (var word in Merge(folders.Select(FromTop)).Where(word => word.Text != path))
                map.Descend(word, conditions.And(visited, word.When), conditions.And(builtIn, Linked(word.Text)), make, depth + 1);
        }

        private static bool IsFolder(Word word) => word.Text.EndsWith('/');

        private static bool IsObject(string file) => file.EndsWith(".o", StringComparison.Ordinal);

        private static bool IsPattern(string text) => text.Contains('%');

        private Word FromTop(Word word) => word with { Text = Paths.Join(path, word.Text) };

        private Word Narrowed(Word word, Condition condition) => word with { When = conditions.And(word.When, condition) };

        private List<Word> List(params string[] names)
        {
            if (!Array.Exists(names, make.Defines))
                return [];
            List<Word> words = [.. names.SelectMany(make.Value)];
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

        private void Module(Word word)
        {
            // A symbol is m only with modules on, but `obj-m` can also be written outright.
            bool impliesModules = word.When.Conjuncts.Any(part => part.Kind == ConditionKind.Values && part.Number == Condition.M);
            var modulesOn = map.Tree.Modules is { } modules ? conditions.Is(modules, Condition.Y) : Condition.Never;
            var when = impliesModules ? visited : conditions.And(visited, modulesOn);
            conditions.Widen(map.modules, Path.GetFileNameWithoutExtension(word.Text).Replace('-', '_'), conditions.And(when, word.When));
            Object(word, when, isModule: true);
        }

        // foo.o is made of the parts in foo-y and foo-objs if there are any, even ones that are off, and otherwise of foo.c.
        private void Object(Word word, Condition when, bool isModule)
        {
            string stem = IsObject(word.Text) ? word.Text[..^2] : word.Text;
            var parts = isModule ? List($"{stem}-objs", $"{stem}-y", $"{stem}-m") : List($"{stem}-objs", $"{stem}-y");
            var isComposite = IsComposite(stem, parts);
            var mode = new Mode(isModule, map.phase);
            foreach (var part in parts)
                Need(Paths.Join(path, part.Text), part with { When = conditions.And(word.When, part.When) }, when, mode, 0);
            if (isComposite != Condition.Always && (parts.Count == 0 || map.Exists(Paths.Join(path, stem + ".c"))))
                Need(Paths.Join(path, word.Text), Narrowed(word, conditions.Not(isComposite)), when, mode, 0);
        }

        private Condition IsComposite(string stem, List<Word> parts)
        {
            if (parts.Count == 0)
                return Condition.Never;
            if (parts.Exists(part => part.When == Condition.Always))
                return Condition.Always;
            var onOrOff = Merge(parts.Concat(make.Value($"{stem}-")));
            return conditions.Any(onOrOff.Select(part => part.When).OrderBy(when => when != Condition.Always));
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
            int count = ways.GetValueOrDefault((target, mode)) + 1;
            ways[(target, mode)] = count;
            if (count > MostWays)
                return;
            if (count == MostWays)
                (word, when) = (word with { When = Conditions.Unknown($"the rules that lead to {target}") }, visited);
            bool lacksSource = source is null && IsObject(target);
            if (lacksSource)
                Need(target[..^1] + 'c', word, when, mode, steps + 1);
            foreach (var (pattern, match, rule) in rules)
            {
                if (MakeText.Stem(pattern, target) is not { } stem || chain.Contains(rule))
                    continue;
                if (IsPattern(pattern) && (source is not null || pattern == "%" || map.Exists(target)))
                    continue;
                // As in make, a pattern rule serves once in a chain, or it could invent names for ever.
                if (IsPattern(pattern) || rule.Prerequisites.Exists(input => IsPattern(input.Text)))
                    chain.Add(rule);
                foreach (var (index, input) in rule.Prerequisites.Where(input => input.IsKnown && !input.Text.Contains(':')).Index())
                {
                    string file = Paths.Normalize(input.Text.Replace("%", stem));
                    var needed = word with { When = conditions.All([word.When, match, input.When]) };
                    if (index == 0 && lacksSource && Paths.IsCompiled(file) && map.Exists(file))
                        Add(file, needed, when, mode);
                    else
                        Need(file, needed, when, mode, steps + 1);
                }
                chain.Remove(rule);
                foreach (var (folder, goal) in rule.SubMakes)
                {
                    var called = conditions.All([when, word.When, match, folder.When, goal.When]);
                    SubMake(Paths.Normalize(folder.Text), goal.Text == SymbolicRule.OwnTarget ? target : Paths.Normalize(goal.Text), called);
                }
            }
        }

        private void SubMake(string folder, string goal, Condition called)
        {
            if (map.Enter(folder, called, make, depth + 1) is { } inner)
                new Folder(map, folder, inner, called, called, depth + 1).Make(goal);
        }

        private void Add(string file, Word word, Condition when, Mode mode)
        {
            if (!map.files.TryGetValue(file, out var modes))
                map.files[file] = modes = [];
            conditions.Widen(modes, mode, conditions.And(when, word.When));
            map.listings.Add(new Listing(file, word.When, word.Origin));
        }
    }
}
