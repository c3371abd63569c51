using Kconfig.Text;

namespace Kconfig.Make;

// Reading notes each line with its time and the conditionals around it. Only `include` and `$(eval)` act at once.
internal sealed partial class MakeVariables
{
    // What compilers write about headers: thousands of files in a built tree, and no variables.
    private static readonly string[] DependencyFiles = [".d", ".d2", ".dep", ".cmd"];

    private readonly Dictionary<string, List<Entry>> byName = [];

    // Those whose names hold references, such as `CFLAGS_$(ARCH)`.
    private readonly List<Entry> computed = [];
    private readonly List<(Entry Entry, LazyWords Targets)> forTargets = [];
    private readonly List<(Guard? Guard, bool IsOn)> exportsOfAll = [];
    private readonly List<MissingInclude> missing = [];

    // Counts statements, so that each has a time.
    private int clock;
    private int files;
    private int nesting;
    private bool hasEvalInVariable;

    /// <summary>The included files that are not there. make tries to build them before any goal.</summary>
    public IReadOnlyList<MissingInclude> Missing => missing;

    /// <summary>Why the lines that were read may not be those that make reads.</summary>
    public Diagnostic? Unknown { get; private set; }

    private bool ExportsAll => exportsOfAll.FindLast(each => IsActive(each.Guard)).IsOn;

    /// <summary>Reads a Makefile as if it were included after those read so far. False where there is none.</summary>
    public bool Read(string path)
    {
        var (exists, unknown) = context.Watch(() => Read(path, guard: null));
        Unknown ??= unknown;
        return exists;
    }

    private bool Read(string path, Guard? guard)
    {
        if (context.Parse(PathOf(path)) is not { } statements)
            return false;
        files++;
        if (statements is [var first, ..])
        {
            string text = path.Replace("$", "$$");
            Record([new MakeAssignment(first.Location, "MAKEFILE_LIST", "+=", text, IsExported: false)], guard, null);
        }
        RecordNested(statements, guard, locals: null);
        return true;
    }

    private string PathOf(string path) => MakeContext.Resolve(start.Folder, path);

    private void RecordNested(List<MakeStatement> statements, Guard? guard, Local? locals)
    {
        if (files > Limits.Includes || nesting >= Limits.SourceDepth || DeepRecursion.StackIsLow)
        {
            throw Failure(
                $"it includes more than {Limits.Includes} files, or nests them more than {Limits.SourceDepth} deep");
        }
        nesting++;
        Record(statements, guard, locals);
        nesting--;
    }

    private void Record(List<MakeStatement> statements, Guard? guard, Local? locals)
    {
        foreach (var statement in statements)
        {
            clock++;
            location = statement.Location;
            Record(statement, guard, new Scope(clock, locals));
        }
    }

    private void Record(MakeStatement statement, Guard? guard, Scope scope)
    {
        switch (statement)
        {
            case MakeAssignment assignment:
                RecordAssignment(assignment, guard, scope);
                break;
            case MakeTargetAssignment specific:
                forTargets.Add((new Entry(specific.Assignment, scope, guard), new LazyWords(specific.Targets, scope)));
                break;
            case MakeUndefine undefine:
                var removal = new MakeAssignment(statement.Location, undefine.Name, Entry.Undefine, "", false);
                Add(new Entry(removal with { IsOverride = undefine.IsOverride }, scope, guard));
                break;
            case MakeConditional conditional:
                var test = new Test(conditional, scope);
                Record(conditional.Then, new Guard(guard, test, Wanted: true), scope.Locals);
                Record(conditional.Else, new Guard(guard, test, Wanted: false), scope.Locals);
                break;
            case MakeExport export:
                RecordDirective(statement.Location, export.Names, exports: true, guard, scope);
                break;
            case MakeUnexport unexport:
                RecordDirective(statement.Location, unexport.Names, exports: false, guard, scope);
                break;
            case MakeRule { Targets: ".EXPORT_ALL_VARIABLES" }:
                exportsOfAll.Add((guard, IsOn: true));
                break;
            case MakeRule or MakeRecipeLine:
                ruleLines.Add(new RuleLine(statement, scope, guard));
                break;
            case MakeInclude include when start.ReadsIncludes && IsActive(guard):
                Include(include, guard, scope);
                break;
            case MakeExpansion expansion when MayEval(expansion.Text) && IsActive(guard):
                location = statement.Location;
                Expand(expansion.Text, scope with { Time = End });
                break;
        }
    }

    private void RecordAssignment(MakeAssignment assignment, Guard? guard, Scope scope)
    {
        var entry = new Entry(assignment, scope, guard);
        if (assignment.Operator != ":=")
        {
            hasEvalInVariable |= HasEval(assignment.Text);
        }
        else if (MayEval(assignment.Text) && IsActive(guard))
        {
            var value = Remember(() => ExpandAssigned(entry, scope with { Time = End }));
            clock++;
            entry = new Entry(assignment, scope with { Time = clock }, guard) { Value = value };
        }
        Add(entry);
    }

    private void RecordDirective(Location at, string names, bool exports, Guard? guard, Scope scope)
    {
        if (string.IsNullOrWhiteSpace(names))
            exportsOfAll.Add((guard, exports));
        foreach (string name in MakeText.UnexpandedWords(names))
            Add(new Entry(new MakeAssignment(at, name, Entry.Directive, "", exports), scope, guard));
    }

    private void Add(Entry entry)
    {
        string name = entry.Statement.Name;
        if (name.Contains('$'))
            computed.Add(entry);
        else if (byName.TryGetValue(name, out var entries))
            entries.Add(entry);
        else
            byName[name] = [entry];
    }

