using System.Globalization;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Make;

// References, and the functions that need variables, files or commands.
internal sealed partial class MakeVariables
{
    private string Resolve(string reference, Scope scope)
    {
        if (MakeText.AsCall(reference) is var (function, arguments) && Call(function, arguments, scope) is { } result)
            return result;
        if (MakeText.AsSubstitution(reference) is var (name, from, to))
            return Call("patsubst", [from, to, $"$({name})"], scope)!;
        return Value(Expand(reference, scope), scope) ?? "";
    }

    // Arguments arrive as written, since some functions expand only those that they need. Null for no function.
    private string? Call(string function, List<string> raw, Scope scope)
    {
        string First() => Argument(raw, 0, scope);

        return function switch
        {
            "if" => Argument(raw, First().Trim().Length > 0 ? 1 : 2, scope),
            "or" => Conditions(raw, scope).FirstOrDefault(text => text.Length > 0, ""),
            "and" => And(raw, scope),
            "foreach" when raw is [_, var list, var body] => ForEach(First().Trim(), list, body, scope),
            "let" when raw is [_, var list, var body] => Let(MakeText.Words(First()), list, body, scope),
            "intcmp" => Compare(raw, scope),
            "call" => CallVariable(raw, scope),
            "origin" => OriginOf(First(), scope),
            "flavor" => Find(First(), scope) is { } found ? FlavorOf(found) : "undefined",
            "value" => Unexpanded(First(), scope),
            "eval" => Eval(First(), scope),
            "shell" => Shell(First()),
            "wildcard" => string.Join(' ', MakeText.Words(First()).SelectMany(Matching)),
            "abspath" => string.Join(' ', MakeText.Words(First()).Select(PathOf)),
            "realpath" => string.Join(' ', MakeText.Words(First()).Select(PathOf).Where(context.Exists).Select(Real)),
            "file" => ReadFile(First().Trim()),
            "join" => Join(MakeText.Words(First()), MakeText.Words(Argument(raw, 1, scope))),
            "info" or "warning" => "",
            "error" => throw Stop(First()),
            "guile" => Guile(),
            _ => Apply(function, raw, scope),
        };
    }

    private string Argument(List<string> raw, int index, Scope scope) =>
        index < raw.Count ? Expand(raw[index], scope) : "";

    // Lazy, so that nothing is expanded past the one that decides.
    private IEnumerable<string> Conditions(List<string> raw, Scope scope) =>
        raw.Select(text => Expand(text, scope).Trim());

    private string And(List<string> raw, Scope scope)
    {
        string last = "";
        foreach (string text in Conditions(raw, scope))
        {
            last = text;
            if (last.Length == 0)
                break;
        }
        return last;
    }

    private string ForEach(string name, string list, string body, Scope scope)
    {
        List<string> results = [];
        foreach (string word in MakeText.Words(Expand(list, scope)))
            results.Add(Expand(body, scope with { Locals = new Local(name, word, scope.Locals) }));
        return string.Join(' ', results);
    }

    // The last name takes all the words that are left.
    private string Let(string[] names, string list, string body, Scope scope)
    {
        string[] words = MakeText.Words(Expand(list, scope));
        var locals = scope.Locals;
        for (int i = 0; i < names.Length; i++)
        {
            var taken = words.Skip(i).Take(i + 1 == names.Length ? words.Length : 1);
            locals = new Local(names[i], string.Join(' ', taken), locals);
        }
        return Expand(body, scope with { Locals = locals });
    }

    private string Compare(List<string> raw, Scope scope)
    {
        string left = Argument(raw, 0, scope).Trim();
        string right = Argument(raw, 1, scope).Trim();
        int order = CNumber.Parse(left, 10).Saturated.CompareTo(CNumber.Parse(right, 10).Saturated);
        if (raw.Count == 2)
            return order == 0 ? left : "";
        if (order < 0)
            return Argument(raw, 2, scope);
        return Argument(raw, order > 0 && raw.Count > 4 ? 4 : 3, scope);
    }

    private string CallVariable(List<string> raw, Scope scope)
    {
        string[] arguments = [.. raw.Select(text => Expand(text, scope))];
        string name = arguments[0].Trim();
        // One of make's own functions wins over a variable of its name.
        List<string> escaped = [.. arguments.Skip(1).Select(text => text.Replace("$", "$$"))];
        if (name != "call" && Call(name, escaped, scope) is { } result)
            return result;
        var locals = scope.Locals;
        for (int i = 0; i < arguments.Length; i++)
            locals = new Local(i.ToString(CultureInfo.InvariantCulture), arguments[i], locals);
        return Value(name, scope with { Locals = locals }) ?? "";
    }

    private string? Apply(string function, List<string> raw, Scope scope)
    {
        bool isFunction = MakeText.Apply(function, [.. raw.Select(_ => "")]) is not null;
        if (!isFunction)
            return null;
        string[] arguments = [.. raw.Select(text => Expand(text, scope))];
        Spend(MakeText.ExtraCost(function, arguments));
        return MakeText.Apply(function, arguments);
    }

    private string OriginOf(string name, Scope scope) =>
        LocalValue(name, scope) is null ? Find(name, scope)?.Origin ?? "undefined" : "automatic";

    private static string FlavorOf(Definition definition) => definition.IsSimple ? "simple" : "recursive";

    private string Eval(string text, Scope scope)
    {
        // Lines that were read since have not seen its effect.
        if (scope.Time != End || location is not { } at)
        {
            context.CannotTell("it rests on an $(eval) in a place where kconf cannot follow one", location);
            return "";
        }
        var statements = MakeParser.Parse(new SourceFile(at.File.Name, RawText.Encode(text)));
        RecordNested(MovedTo(at, statements), guard: null, scope.Locals);
        return "";
    }

    // Messages name the line that called `$(eval)`, as make's do.
    private static List<MakeStatement> MovedTo(Location at, List<MakeStatement> statements)
    {
        for (int i = 0; i < statements.Count; i++)
        {
            statements[i] = statements[i] with { Location = at };
            if (statements[i] is MakeConditional conditional)
            {
                MovedTo(at, conditional.Then);
                MovedTo(at, conditional.Else);
            }
        }
        return statements;
    }

    private string Shell(string command)
    {
        try
        {
            return context.Run(start.Folder, command);
        }
        catch (KconfigException e)
        {
            throw new KconfigException([e.Diagnostics[0] with { Location = location }]);
        }
    }

    private IEnumerable<string> Matching(string pattern) =>
        Glob.Expand(context.Tree, start.Folder, pattern).Where(path => context.Exists(PathOf(path)));

    // The tree's own path is already as real as .NET can open.
    private string Real(string path) =>
        path != context.Tree.Folder && context.Tree.Exists(path) ? Posix.RealPath(path) : path;

    // Writing is left out, as it is for recipes.
    private string ReadFile(string operand)
    {
        if (operand is not ['<', .. var path])
            return "";
        string text = RawText.Decode(context.Tree.Read(PathOf(path.Trim())));
        return text.EndsWith('\n') ? text[..^1] : text;
    }

    private static string Join(string[] left, string[] right)
    {
        var places = Enumerable.Range(0, Math.Max(left.Length, right.Length));
        return string.Join(' ', places.Select(i => left.ElementAtOrDefault(i) + right.ElementAtOrDefault(i)));
    }

    private KconfigException Stop(string message) => new("makefile", $"the Makefile stops: {message}", location);

    private string Guile()
    {
        context.CannotTell("it rests on $(guile), which only make can run", location);
        return "";
    }
}
