using System.Globalization;
using System.Text;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Make;

/// <summary>
/// Works out single variables of a Makefile as make would, and nothing else: an assignment or a conditional is
/// evaluated only when the variable that was asked for rests on it. So the tree's own rules decide what <c>CC</c> or
/// <c>SRCARCH</c> is, at a fraction of make's cost.
/// </summary>
/// <param name="host">Files, the environment, and the shell of <c>$(shell …)</c>.</param>
/// <param name="overrides">Variables as if given on make's command line.</param>
/// <param name="follows">Says which <c>include</c> lines, as written, are worth reading.</param>
internal sealed class MakeVariables(
    Host host, IReadOnlyDictionary<string, string> overrides, Func<string, bool> follows)
{
    private const int End = int.MaxValue;
    private const int MostCallArguments = 9;

    private readonly Dictionary<string, List<Assignment>> assignments = [];
    private readonly List<Export> exports = [];
    private readonly List<GuardedRule> rules = [];

    // Counts statements, so that each has a time.
    private int clock;

    // These count towards the limits.
    private int depth;
    private int files;
    private int steps;
    private long characters;

    // The statement that an error would name.
    private Location? location;

    /// <summary>Reads a Makefile as if it were included after those read so far.</summary>
    public void Read(string path) => Read(path, guard: null);

    /// <summary>The value once every Makefile is read; null where it is undefined.</summary>
    public string? this[string name] => Value(name, new Scope(End));

    /// <summary>The value that a command run by make would find in its environment.</summary>
    public string? Exported(string name) =>
        exports.Exists(export => export.Lists(name) && IsActive(export.Guard)) ? this[name] : null;

    /// <summary>The rules, unexpanded, that name this target outright.</summary>
    public IEnumerable<MakeRule> RulesFor(string target) => rules
        .Where(each => MakeText.Words(each.Rule.Targets).Contains(target) && IsActive(each.Guard))
        .Select(each => each.Rule);

    public string Expand(string text) => Expand(text, new Scope(End));

    private void Read(string path, Guard? guard)
    {
        files++;
        depth++;
        if (files > Limits.Includes || depth > Limits.SourceDepth)
        {
            throw Failure(
                $"it includes more than {Limits.Includes} files, or nests them more than {Limits.SourceDepth} deep");
        }
        if (host.Open(path) is { } file)
            Record(MakeParser.Parse(file), guard);
        depth--;
    }

    private void Record(List<MakeStatement> statements, Guard? guard)
    {
        foreach (var statement in statements)
        {
            clock++;
            int time = clock;
            location = statement.Location;
            switch (statement)
            {
                case MakeAssignment assignment:
                    assignments.TryAdd(assignment.Name, []);
                    assignments[assignment.Name].Add(new Assignment(assignment, time, guard));
                    if (assignment.IsExported)
                        exports.Add(new Export(assignment.Name, guard));
                    break;
                case MakeConditional conditional:
                    var test = new Lazy<bool>(
                        () => Holds(conditional, new Scope(time)), LazyThreadSafetyMode.PublicationOnly);
                    Record(conditional.Then, new Guard(guard, test, Wanted: true));
                    Record(conditional.Else, new Guard(guard, test, Wanted: false));
                    break;
                case MakeExport export:
                    exports.Add(new Export(export.Names, guard));
                    break;
                case MakeRule rule:
                    rules.Add(new GuardedRule(rule, guard));
                    break;
                case MakeInclude include when follows(include.Text) && IsActive(guard):
                    foreach (string path in MakeText.Words(Expand(include.Text, new Scope(time))))
                        Read(path, guard);
                    break;
            }
        }
    }

    private static bool IsActive(Guard? guard) =>
        guard is null || (IsActive(guard.Outer) && guard.Test.Value == guard.Wanted);

    private bool Holds(MakeConditional test, Scope scope)
    {
        location = test.Location;
        string left = Expand(test.Left, scope);
        bool isMet = test.Right is null
            ? !string.IsNullOrEmpty(Value(left.Trim(), scope))
            : left == Expand(test.Right, scope);
        return isMet != test.IsNegated;
    }

    private string? Value(string name, Scope scope)
    {
        for (var local = scope.Locals; local is not null; local = local.Outer)
        {
            if (local.Name == name)
                return local.Value;
        }
        if (overrides.TryGetValue(name, out string? given))
            return given;
        var all = assignments.GetValueOrDefault(name, []);
        int latest = all.FindLastIndex(assignment => assignment.Time < scope.Time);
        return ValueAfter(all, latest, name, scope).Text;
    }

    // The variable as its assignments up to this index leave it.
    private Variable ValueAfter(List<Assignment> all, int index, string name, Scope scope)
    {
        while (index >= 0 && !IsActive(all[index].Guard))
            index--;
        if (index < 0)
            return new(host.Variable(name), IsSimple: false);
        var assignment = all[index];
        location = assignment.Statement.Location;
        if (DeepRecursion.StackIsLow)
            throw Failure($"{name} is assigned too many times");
        switch (assignment.Statement.Operator)
        {
            case "?=":
                var earlier = ValueAfter(all, index - 1, name, scope);
                return earlier.Text is not null ? earlier : new(ExpandAssigned(assignment, scope), IsSimple: false);
            case "+=":
                return Append(ValueAfter(all, index - 1, name, scope), assignment, scope);
            case "=":
                return new(ExpandAssigned(assignment, scope), IsSimple: false);
            default:
                return new(ExpandOnce(assignment), IsSimple: true);
        }
    }

    private Variable Append(Variable before, Assignment assignment, Scope scope)
    {
        string more = before.IsSimple ? ExpandOnce(assignment) : ExpandAssigned(assignment, scope);
        Spend(before.Text?.Length ?? 0);
        if (string.IsNullOrEmpty(before.Text))
            return before with { Text = more };
        return more.Length == 0 ? before : before with { Text = $"{before.Text} {more}" };
    }

    // As things stood when make read the line.
    private string ExpandOnce(Assignment assignment) =>
        assignment.Value ??= ExpandAssigned(assignment, new Scope(assignment.Time));

    private string ExpandAssigned(Assignment assignment, Scope scope)
    {
        var statement = assignment.Statement;
        location = statement.Location;
        string text = statement.Operator == "!=" ? $"$(shell {statement.Text})" : statement.Text;
        return Expand(text, scope);
    }

    private string Expand(string text, Scope scope)
    {
        Spend(text.Length);
        if (!text.Contains('$'))
            return text;
        depth++;
        if (depth > Limits.MacroDepth)
            throw Failure($"a variable refers to itself, or references nest more than {Limits.MacroDepth} deep");
        var result = new StringBuilder();
        var at = location;
        foreach (var (piece, isReference) in MakeText.Pieces(text))
        {
            string value = isReference ? Resolve(piece, scope) : piece;
            location = at;
            Spend(value.Length);
            result.Append(value);
        }
        depth--;
        return result.ToString();
    }

    private void Spend(long length)
    {
        characters += length;
        steps++;
        if (steps > Limits.MacroCalls || characters > Limits.MacroText)
        {
            throw Failure(
                $"its variables take more than {Limits.MacroCalls} steps or {Limits.MacroText >> 20} MiB to expand");
        }
    }

    private KconfigException Failure(string cause) => new("makefile", $"cannot follow the Makefile: {cause}", location);

    private string Resolve(string reference, Scope scope)
    {
        if (MakeText.AsCall(reference) is var (function, arguments))
            return Call(function, arguments, scope);
        if (MakeText.AsSubstitution(reference) is var (name, from, to))
            return Call("patsubst", [from, to, $"$({name})"], scope);
        return Value(Expand(reference, scope), scope) ?? "";
    }

    // Arguments arrive as written, since some functions expand only those that they need.
    private string Call(string function, List<string> raw, Scope scope) => function switch
    {
        "if" => If(raw, scope),
        "or" => Conditions(raw, scope).FirstOrDefault(text => text.Length > 0, ""),
        "and" => And(raw, scope),
        "foreach" when raw is [var name, var list, var body] => ForEach(name, list, body, scope),
        "call" => CallVariable(raw, scope),
        "origin" => OriginOf(Argument(raw, 0, scope), scope),
        "shell" => Shell(Argument(raw, 0, scope)),
        "wildcard" => Wildcard(Argument(raw, 0, scope)),
        _ => Apply(function, raw, scope),
    };

    private string Argument(List<string> raw, int index, Scope scope) =>
        index < raw.Count ? Expand(raw[index], scope) : "";

    // Lazy, so that nothing is expanded past the one that decides.
    private IEnumerable<string> Conditions(List<string> raw, Scope scope) =>
        raw.Select(text => Expand(text, scope).Trim());

    private string If(List<string> raw, Scope scope)
    {
        bool holds = Argument(raw, 0, scope).Trim().Length > 0;
        return Argument(raw, holds ? 1 : 2, scope);
    }

    private string And(List<string> raw, Scope scope)
    {
        bool allHold = Conditions(raw, scope).All(text => text.Length > 0);
        return allHold ? Expand(raw[^1], scope).Trim() : "";
    }

    private string ForEach(string name, string list, string body, Scope scope)
    {
        List<string> results = [];
        foreach (string word in MakeText.Words(Expand(list, scope)))
        {
            var local = new Local(Expand(name, scope).Trim(), word, scope.Locals);
            results.Add(Expand(body, scope with { Locals = local }));
        }
        return string.Join(' ', results);
    }

    private string CallVariable(List<string> raw, Scope scope)
    {
        // Those not given are set too, to hide the arguments of an outer call.
        var locals = scope.Locals;
        for (int i = 1; i <= MostCallArguments; i++)
            locals = new Local(i.ToString(CultureInfo.InvariantCulture), Argument(raw, i, scope), locals);
        string name = Argument(raw, 0, scope).Trim();
        return Value(name, scope with { Locals = locals }) ?? "";
    }

    private string Apply(string function, List<string> raw, Scope scope)
    {
        string[] arguments = [.. raw.Select(text => Expand(text, scope))];
        Spend(MakeText.ExtraCost(function, arguments));
        return MakeText.Apply(function, arguments) ?? "";
    }

    private string Wildcard(string patterns)
    {
        var candidates = MakeText.Words(patterns).SelectMany(pattern => Glob.Expand(host.Files, root: "", pattern));
        return string.Join(' ', candidates.Where(Exists));
    }

    private bool Exists(string path) =>
        host.Files.List(Path.GetDirectoryName(path) ?? "").Contains(Path.GetFileName(path));

    private string Shell(string command)
    {
        try
        {
            return RawText.Decode(host.Run(command)).TrimEnd('\n').Replace('\n', ' ');
        }
        catch (KconfigException e)
        {
            throw new KconfigException([e.Diagnostics[0] with { Location = location }]);
        }
    }

    private string OriginOf(string name, Scope scope)
    {
        if (overrides.ContainsKey(name))
            return "command line";
        bool isInherited = host.Variable(name) is not null;
        if (assignments.GetValueOrDefault(name, []).Exists(HasTakenEffect))
            return "file";
        return isInherited ? "environment" : "undefined";

        bool HasTakenEffect(Assignment assignment)
        {
            bool givesWay = isInherited && assignment.Statement.Operator == "?=";
            return assignment.Time < scope.Time && !givesWay && IsActive(assignment.Guard);
        }
    }

    // The branch of a conditional in which a statement stands, and the branches around that.
    private sealed record Guard(Guard? Outer, Lazy<bool> Test, bool Wanted);

    // A variable of `foreach` or an argument of `call`.
    private sealed record Local(string Name, string Value, Local? Outer);

    // An expansion sees the assignments before this time.
    private readonly record struct Scope(int Time, Local? Locals = null);

    // A simple variable is one set with `:=`. What is added to it is expanded at once.
    private readonly record struct Variable(string? Text, bool IsSimple);

    private sealed record Assignment(MakeAssignment Statement, int Time, Guard? Guard)
    {
        public string? Value { get; set; }
    }

    private sealed record GuardedRule(MakeRule Rule, Guard? Guard);

    private sealed record Export(string Names, Guard? Guard)
    {
        // The first test spares splitting most of the lists.
        public bool Lists(string name) => Names.Contains(name) && MakeText.Words(Names).Contains(name);
    }
}
