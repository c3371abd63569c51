using System.Text;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Tests;

/// <summary>
/// A small tree without loops, made from a seed. Conditions name earlier symbols, and selects name later ones.
/// </summary>
internal sealed class RandomTree
{
    /// <summary>Odds for what must not happen. A number is drawn all the same.</summary>
    private const int Never = int.MaxValue;

    // Here and in each Pick, an option is repeated to make it likelier.
    private static readonly string[] EntryTypes =
        ["bool", "bool", "tristate", "tristate", "tristate", "choice", "choice", "int", "hex", "string"];

    private readonly Random random;
    private readonly Dialect dialect;
    private readonly StringBuilder text = new();
    private readonly List<(string Name, string Type)> known = [("MODULES", "bool")];
    private readonly string[] types;

    public RandomTree(int seed, string dialectName, int size = 4)
    {
        random = new Random(seed);
        dialect = DialectCatalog.Named(dialectName);
        types = [.. Enumerable.Range(0, size).Select(_ => Pick(EntryTypes))];
        text.Append("config MODULES\n\tbool \"modules\"\n");
        if (!dialect.ModulesByName)
            text.Append(dialect.Has(Feature.Options) ? "\toption modules\n" : "\tmodules\n");
        for (int index = 0; index < size; index++)
            AddEntry(index);
        Tree = Trees.Load(ToString(), dialectName);
    }

    public KconfigTree Tree { get; }

    /// <summary>Values enough to reach every case: each constant of the generator, and the gaps around them.</summary>
    public static string[] ValuesFor(Symbol symbol) => symbol.Type switch
    {
        SymbolType.Bool => ["n", "y"],
        SymbolType.Tristate => ["n", "m", "y"],
        SymbolType.Int => ["-2", "-1", "0", "1", "2", "3", "4", "5", "6"],
        SymbolType.Hex => ["0x0", "0x1", "0x2", "0x3", "0x4", "0x5", "0x6"],
        _ => ["", "a", "b", "c", "d"],
    };

    /// <summary>A configuration with a random user value for most symbols.</summary>
    public Configuration RandomConfiguration()
    {
        var chosen = Tree.Symbols.Where(_ => !OneIn(4));
        return Configuration.From(Tree, chosen.Select(symbol => (symbol, Pick(ValuesFor(symbol)))));
    }

    public T Pick<T>(params T[] options) => options[random.Next(options.Length)];

    public override string ToString() => text.ToString();

    private static bool IsLogical(string type) => type is "bool" or "tristate";

    private static bool IsNumber(string type) => type is "int" or "hex";

    private void AddEntry(int index)
    {
        string block = Pick("", "", "", "", "if", "menu");
        if (block == "if")
            text.Append($"if {Expression()}\n");
        else if (block == "menu")
            text.Append($"menu \"m\"\n\t{MenuKeyword()} {Expression(depth: 1)}\n");

        if (types[index] == "choice")
            AddChoice(index);
        else
            AddSymbol(index);

        if (block != "")
            text.Append($"end{block}\n");
    }

    private void AddSymbol(int index)
    {
        int definitions = OneIn(8) ? 2 : 1;
        for (int i = 0; i < definitions; i++)
            AddDefinition(index);
        known.Add(($"S{index}", types[index]));
    }

    private void AddDefinition(int index)
    {
        string name = $"S{index}";
        string type = types[index];
        string prompt = OneIn(4) ? "" : $" \"{name}\"{Condition(oneIn: 6)}";
        text.Append($"config {name}\n\t{type}{prompt}\n");
        Sometimes(2, () => $"depends on {Expression()}");
        int defaults = random.Next(3);
        for (int i = 0; i < defaults; i++)
            text.Append($"\tdefault {DefaultValue(type)}{Condition(oneIn: 2)}\n");
        if (IsNumber(type))
            Sometimes(2, () => $"range {Constant(type, 1)} {Constant(type, 4)}{Condition(oneIn: 3)}");
        if (IsLogical(type))
            AddSelects(index);
    }

    private void AddChoice(int index)
    {
        string type = dialect.Has(Feature.TristateChoices) ? Pick("bool", "tristate") : "bool";
        string[] members = [$"S{index}_A", $"S{index}_B"];
        text.Append($"choice\n\tprompt \"c\"{Condition(oneIn: 6)}\n");
        Sometimes(3, () => $"depends on {Expression()}");
        Sometimes(2, () => $"default {Pick(members)}{Condition(oneIn: 2)}");
        Sometimes(dialect.Has(Feature.OptionalChoices) ? 3 : Never, () => "optional");
        foreach (string member in members)
        {
            text.Append($"config {member}\n\t{type} \"{member}\"\n");
            Sometimes(3, () => $"depends on {Expression(depth: 1)}");
            AddSelects(index);
        }
        text.Append("endchoice\n");
        known.AddRange(members.Select(member => (member, type)));
    }

    private void AddSelects(int index)
    {
        var laterIndexes = Enumerable.Range(0, types.Length).Where(i => i > index && IsLogical(types[i]));
        string[] later = [.. laterIndexes.Select(i => $"S{i}")];
        Sometimes(later.Length > 0 ? 2 : Never, () => $"{SelectKeyword()} {Pick(later)}{Condition(oneIn: 3)}");
    }

    private string MenuKeyword() => dialect.Has(Feature.VisibleIf) ? "visible if" : "depends on";

    private string SelectKeyword() => dialect.Has(Feature.Imply) ? Pick("select", "select", "imply") : "select";

    private bool OneIn(int odds) => random.Next(odds) == 0;

    private void Sometimes(int oneIn, Func<string> line)
    {
        if (OneIn(oneIn))
            text.Append($"\t{line()}\n");
    }

    private string Condition(int oneIn) => OneIn(oneIn) ? $" if {Expression(depth: 1)}" : "";

    private string DefaultValue(string type)
    {
        if (IsLogical(type) && OneIn(3))
            return Expression(depth: 1);
        return Pick([Constant(type), Constant(type), .. NamesOf(type)]);
    }

    private string Expression(int depth = 2)
    {
        if (depth == 0)
            return Atom();
        return random.Next(6) switch
        {
            3 => $"!({Expression(depth - 1)})",
            4 => $"({Expression(depth - 1)} && {Expression(depth - 1)})",
            5 => $"({Expression(depth - 1)} || {Expression(depth - 1)})",
            _ => Atom(),
        };
    }

    private string Atom()
    {
        var (name, type) = Pick([.. known, known[^1]]);
        if (IsLogical(type) && !OneIn(4))
            return OneIn(12) ? "m" : name;
        string comparison = Comparison(type);
        string other = OneIn(5) ? Pick(NamesOf(type)) : Constant(type);
        return $"{name} {comparison} {other}";
    }

    private string[] NamesOf(string type) =>
        [.. known.Where(symbol => symbol.Type == type).Select(symbol => symbol.Name)];

    private string Comparison(string type)
    {
        if (IsNumber(type) && dialect.Has(Feature.Ordering))
            return Pick("=", "!=", "<", ">=");
        return type == "bool" ? "=" : Pick("=", "!=");
    }

    private string Constant(string type, int? number = null) => type switch
    {
        "int" => $"{number ?? Pick(1, 2, 4)}",
        "hex" => $"0x{number ?? Pick(1, 2, 4)}",
        "string" => Pick("\"a\"", "\"b\""),
        _ => Pick("n", "y", "y", type == "bool" ? "n" : "m"),
    };
}
