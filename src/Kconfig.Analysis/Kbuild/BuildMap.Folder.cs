using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Presence;

namespace Kconfig.Analysis.Kbuild;

internal sealed partial class BuildMap
{
    /// <summary>
    /// One visit to one Makefile. <c>obj-y</c> counts only while every folder above is built in; all else, whenever
    /// make comes here.
    /// </summary>
    private sealed partial class Folder(
        BuildMap map, string path, SymbolicMake make, Condition visited, Condition builtIn, int depth)
    {
        private readonly Conditions conditions = map.Conditions;
        private bool isUnderstood = !make.HasGaps;

        private Mode BuiltInMode => new(IsModule: false, map.phase);

        /// <summary>Builds one target, rather than the lists.</summary>
        public void Make(string goal)
        {
            map.Folders.TryAdd(path, false);
            if (make.Origin is { } origin)
                Need(goal, new Reason(new Word(goal, Condition.Always, origin), visited, BuiltInMode));
        }

        /// <summary>Builds what the lists name, here and in the folders below.</summary>
        public void Collect()
        {
            var builtIns = List("obj-y", "pbl-y", "obj-pbl-y", "lwl-y");
            var linked = Merge(builtIns.Select(FromTop)).ToDictionary(word => word.Text, word => word.When);
            Condition Linked(string target) => linked.GetValueOrDefault(target, Condition.Never);
            // What is in both lists is built in.
            Word UnlessLinked(Word word) => Narrowed(word, conditions.Not(Linked(FromTop(word).Text)));
            var asModules = List("obj-m").ConvertAll(UnlessLinked);

            foreach (var word in builtIns.Where(word => !IsFolder(word)))
                Object(word, builtIn, isModule: false);
            foreach (var word in asModules.Where(word => !IsFolder(word)))
                Module(word);
            foreach (var word in List("lib-y", "lib-m", "extra-y", "always-y", "always-m", "head-y"))
                Need(Paths.Join(path, word.Text), new Reason(word, visited, BuiltInMode));
            NoteWhetherUnderstood();

            var folders = builtIns.Concat(asModules).Where(IsFolder).Concat(List("subdir-y", "subdir-m"));
            foreach (var folder in Merge(folders.Select(FromTop)).Where(folder => folder.Text != path))
            {
                var visitedBelow = conditions.And(visited, folder.When);
                var builtInBelow = conditions.And(builtIn, Linked(folder.Text));
                map.Descend(folder, visitedBelow, builtInBelow, make, depth + 1);
            }
        }

        private static bool IsFolder(Word word) => word.Text.EndsWith('/');

        private static bool IsObject(string file) => file.EndsWith(".o", StringComparison.Ordinal);

        private static bool IsPattern(string text) => text.Contains('%');

        // A folder may be visited several times, and must be understood in each of them.
        private void NoteWhetherUnderstood()
        {
            static bool IsOpen(Word prerequisite) => IsPattern(prerequisite.Text) || !prerequisite.IsKnown;

            bool hasOpenRules = make.Rules.Exists(rule => rule.Prerequisites.Exists(IsOpen));
            isUnderstood &= !make.Defines("hostprogs") && !hasOpenRules;
            map.Folders[path] = map.Folders.GetValueOrDefault(path, true) && isUnderstood;
        }

        private Word FromTop(Word word) => word with { Text = Paths.Join(path, word.Text) };

        private Word Narrowed(Word word, Condition condition) =>
            word with { When = conditions.And(word.When, condition) };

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
            {
                if (merged.TryGetValue(word.Text, out var first))
                    merged[word.Text] = first with { When = conditions.Or(first.When, word.When) };
                else
                    merged[word.Text] = word;
            }
            return [.. merged.Values];
        }

        private void Module(Word word)
        {
            static bool AsksForM(Condition part) => part.Kind == ConditionKind.Values && part.Number == Condition.M;

            // A symbol is m only with modules on, but `obj-m` can also be written outright.
            bool impliesModules = word.When.Conjuncts.Any(AsksForM);
            var modulesOn = map.Tree.Modules is { } modules ? conditions.Is(modules, Condition.Y) : Condition.Never;
            var when = impliesModules ? visited : conditions.And(visited, modulesOn);
            string name = Path.GetFileNameWithoutExtension(word.Text).Replace('-', '_');
            conditions.Widen(map.modules, name, conditions.And(when, word.When));
            conditions.Widen(map.moduleSwitches, name, word.When);
            Object(word, when, isModule: true);
        }

        // foo.o is made of the parts in foo-y and foo-objs if there are any, even ones that are off, and otherwise of
        // foo.c.
        private void Object(Word word, Condition when, bool isModule)
        {
            string stem = IsObject(word.Text) ? word.Text[..^2] : word.Text;
            var parts = isModule ? List($"{stem}-objs", $"{stem}-y", $"{stem}-m") : List($"{stem}-objs", $"{stem}-y");
            var isComposite = IsComposite(stem, parts);
            var mode = new Mode(isModule, map.phase);
            foreach (var part in parts)
            {
                var listed = part with { When = conditions.And(word.When, part.When) };
                Need(Paths.Join(path, part.Text), new Reason(listed, when, mode));
            }
            if (isComposite == Condition.Always)
                return;
            if (parts.Count == 0 || map.Exists(Paths.Join(path, stem + ".c")))
            {
                var whole = Narrowed(word, conditions.Not(isComposite));
                Need(Paths.Join(path, word.Text), new Reason(whole, when, mode));
            }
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
    }
}
