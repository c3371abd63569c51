using System.Globalization;
using System.Text;
using Kconfig.Text;

namespace Kconfig.Make;

/// <summary>
/// Works out single variables of a Makefile as make would, and nothing else: an assignment or a conditional is
/// evaluated only when the variable that was asked for rests on it. So the tree's own rules decide what <c>CC</c> or
/// <c>SRCARCH</c> is, at a fraction of make's cost. The command line beats the Makefile, which beats the environment.
/// </summary>
internal sealed partial class MakeVariables(MakeContext context, MakeStart start)
{
    private const int End = int.MaxValue;
    private const string FromDefault = "default";
    private const string FromEnvironment = "environment";
    private const string FromArgument = "command line";

    // These count towards the limits.
    private int depth;
    private int steps;
    private long characters;

    // The statement that an error would name.
    private Location? location;

    public MakeStart Start => start;

    /// <summary>The value once every Makefile is read; null where it is undefined.</summary>
    public string? this[string name] => Value(name, new Scope(End));

    /// <summary>The value that a command run by make would find in its environment.</summary>
    public string? Exported(string name) => Exported(name, new Scope(End));

    /// <summary>The last line that gives it a value.</summary>
    public Location? PlaceOf(string name) =>
        Find(name, new Scope(End))?.Entries.FindLast(entry => entry.Operator != Entry.Directive)?.Statement.Location;

    public string Expand(string text) => Expand(text, new Scope(End));

    private string? Exported(string name, Scope scope)
    {
        var directive = History(name, scope).FindLast(entry => entry.Exports is not null && IsActive(entry.Guard));
        if (directive is { Exports: false } || Find(name, scope) is not { } definition)
            return null;
        // make passes on what it inherited as it came.
        if (definition is { Origin: FromEnvironment })
            return definition.Inherited;
        bool isExported = directive is not null || definition.Origin switch
        {
            FromArgument => true,
            FromDefault => false,
            "override" when start.Arguments.ContainsKey(name) => ExportsAll,
            _ => start.Environment(name) is not null || ExportsAll,
        };
        return isExported ? Value(definition, scope) : null;
    }

    private string? Value(string name, Scope scope) =>
        LocalValue(name, scope) ?? (Find(name, scope) is { } definition ? Value(definition, scope) : null);

    private static string? LocalValue(string name, Scope scope)
    {
        for (var local = scope.Locals; local is not null; local = local.Outer)
        {
            if (local.Name == name)
                return local.Value;
            // A call hides the arguments of the calls around it, however many it has itself.
            if (local.Name == "0" && name.Length > 0 && name.All(char.IsAsciiDigit))
                return "";
        }
        return null;
    }

    private string Value(Definition definition, Scope scope)
    {
        string inherited = definition.Inherited ?? "";
        var text = new StringBuilder(definition.IsSimple ? inherited : Expand(inherited, scope));
        foreach (var entry in definition.Entries)
        {
            bool isFixed = definition.IsSimple || entry.Operator == "!=";
            string more = isFixed ? ExpandOnce(entry) : ExpandAssigned(entry, scope);
            if (text.Length > 0 && more.Length > 0)
                text.Append(' ');
            text.Append(more);
        }
        return text.ToString();
    }

    // What `$(value)` and `ifdef` see.
    private string Unexpanded(string name, Scope scope)
    {
        if (LocalValue(name, scope) is { } local)
            return local;
        if (Find(name, scope) is not { } definition)
            return "";
        if (definition.IsSimple)
            return Value(definition, scope);
        var texts = definition.Entries.Select(entry => entry.Operator == "!=" ? ExpandOnce(entry) : entry.Text);
        return string.Join(' ', texts.Prepend(definition.Inherited).Where(text => !string.IsNullOrEmpty(text)));
    }

    // The lines that make up a variable, with none of them expanded. Null where it is undefined.
    private Definition? Find(string name, Scope scope)
    {
        if (start.Pinned.TryGetValue(name, out string? pinned))
            return new Definition("file", IsSimple: true, pinned);
        var history = History(name, scope);
        bool isArgument = start.Arguments.ContainsKey(name);
        // From here on, only `override` changes it.
        int shielded = isArgument ? 0 : history.FindIndex(entry => entry.IsOverride && IsActive(entry.Guard));
        bool Counts(int index) => shielded < 0 || index < shielded || history[index].IsOverride;

        int first = history.Count - 1;
        while (first >= 0 && !(history[first].Replaces && Counts(first) && IsActive(history[first].Guard)))
            first--;
        var definition = first < 0 ? Inherited(name) : null;
        for (int i = Math.Max(first, 0); i < history.Count; i++)
        {
            if (Counts(i))
                definition = Apply(history[i], definition);
        }
        return definition;
    }

