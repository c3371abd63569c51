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
    private const string TooDeep = "Too deep recursive expansion";

    private readonly Dictionary<string, Variable> variables = [];
    private Location location;
    private int depth;
    private int calls;
    private long characters;

    /// <summary>
    /// The environment variables that were read, in order of first use. <c>make</c> configures again when one changes.
    /// </summary>
    public OrderedDictionary<string, string> UsedVariables { get; } = [];

    /// <summary>The last expansion ran a command, or used a variable that holds the output of one.</summary>
    public bool UsedShell { get; private set; }

    public MacroInputs Inputs { get; } = new();

    public void Assign(string name, TokenKind assignment, string text, Location at)
    {
        var old = assignment == TokenKind.PlusEqual ? variables.GetValueOrDefault(name) : null;
        bool isSimple = old?.IsSimple ?? assignment == TokenKind.ColonEqual;
        string written = text;
        if (isSimple)
            text = Expand(text, at);
        location = at;
        int oldLength = old?.Text.Length ?? 0;
        if (oldLength + text.Length > Limits.MacroLength)
            throw TooLong();
        CountText(oldLength);
        Inputs.Assign(name, at, appends: old is not null);
        string whole = old is null ? text : $"{old.Text} {text}";
        bool fromShell = (isSimple && UsedShell) || old is { FromShell: true };
        variables[name] = new Variable(whole, isSimple, fromShell) { Written = written };
    }

    public string Expand(string text, Location at)
    {
        location = at;
        depth = 0;
        UsedShell = false;
        return Expand(text, []);
    }

    /// <summary>
    /// Replaces <c>$NAME</c> and <c>${NAME}</c> from the environment, and leaves unset ones as they are.
    /// </summary>
    public string ExpandBareVariables(string text) => DollarNames.Replace(text, braces: true, BareVariable);

    /// <summary>
    /// The references in a text, and in the variables that it uses, that stand for nothing. No command is run.
    /// </summary>
    public List<string> BlankVariables(string text)
    {
        List<string> blanks = [];
        HashSet<string> seen = [];
        Queue<string> texts = new([text]);
        while (texts.TryDequeue(out string? next))
        {
            foreach (string name in PlainReferences(next).Where(seen.Add))
            {
                var variable = variables.GetValueOrDefault(name);
                if (variable is not null)
                    texts.Enqueue(variable.Written);
                if (string.IsNullOrEmpty(variable?.Text ?? host.Variable(name)))
                    blanks.Add($"$({name})");
            }
        }
        return blanks;
    }

    private static IEnumerable<string> PlainReferences(string text) => text.Split("$(").Skip(1)
        .Where(rest => rest.Contains(')'))
        .Select(rest => rest[..rest.IndexOf(')')])
        .Where(name => !name.Contains(',') && !name.All(char.IsAsciiDigit) && ArgumentCountOf(name) is null);

    private string? BareVariable(string name) =>
        name == "UNAME_RELEASE" ? DollarNames.KernelRelease(host) : host.Variable(name);

    private string Expand(ReadOnlySpan<char> text, string[] arguments)
    {
        CountText(text.Length);
        int dollar = text.IndexOf("$(");
        if (dollar < 0)
            return text.ToString();
        depth++;
        if (depth > Limits.MacroDepth)
            throw Error("macro-limit", $"macros nest more than {Limits.MacroDepth} deep", TooDeep);
        var result = new StringBuilder();
        while (dollar >= 0)
        {
            result.Append(text[..dollar]);
            text = text[(dollar + 2)..];
            int close = IndexOutsideBrackets(text, ')');
            if (close < 0)
                throw Unclosed(text);
            result.Append(Call(text[..close], arguments));
            if (result.Length > Limits.MacroLength)
                throw TooLong();
            text = text[(close + 1)..];
            dollar = text.IndexOf("$(");
        }
        depth--;
        CountText(result.Length);
        return result.Append(text).ToString();
    }

    private string Call(ReadOnlySpan<char> clause, string[] outer)
    {
        calls++;
        if (calls > Limits.MacroCalls)
            Stop("macro-limit", $"the tree makes more than {Limits.MacroCalls} macro calls");
        // $(1) is the first argument of the function that is being expanded.
        var number = CNumber.Parse(clause, 10);
        if (number.IsWhole && number.Value >= 1 && number.Value <= outer.Length)
            return outer[(int)number.Value - 1];

        var parts = ExpandParts(clause, outer);
        string name = parts[0];
        string[] arguments = [.. parts.Skip(1)];
        if (arguments.Length > MostArguments)
        {
            string message = $"'{name}' is given more than {MostArguments} arguments";
            throw Error("macro-arguments", message, "too many function arguments");
        }
        if (variables.TryGetValue(name, out var variable))
        {
            UsedShell |= variable.FromShell;
            Inputs.AddThoseOf(name, location);
            return variable.IsSimple ? variable.Text : CallVariable(name, variable, arguments);
        }
        if (BuiltIn(name, arguments) is { } result)
            return result;
        return arguments.Length == 0 ? FromEnvironment(name) : "";
    }

    // The name and the arguments of a call.
    private List<string> ExpandParts(ReadOnlySpan<char> clause, string[] outer)
    {
        List<string> parts = [];
        int comma = IndexOutsideBrackets(clause, ',');
        while (comma >= 0)
        {
            parts.Add(Expand(clause[..comma], outer));
            clause = clause[(comma + 1)..];
            comma = IndexOutsideBrackets(clause, ',');
        }
        parts.Add(Expand(clause, outer));
        return parts;
    }

    private string CallVariable(string name, Variable variable, string[] arguments)
    {
        if (arguments.Length == 0 && variable.Calls > 0)
        {
            string conf = $"Recursive variable '{name}' references itself (eventually)";
            throw Error("macro-loop", $"the variable '{name}' refers to itself", conf);
        }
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

    private static int? ArgumentCountOf(string builtIn) => builtIn switch
    {
        "filename" or "lineno" => 0,
        "info" or "shell" => 1,
        "warning-if" or "error-if" => 2,
        _ => null,
    };

    private string? BuiltIn(string name, string[] arguments)
    {
        if (ArgumentCountOf(name) is not { } count)
            return null;
        if (arguments.Length != count)
        {
            string wanted = Wording.Count(count, "argument");
            string conf = $"too {(arguments.Length < count ? "few" : "many")} function arguments passed to '{name}'";
            throw Error("macro-arguments", $"'{name}' takes {wanted}, not {arguments.Length}", conf);
        }
        switch (name)
        {
            case "filename":
                return location.File.Name;
            case "lineno":
                return location.Line.ToString(CultureInfo.InvariantCulture);
            case "shell":
                UsedShell = true;
                Inputs.Add(location, new CommandInput(arguments[0]));
                return Shell(arguments[0]);
            case "info":
                diagnostics.Add(new Diagnostic(Severity.Info, name, arguments[0], location));
                break;
            case "warning-if" when arguments[0] == "y":
                diagnostics.Warning(name, arguments[1], location);
                break;
            case "error-if" when arguments[0] == "y":
                Stop(name, arguments[1]);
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
        int kept = Math.Min(output.Length, dialect.ShellOutputLimit);
        output = output[..kept].TrimEnd((byte)'\n');
        // The C tools hold the output as a C string.
        int zero = output.IndexOf((byte)0);
        if (zero >= 0)
            output = output[..zero];
        return RawText.Decode(output).Replace('\n', ' ');
    }

    private string FromEnvironment(string name)
    {
        string? value = host.Variable(name);
        Inputs.Add(location, new VariableInput(name, value));
        if (value is null)
            return "";
        UsedVariables.TryAdd(name, value);
        return value;
    }

    // The first that no pair of round brackets encloses, or -1.
    private static int IndexOutsideBrackets(ReadOnlySpan<char> text, char wanted)
    {
        int open = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == wanted && open == 0)
                return i;
            if (text[i] == '(')
                open++;
            else if (text[i] == ')')
                open--;
        }
        return -1;
    }

    private void CountText(int length)
    {
        characters += length;
        if (characters > Limits.MacroText)
            Stop("macro-limit", $"the tree's macros handle more than {Limits.MacroText >> 20} MiB of text");
    }

    private void Stop(string id, string message) => diagnostics.Stop(Diagnostic.Error(id, message, location));

    private SyntaxException TooLong() =>
        new("macro-limit", $"this expands to more than {Limits.MacroLength >> 20} MiB of text", location);

    private SyntaxException Unclosed(ReadOnlySpan<char> text) =>
        Error("unclosed-macro", $"'$({text}' has no ')'", $"unterminated reference to '{text}': missing ')'");

    private SyntaxException Error(string id, string message, string conf) =>
        new(Diagnostic.Error(id, message, location) with { Conf = ConfText.At(location, conf) });

    private sealed record Variable(string Text, bool IsSimple, bool FromShell)
    {
        /// <summary>The last assignment, before it was expanded.</summary>
        public required string Written { get; init; }

        public int Calls { get; set; }
    }
}
