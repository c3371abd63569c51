using System.Globalization;
using System.Text;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Make;

/// <summary>
/// Works out single variables of a Makefile as make would, and nothing else: an assignment or a conditional is evaluated only when the
/// variable that was asked for rests on it. So the tree's own rules decide what <c>CC</c> or <c>SRCARCH</c> is, at a fraction of make's cost.
/// </summary>
/// <param name="host">Files, the environment, and the shell of <c>$(shell …)</c>.</param>
/// <param name="overrides">Variables as if given on make's command line.</param>
/// <param name="follows">Says which <c>include</c> lines, as written, are worth reading.</param>
internal sealed class MakeVariables(Host host, IReadOnlyDictionary<string, string> overrides, Func<string, bool> follows)
{
    private const int End = int.MaxValue;

    private readonly Dictionary<string, List<Assignment>> assignments = [];
    private readonly List<(string Names, Guard? Guard)> exports = [];
    private readonly List<(MakeRule Rule, Guard? Guard)> rules = [];
    private int clock, depth, files, steps;
    private long characters;
    private Location? location;

    /// <summary>Reads a Makefile as if it were included after those read so far.</summary>
    public void Read(string path) => Read(path, null);

    /// <summary>The value once every Makefile is read; null where it is undefined.</summary>
    public string? this[string name] => Value(name, new Scope(End, null));

    /// <summary>The value that a command run by make would find in its environment.</summary>
    public string? Exported(string name) =>
        exports.Exists(export => export.Names.Contains(name) && MakeText.Words(export.Names).Contains(name) && IsActive(export.Guard)) ? this[name] : null;

    /// <summary>The rules, unexpanded, that name this target outright.</summary>
    public IEnumerable<MakeRule> RulesFor(string target) =>
        rules.Where(rule => MakeText.Words(rule.Rule.Targets).Contains(target) && IsActive(rule.Guard)).Select(rule => rule.Rule);

    public string Expand(string text) => Expand(text, new Scope(End, null));

    private void Read(string path, Guard? guard)
    {
        if (++files > Limits.Includes || ++depth > Limits.SourceDepth)
            throw Failure($"it includes more than {Limits.Includes} files, or nests them more than {Limits.SourceDepth} deep");
        if (host.Open(path) is { } file)
            Record(MakeParser.Parse(file), guard);
        depth--;
    }

    private void Record(List<MakeStatement> statements, Guard? guard)
    {
        foreach (var statement in statements)
        {
            int time = ++clock;
            location = statement.Location;
            switch (statement)
            {
                case MakeAssignment assignment:
                    assignments.TryAdd(assignment.Name, []);
                    assignments[assignment.Name].Add(new Assignment(assignment, time, guard));
                    if (assignment.IsExported)
                        exports.Add((assignment.Name, guard));
                    break;
                case MakeConditional conditional:
                    var test = new Lazy<bool>(() => Holds(conditional, new Scope(time, null)), LazyThreadSafetyMode.PublicationOnly);
                    Record(conditional.Then, new Guard(guard, test, true));
                    Record(conditional.Else, new Guard(guard, test, false));
                    break;
                case MakeExport export:
                    exports.Add((export.Names, guard));
                    break;
                case MakeRule rule:
                    rules.Add((rule, guard));
                    break;
                case MakeInclude include when follows(include.Text) && IsActive(guard):
                    foreach (string path in MakeText.Words(Expand(include.Text, new Scope(time, null))))
                        Read(path, guard);
                    break;
            }
        }
    }

    private static bool IsActive(Guard? guard) => guard is null || (IsActive(guard.Outer) && guard.Test.Value == guard.Wanted);

    private bool Holds(MakeConditional test, Scope scope)
    {
        location = test.Location;
        return test.IsNegated != (test.Right is null
            ? Value(Expand(test.Left, scope).Trim(), scope) is [_, ..]
            : Expand(test.Left, scope) == Expand(test.Right, scope));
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
        return ValueAfter(all, all.FindLastIndex(assignment => assignment.Time < scope.Time), name, scope).Text;
    }