    private void Include(MakeInclude include, Guard? guard, Scope scope)
    {
        location = include.Location;
        foreach (string word in MakeText.Words(Expand(include.Text, scope)))
        {
            if (DependencyFiles.Contains(Path.GetExtension(word)))
                continue;
            foreach (string path in Hosting.Glob.IsPattern(word) ? Matching(word) : [word])
            {
                location = include.Location;
                if (!Read(path, guard) && !IncludeFolders(include).Any(each => Read(Path.Combine(each, path), guard)))
                    missing.Add(new MissingInclude(path, include));
            }
        }
    }

    // A file that must be there is also sought in the tree, which every build from another folder arranges somehow.
    private IEnumerable<string> IncludeFolders(MakeInclude include)
    {
        const string Option = "--include-dir=";
        foreach (string flag in MakeText.Words(this["MAKEFLAGS"] ?? ""))
        {
            if (flag.StartsWith(Option, StringComparison.Ordinal))
                yield return flag[Option.Length..];
            else if (flag is ['-', 'I', _, ..])
                yield return flag[2..];
        }
        if (!include.IsOptional && start.Folder != context.Tree.Folder)
            yield return context.Tree.Folder;
    }

    private static bool HasEval(string text) => text.Contains("(eval") || text.Contains("{eval");

    // Whether expanding a text could reach an `$(eval)`, going by the names that it and their values hold.
    private bool MayEval(string text)
    {
        if (HasEval(text))
            return true;
        if (!hasEvalInVariable)
            return false;
        HashSet<string> seen = [];
        Stack<string> texts = new([text]);
        while (texts.TryPop(out string? next))
        {
            if (HasEval(next))
                return true;
            if (!next.Contains('$'))
                continue;
            foreach (string name in next.Split([' ', '\t', '\n', '$', '(', ')', '{', '}', ',', ':']).Where(seen.Add))
            {
                foreach (var entry in byName.GetValueOrDefault(name, []).Where(entry => entry.Operator != ":="))
                    texts.Push(entry.Text);
            }
        }
        return false;
    }

    // The lines about a variable that a scope sees, in order. Their conditionals are not yet looked at.
    private List<Entry> History(string name, Scope scope)
    {
        var history = byName.GetValueOrDefault(name, []).FindAll(each => each.Scope.Time < scope.Time);
        int plain = history.Count;
        for (int i = 0; i < computed.Count && computed[i].Scope.Time < scope.Time; i++)
        {
            if (IsAbout(computed[i], name))
                history.Add(computed[i]);
        }
        if (history.Count > plain)
            history.Sort((left, right) => left.Scope.Time - right.Scope.Time);
        foreach (string target in scope.Targets ?? [])
            history.AddRange(ForTarget(target, name));
        Spend(history.Count);
        return history;
    }

    private bool IsAbout(Entry entry, string name)
    {
        if (!MakeText.MayExpandTo(entry.Statement.Name, name) || !IsActive(entry.Guard))
            return false;
        entry.Names ??= new LazyWords(entry.Statement.Name, entry.Scope);
        return WordsOf(entry.Names).Contains(name);
    }

    private List<Entry> ForTarget(string target, string name) =>
    [
        .. from each in forTargets.ToArray()
           where each.Entry.Statement.Name == name && IsActive(each.Entry.Guard)
           where WordsOf(each.Targets).Any(pattern => MakeText.Stem(Plain(pattern), target) is not null)
           select each.Entry,
    ];

    private string[] WordsOf(LazyWords words) =>
        Recall(words.Value ??= Remember(() => MakeText.Words(Expand(words.Text, words.Scope))));

    private bool IsActive(Guard? guard)
    {
        if (guard is null)
            return true;
        if (!IsActive(guard.Outer))
            return false;
        var test = guard.Test;
        return Recall(test.Value ??= Remember(() => Holds(test.Conditional, test.Scope))) == guard.Wanted;
    }

    private bool Holds(MakeConditional test, Scope scope)
    {
        var outer = location;
        location = test.Location;
        string left = Expand(test.Left, scope);
        bool isMet = test.Right is null ? Unexpanded(left.Trim(), scope).Length > 0 : left == Expand(test.Right, scope);
        location = outer;
        return isMet != test.IsNegated;
    }

    // The branch of a conditional in which a statement stands, and the branches around that.
    private sealed record Guard(Guard? Outer, Test Test, bool Wanted);

    private sealed record Test(MakeConditional Conditional, Scope Scope)
    {
        public Known<bool>? Value { get; set; }
    }

    private sealed record LazyWords(string Text, Scope Scope)
    {
        public Known<string[]>? Value { get; set; }
    }

    // A line about one variable. `undefine`, `export` and `unexport` are held as assignments too.
    private sealed record Entry(MakeAssignment Statement, Scope Scope, Guard? Guard)
    {
        public const string Undefine = "undefine";
        public const string Directive = "export";

        public string Operator => Statement.Operator;

        public string Text => Statement.Text;

        public bool IsOverride => Statement.IsOverride;

        public bool Replaces => Operator is not ("+=" or "?=" or Directive);

        // Null where the line leaves that as it was.
        public bool? Exports => Statement.IsExported || Operator == Directive ? Statement.IsExported : null;

        public Known<string>? Value { get; set; }

        public LazyWords? Names { get; set; }
    }
}

internal sealed record MissingInclude(string Path, MakeInclude Line)
{
    public Diagnostic Cause =>
        Diagnostic.Error("makefile", $"the Makefile includes {Path}, which is missing", Line.Location);
}