    private Definition? Apply(Entry entry, Definition? before)
    {
        // To name a variable in `export` or `unexport` is to define it as empty, as `?=` would.
        bool givesWay = entry.Operator is "?=" or Entry.Directive && before is not null;
        if (givesWay || !IsActive(entry.Guard))
            return before;
        if (entry.Operator == Entry.Undefine)
            return null;
        string origin = entry.IsOverride ? "override" : "file";
        var after = before is null ? new Definition(origin, entry.Operator == ":=") : before with { Origin = origin };
        after.Entries.Add(entry);
        return after;
    }

    private Definition? Inherited(string name)
    {
        if (start.Arguments.TryGetValue(name, out string? argument))
            return new Definition(FromArgument, IsSimple: false, argument);
        if (OwnVariable(name) is { } own)
            return new Definition(FromDefault, IsSimple: true, own);
        if (start.Environment(name) is { } inherited)
            return new Definition(FromEnvironment, IsSimple: false, inherited);
        return BuiltIn(name) is { } usual ? new Definition(FromDefault, IsSimple: false, usual) : null;
    }

    // What make sets itself, whatever the environment says.
    private string? OwnVariable(string name) => name switch
    {
        "CURDIR" => start.Folder,
        "MAKE" or "MAKE_COMMAND" => "make",
        "MAKECMDGOALS" => string.Join(' ', start.Goals),
        "MAKEFLAGS" or "MFLAGS" => start.Flags,
        "MAKELEVEL" => start.Level.ToString(CultureInfo.InvariantCulture),
        "MAKEFILE_LIST" => "",
        "MAKE_VERSION" => "4.3",
        ".FEATURES" => "target-specific order-only else-if shortest-stem undefine oneshell output-sync",
        "SHELL" => "/bin/sh",
        _ => null,
    };

    private string? BuiltIn(string name)
    {
        string? value = name switch
        {
            "AR" => "ar",
            "AS" => "as",
            "CC" => "cc",
            "CPP" => "$(CC) -E",
            "CXX" => "g++",
            "LD" => "ld",
            "LEX" => "lex",
            "RM" => "rm -f",
            "YACC" => "yacc",
            _ => null,
        };
        return value is null || MakeText.Words(start.Flags).Any(DropsBuiltIns) ? null : value;
    }

    private static bool DropsBuiltIns(string flag) =>
        flag == "--no-builtin-variables" || (flag is ['-', not ('-' or 'I'), ..] && flag.Contains('R'));

    // As things stood when make read the line.
    private string ExpandOnce(Entry entry) =>
        Recall(entry.Value ??= Remember(() => ExpandAssigned(entry, entry.Scope)));

    private Known<T> Remember<T>(Func<T> work)
    {
        var (value, unknown) = context.Watch(work);
        return new Known<T>(value, unknown);
    }

    // Whatever rests on a value in doubt is in doubt too.
    private T Recall<T>(Known<T> known)
    {
        context.Unknown ??= known.Unknown;
        return known.Value;
    }

    private string ExpandAssigned(Entry entry, Scope scope)
    {
        location = entry.Statement.Location;
        string text = Expand(entry.Text, scope);
        return entry.Operator == "!=" ? Shell(text) : text;
    }

    private string Expand(string text, Scope scope)
    {
        Spend(text.Length);
        if (!text.Contains('$'))
            return text;
        if (depth >= Limits.MacroDepth || DeepRecursion.StackIsLow)
            throw Failure($"a variable refers to itself, or references nest more than {Limits.MacroDepth} deep");
        depth++;
        try
        {
            var result = new StringBuilder();
            var at = location;
            foreach (var (piece, isReference) in MakeText.Pieces(text))
            {
                string value = isReference ? Resolve(piece, scope) : piece;
                location = at;
                Spend(value.Length);
                result.Append(value);
            }
            return result.ToString();
        }
        finally
        {
            depth--;
        }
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

    // A variable of `foreach`, an argument of `call`, or an automatic variable.
    private sealed record Local(string Name, string Value, Local? Outer);

    // An expansion sees the assignments before this time. In a recipe it also sees those for its targets.
    private readonly record struct Scope(int Time, Local? Locals = null, IReadOnlyList<string>? Targets = null);

    // A simple variable is one set with `:=`. What is added to it is expanded at once.
    private sealed record Definition(string Origin, bool IsSimple, string? Inherited = null)
    {
        public List<Entry> Entries { get; } = [];
    }

    private sealed record Known<T>(T Value, Diagnostic? Unknown);
}
