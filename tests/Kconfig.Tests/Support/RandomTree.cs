using System.Text;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Tests;

/// <summary>A small tree without loops, made from a seed. Conditions name earlier symbols, and selects name later ones.</summary>
internal sealed class RandomTree
{
    private readonly Random random;
    private readonly Dialect dialect;
    private readonly StringBuilder text = new();
    private readonly List<(string Name, string Type)> known = [("MODULES", "bool")];
    private readonly string[] types;

    public RandomTree(int seed, string dialectName, int size = 4)
    {
        (random, dialect) = (new Random(seed), DialectCatalog.Named(dialectName));
        types = [.. Enumerable.Range(0, size)
            .Select(_ => Pick("bool", "bool", "tristate", "tristate", "tristate", "choice", "choice", "int", "hex", "string"))];
        text.Append($"config MODULES\n\tbool \"modules\"\n\t{(dialect.Has(Feature.Options) ? "option " : "")}modules\n");
        for (int i = 0; i < size; i++)
        {
            string block = Pick("", "", "", "", "if", "menu");
            text.Append(block == "if" ? $"if {Expression()}\n" : block == "menu" ? $"menu \"m\"\n\tvisible if {Expression(1)}\n" : "");
            if (types[i] == "choice")
                AddChoice(i);
            else
                AddSymbol(i);
            text.Append(block == "" ? "" : $"end{block}\n");
        }
        Tree = Trees.Load(ToString(), dialectName);
    }

    public KconfigTree Tree { get; }

    /// <summary>Values enough to reach every case: each constant that the generator uses, and the gaps around them.</summary>
    public static string[] ValuesFor(Symbol symbol) => symbol.Type switch
    {
        SymbolType.Bool => ["n", "y"],
        SymbolType.Tristate => ["n", "m", "y"],
        SymbolType.Int => ["-2", "-1", "0", "1", "2", "3", "4", "5", "6"],
        SymbolType.Hex => ["0x0", "0x1", "0x2", "0x3", "0x4", "0x5", "0x6"],
        _ => ["", "a", "b", "c", "d"],
    };

    /// <summary>A configuration with a random user value for most symbols.</summary>
    public Configuration RandomConfiguration() =>
        Configuration.From(Tree, Tree.Symbols.Where(_ => random.Next(4) > 0).Select(symbol => (symbol, Pick(ValuesFor(symbol)))));

    public T Pick<T>(params T[] options) => options[random.Next(options.Length)];

    public override string ToString() => text.ToString();

    private void AddSymbol(int index)
    {
        string name = $"S{index}", type = types[index];
        bool logical = type is "bool" or "tristate";
        for (int definition = random.Next(8) == 0 ? 2 : 1; definition > 0; definition--)
        {
            text.Append($"config {name}\n\t{type}{(random.Next(4) > 0 ? $" \"{name}\"{Condition(6)}" : "")}\n");
            Sometimes(2, () => $"depends on {Expression()}");
            string[] sameType = [.. known.Where(other => other.Type == type).Select(other => other.Name)];
            string Value() => logical && random.Next(3) == 0 ? Expression(1) : Pick([Constant(type), Constant(type), .. sameType]);
            for (int count = random.Next(3); count > 0; count--)
                text.Append($"\tdefault {Value()}{Condition(2)}\n");
            if (type is "int" or "hex")
                Sometimes(2, () => $"range {Constant(type, 1)} {Constant(type, 4)}{Condition(3)}");
            if (logical)
                AddSelects(index);
        }
        known.Add((name, type));
    }

    private void AddChoice(int index)
    {
        string type = dialect.Has(Feature.TristateChoices) ? Pick("bool", "tristate") : "bool";
        string[] members = [$"S{index}_A", $"S{index}_B"];
        text.Append($"choice\n\tprompt \"c\"{Condition(6)}\n");
        Sometimes(3, () => $"depends on {Expression()}");
        Sometimes(2, () => $"default {Pick(members)}{Condition(2)}");
        Sometimes(dialect.Has(Feature.OptionalChoices) ? 3 : int.MaxValue, () => "optional");
        foreach (string member in members)
        {
            text.Append($"config {member}\n\t{type} \"{member}\"\n");
            Sometimes(3, () => $"depends on {Expression(1)}");
            AddSelects(index);
        }
        text.Append("endchoice\n");
        known.AddRange(members.Select(member => (member, type)));
    }

    private void AddSelects(int index)
    {
        string[] later = [.. Enumerable.Range(0, types.Length).Where(i => i > index && types[i] is "bool" or "tristate").Select(i => $"S{i}")];
        Sometimes(later.Length > 0 ? 2 : int.MaxValue, () =>
            $"{(dialect.Has(Feature.Imply) ? Pick("select", "select", "imply") : "select")} {Pick(later)}{Condition(3)}");
    }

    private void Sometimes(int oneIn, Func<string> line) => text.Append(random.Next(oneIn) == 0 ? $"\t{line()}\n" : "");

    private string Condition(int oneIn) => random.Next(oneIn) == 0 ? $" if {Expression(1)}" : "";

    private string Expression(int depth = 2) => (depth == 0 ? 0 : random.Next(6)) switch
    {
        3 => $"!({Expression(depth - 1)})",
        4 => $"({Expression(depth - 1)} && {Expression(depth - 1)})",
        5 => $"({Expression(depth - 1)} || {Expression(depth - 1)})",
        _ => Atom(),
    };

    private string Atom()
    {
        var (name, type) = Pick([.. known, known[^1]]);
        if (type is "bool" or "tristate" && random.Next(4) > 0)
            return random.Next(12) == 0 ? "m" : name;
        string test = type is "int" or "hex" && dialect.Has(Feature.Ordering) ? Pick("=", "!=", "<", ">=") : type == "bool" ? "=" : Pick("=", "!=");
        return $"{name} {test} {(random.Next(5) == 0 ? Pick([.. known.Where(other => other.Type == type)]).Name : Constant(type))}";
    }

    private string Constant(string type, int? number = null) => type switch
    {
        "int" => $"{number ?? Pick(1, 2, 4)}",
        "hex" => $"0x{number ?? Pick(1, 2, 4)}",
        "string" => Pick("\"a\"", "\"b\""),
        _ => Pick("n", "y", "y", type == "bool" ? "n" : "m"),
    };
}