    private (string? Text, bool IsSimple) ValueAfter(List<Assignment> all, int index, string name, Scope scope)
    {
        while (index >= 0 && !IsActive(all[index].Guard))
            index--;
        if (index < 0)
            return (host.Variable(name), false);
        var assignment = all[index];
        location = assignment.Statement.Location;
        if (DeepRecursion.StackIsLow)
            throw Failure($"{name} is assigned too many times");
        string text = assignment.Statement.Operator == "!=" ? $"$(shell {assignment.Statement.Text})" : assignment.Statement.Text;
        string ExpandIn(Scope within)
        {
            location = assignment.Statement.Location;
            return Expand(text, within);
        }
        string Early() => assignment.Value ??= ExpandIn(new Scope(assignment.Time, null));
        switch (assignment.Statement.Operator)
        {
            case "?=":
                return ValueAfter(all, index - 1, name, scope) is { Text: not null } earlier ? earlier : (ExpandIn(scope), false);
            case "+=":
                var (before, isSimple) = ValueAfter(all, index - 1, name, scope);
                string more = isSimple ? Early() : ExpandIn(scope);
                Spend(before?.Length ?? 0);
                return (before is null or "" ? more : more.Length == 0 ? before : $"{before} {more}", isSimple);
            case "=":
                return (ExpandIn(scope), false);
            default:
                return (Early(), true);
        }
    }

    private string Expand(string text, Scope scope)
    {
        Spend(text.Length);
        if (!text.Contains('$'))
            return text;
        if (++depth > Limits.MacroDepth)
            throw Failure($"a variable refers to itself, or references nest more than {Limits.MacroDepth} deep");
        var (result, at) = (new StringBuilder(), location);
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
        if (++steps > Limits.MacroCalls || characters > Limits.MacroText)
            throw Failure($"its variables take more than {Limits.MacroCalls} steps or {Limits.MacroText >> 20} MiB to expand");
    }

    private KconfigException Failure(string cause) => new("makefile", $"cannot follow the Makefile: {cause}", location);

    private string Resolve(string reference, Scope scope)
    {
        if (MakeText.AsCall(reference) is var (function, arguments))
            return Call(function, arguments, scope);
        return MakeText.AsSubstitution(reference) is var (name, from, to)
            ? Call("patsubst", [from, to, $"$({name})"], scope)
            : Value(Expand(reference, scope), scope) ?? "";
    }

    private string Call(string function, List<string> raw, Scope scope)
    {
        string At(int index) => index < raw.Count ? Expand(raw[index], scope) : "";
        switch (function)
        {
            case "if":
                return At(At(0).Trim().Length > 0 ? 1 : 2);
            case "or":
                return raw.Select((_, i) => At(i).Trim()).FirstOrDefault(text => text.Length > 0, "");
            case "and":
                return raw.Select((_, i) => At(i).Trim()).All(text => text.Length > 0) ? At(raw.Count - 1).Trim() : "";
            case "foreach" when raw.Count == 3:
                return string.Join(' ', MakeText.Words(At(1))
                    .Select(word => Expand(raw[2], scope with { Locals = new Local(At(0).Trim(), word, scope.Locals) })));
            case "call":
                var locals = Enumerable.Range(1, 9).Aggregate(scope.Locals, (outer, i) => new Local(i.ToString(CultureInfo.InvariantCulture), At(i), outer));
                return Value(At(0).Trim(), scope with { Locals = locals }) ?? "";
            case "origin":
                return OriginOf(At(0), scope);
            case "shell":
                return Shell(At(0));
            case "wildcard":
                return string.Join(' ', MakeText.Words(At(0)).SelectMany(pattern => Glob.Expand(host.Files, "", pattern))
                    .Where(path => host.Files.List(Path.GetDirectoryName(path) ?? "").Contains(Path.GetFileName(path))));
            default:
                string[] arguments = [.. raw.Select((_, i) => At(i))];
                Spend(MakeText.ExtraCost(function, arguments));
                return MakeText.Apply(function, arguments) ?? "";
        }
    }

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
        bool HasTakenEffect(Assignment assignment) =>
            assignment.Time < scope.Time && !(isInherited && assignment.Statement.Operator == "?=") && IsActive(assignment.Guard);
        if (assignments.GetValueOrDefault(name, []).Exists(HasTakenEffect))
            return "file";
        return isInherited ? "environment" : "undefined";
    }

    private sealed record Guard(Guard? Outer, Lazy<bool> Test, bool Wanted);

    private sealed record Local(string Name, string Value, Local? Outer);

    private readonly record struct Scope(int Time, Local? Locals);

    private sealed record Assignment(MakeAssignment Statement, int Time, Guard? Guard)
    {
        public string? Value { get; set; }
    }
}
