using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Input;

/// <summary>A word such as <c>ARCH=arm</c> or <c>KCFLAGS+=-g</c>.</summary>
internal sealed record MakeAssignment(string Name, string Operator, string Value)
{
    /// <summary>Whether the name is spelled as those of variables are, and those of files are not.</summary>
    public bool IsInCapitals =>
        Name is [_, ..] && Name.All(c => c is (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '_');

    public static MakeAssignment? Parse(string word)
    {
        if (word.Split('=', 2) is not [var left, var value])
            return null;
        string name = left is [.. var rest, '+' or '?' or '!'] ? rest : left.TrimEnd(':');
        return new MakeAssignment(name.Trim(), $"{left[name.Length..]}=", value.TrimStart(' ', '\t'));
    }

    public void Apply(Dictionary<string, string> arguments, IReadOnlyDictionary<string, string> environment)
    {
        if (Name.Length == 0)
            throw Usage($"'{Operator}{Value}' names no variable");
        if (Operator == "!=" || (Operator[0] == ':' && Value.Contains('$')))
            throw Usage($"kconf does not work out {Name}{Operator}{Value}", $"give the value itself: {Name}=VALUE");
        string? before = arguments.GetValueOrDefault(Name) ?? environment.GetValueOrDefault(Name);
        if (Operator == "?=" && before is not null)
            return;
        bool appends = Operator == "+=" && before is [_, ..];
        arguments[Name] = appends ? $"{before} {Value}" : Value;
    }
}
