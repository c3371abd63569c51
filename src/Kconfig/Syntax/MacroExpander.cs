using System.Globalization;
using System.Text;
using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Syntax;

/// <summary>The macro language: variables, user functions and the built-ins.</summary>
internal sealed class MacroExpander(Host host, Dialect dialect, DiagnosticBag diagnostics)
{
    private const int MostArguments = 15;

    private readonly Dictionary<string, Variable> variables = [];
    private Location location;
    private int depth, calls;
    private long characters;

    /// <summary>The environment variables that were read, in order of first use. <c>make</c> configures again when one changes.</summary>
    public OrderedDictionary<string, string> UsedVariables { get; } = [];

    /// <summary>The last expansion ran a command, or used a variable that holds the output of one.</summary>
    public bool UsedShell { get; private set; }

    public void Assign(string name, TokenKind assignment, string text, Location at)
    {
        var old = assignment == TokenKind.PlusEqual ? variables.GetValueOrDefault(name) : null;
        bool isSimple = old?.IsSimple ?? assignment == TokenKind.ColonEqual;
        if (isSimple)
            text = Expand(text, at);
        location = at;
        if ((old?.Text.Length ?? 0) + text.Length > Limits.MacroLength)
            throw TooLong();
        CountText(old?.Text.Length ?? 0, at);
        variables[name] = new Variable(old is null ? text : $"{old.Text} {text}", isSimple, (isSimple && UsedShell) || old?.FromShell == true);
    }

    public string Expand(string text, Location at)
    {
        (location, depth, UsedShell) = (at, 0, false);
        return Expand(text, []);
    }

    /// <summary>Replaces <c>$NAME</c> and <c>${NAME}</c> from the environment, and leaves unset ones as they are.</summary>
    public string ExpandBareVariables(string text) =>
        DollarNames.Replace(text, braces: true, name => name == "UNAME_RELEASE" ? DollarNames.KernelRelease(host) : host.Variable(name));

    private string Expand(ReadOnlySpan<char> text, string[] arguments)
    {
        CountText(text.Length, location);
        int dollar = text.IndexOf("$(");
        if (dollar < 0)
            return text.ToString();
        if (++depth > Limits.MacroDepth)
            throw Error("macro-limit", $"macros nest more than {Limits.MacroDepth} deep");
        var result = new StringBuilder();
        for (; dollar >= 0; dollar = text.IndexOf("$("))
        {
            result.Append(text[..dollar]);
            text = text[(dollar + 2)..];
            int close = IndexOutsideBrackets(text, ')');
            if (close < 0)
                throw Error("unclosed-macro", $"'$({text}' has no ')'");
            if (result.Append(Call(text[..close], arguments)).Length > Limits.MacroLength)
                throw TooLong();
            text = text[(close + 1)..];
        }
        depth--;
        CountText(result.Length, location);
        return result.Append(text).ToString();
    }

    private string Call(ReadOnlySpan<char> clause, string[] outer)
    {
        if (++calls > Limits.MacroCalls)
            diagnostics.Stop(Diagnostic.Error("macro-limit", $"the tree makes more than {Limits.MacroCalls} macro calls", location));
        if (CNumber.Parse(clause, 10) is { IsWhole: true } number && number.Value >= 1 && number.Value <= outer.Length)
            return outer[(int)number.Value - 1];
        List<string> parts = [];
        for (int comma; (comma = IndexOutsideBrackets(clause, ',')) >= 0; clause = clause[(comma + 1)..])
            parts.Add(Expand(clause[..comma], outer));
        parts.Add(Expand(clause, outer));
        string name = parts[0];
        string[] arguments = [.. parts.Skip(1)];
        if (arguments.Length > MostArguments)
            throw Error("macro-arguments", $"'{name}' is given more than {MostArguments} arguments");
        if (variables.TryGetValue(name, out var variable))
        {
            UsedShell |= variable.FromShell;
            return variable.IsSimple ? variable.Text : CallVariable(name, variable, arguments);
        }
        return BuiltIn(name, arguments) ?? (arguments.Length == 0 ? FromEnvironment(name) : "");
    }

    private string CallVariable(string name, Variable variable, string[] arguments)
    {
        if (arguments.Length == 0 && variable.Calls > 0)
            throw Error("macro-loop", $"the variable '{name}' refers to itself");
        variable.Calls++;
        try
        {
            return Expand(variable.Text, arguments);
        }
        finally
        {
            variable.Calls--;
        }
    }

    private string? BuiltIn(string name, string[] arguments)
    {
        int count = name switch { "filename" or "lineno" => 0, "info" or "shell" => 1, "warning-if" or "error-if" => 2, _ => -1 };
        if (count < 0)
            return null;
        if (arguments.Length != count)
            throw Error("macro-arguments", $"'{name}' takes {Wording.Count(count, "argument")}, not {arguments.Length}");
        switch (name)
        {
            case "filename":
                return location.File.Name;
            case "lineno":
                return location.Line.ToString(CultureInfo.InvariantCulture);
            case "shell":
                UsedShell = true;
                return Shell(arguments[0]);
            case "info":
                diagnostics.Add(new Diagnostic(Severity.Info, name, arguments[0], location));
                break;
            case "warning-if" when arguments[0] == "y":
                diagnostics.Warning(name, arguments[1], location);
                break;
            case "error-if" when arguments[0] == "y":
                diagnostics.Stop(Diagnostic.Error(name, arguments[1], location));
                break;
        }
        return "";
    }

    private string Shell(string command)
    {
        Span<byte> output = default;
        try
        {
            output = host.Run(command);
        }
        catch (KconfigException e)
        {
            diagnostics.Stop(e.Diagnostics[0] with { Location = location });
        }
        output = output[..Math.Min(output.Length, dialect.ShellOutputLimit)].TrimEnd((byte)'\n');
        return RawText.Decode(output.IndexOf((byte)0) is >= 0 and var zero ? output[..zero] : output).Replace('\n', ' ');
    }

    private string FromEnvironment(string name)
    {
        if (host.Variable(name) is not { } value)
            return "";
        UsedVariables.TryAdd(name, value);
        return value;
    }

    // The first that no pair of round brackets encloses, or -1.
    private static int IndexOutsideBrackets(ReadOnlySpan<char> text, char wanted)
    {
        for (int i = 0, open = 0; i < text.Length; i++)
        {
            if (text[i] == wanted && open == 0)
                return i;
            open += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
        }
        return -1;
    }

    private void CountText(int length, Location at)
    {
        characters += length;
        if (characters > Limits.MacroText)
            diagnostics.Stop(Diagnostic.Error("macro-limit", $"the tree's macros handle more than {Limits.MacroText >> 20} MiB of text", at));
    }

    private SyntaxException TooLong() => Error("macro-limit", $"this expands to more than {Limits.MacroLength >> 20} MiB of text");

    private SyntaxException Error(string id, string message) => new(id, message, location);

    private sealed record Variable(string Text, bool IsSimple, bool FromShell)
    {
        public int Calls { get; set; }
    }
}
