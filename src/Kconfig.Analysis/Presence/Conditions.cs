using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Analysis.Presence;

/// <summary>
/// Makes conditions, each once, and keeps them small enough to read: tests of one symbol merge, and common parts are
/// factored out.
/// </summary>
internal sealed class Conditions
{
    private readonly Dictionary<(ConditionKind, Symbol?, Int128, string?), Condition> atoms = [];
    private readonly Dictionary<(ConditionKind, Condition, Condition), Condition> joins = [];
    private readonly Dictionary<(ConditionKind, Condition[]), Condition> composites = new(new PartsComparer());

    /// <summary>The values that the formula's strings and numbers must be able to take, for these conditions.</summary>
    public List<(Symbol Symbol, string Value)> Values { get; } = [];

    /// <summary>Never shared: the same words may mean something else a few lines on.</summary>
    public static Condition Unknown(string text) => new(ConditionKind.Unknown, null, 0, text, []);

    public Condition Absent(string name) => Atom(ConditionKind.Absent, null, 0, name);

    /// <summary><paramref name="values"/> has a bit for each of n, m and y.</summary>
    public Condition Is(Symbol symbol, int values)
    {
        int all = AllValues(symbol);
        values &= all;
        if (values == 0)
            return Condition.Never;
        return values == all ? Condition.Always : Atom(ConditionKind.Values, symbol, values, null);
    }

    public Condition HasText(Symbol symbol, string text) => Atom(ConditionKind.Text, symbol, 0, text);

    public Condition AtLeast(Symbol symbol, Int128 number) => Atom(ConditionKind.AtLeast, symbol, number, null);

    public Condition Not(Condition condition) => condition.Kind switch
    {
        ConditionKind.Constant => Condition.Of(condition == Condition.Never),
        ConditionKind.Values => Is(condition.Symbol!, ~(int)condition.Number),
        ConditionKind.Not => condition.Parts[0],
        _ => Composite(ConditionKind.Not, [condition]),
    };

    public Condition And(Condition a, Condition b) => Join(ConditionKind.And, a, b);

    public Condition Or(Condition a, Condition b) => Join(ConditionKind.Or, a, b);

    public Condition All(IEnumerable<Condition> conditions) => conditions.Aggregate(Condition.Always, And);

    public Condition Any(IEnumerable<Condition> conditions) => conditions.Aggregate(Condition.Never, Or);

    /// <summary>Adds one more way in which what the key stands for can come about.</summary>
    public void Widen<TKey>(Dictionary<TKey, Condition> ways, TKey key, Condition when) where TKey : notnull =>
        ways[key] = Or(ways.GetValueOrDefault(key, Condition.Never), when);

    private static int AllValues(Symbol symbol) =>
        symbol.Type == SymbolType.Tristate ? Condition.N | Condition.M | Condition.Y : Condition.N | Condition.Y;

    private Condition Join(ConditionKind kind, Condition a, Condition b)
    {
        var neutral = Condition.Of(kind == ConditionKind.And);
        var dominant = Condition.Of(kind == ConditionKind.Or);
        if (a == b || b == neutral || a == dominant)
            return a;
        if (a == neutral || b == dominant)
            return b;
        if (joins.TryGetValue((kind, a, b), out var known))
            return known;
        var factored = kind == ConditionKind.Or ? Factor(a, b) : null;
        var joined = factored ?? Flatten(kind, a, b) ?? dominant;
        joins[(kind, a, b)] = joined;
        return joined;
    }

    // (A && B) || (A && C) is A && (B || C). Null where they have no part in common.
    private Condition? Factor(Condition a, Condition b)
    {
        var common = Array.FindAll(a.Conjuncts, b.Conjuncts.Contains);
        if (common.Length == 0)
            return null;
        var shared = All(common);
        var restOfA = All(a.Conjuncts.Except(common));
        var restOfB = All(b.Conjuncts.Except(common));
        return And(shared, Or(restOfA, restOfB));
    }

    // Null where two parts cancel out.
    private Condition? Flatten(ConditionKind kind, Condition a, Condition b)
    {
        List<Condition> parts = [.. a.Operands(kind)];
        foreach (var part in b.Operands(kind))
        {
            int same = IndexOfSameSymbol(parts, part);
            if (same >= 0)
            {
                parts[same] = MergeValues(kind, parts[same], part);
                if (parts[same].Kind == ConditionKind.Constant)
                    return null;
            }
            else if (parts.Exists(other => AreOpposed(kind, other, part)))
                return null;
            else if (!parts.Contains(part))
                parts.Add(part);
        }
        return parts is [var only] ? only : Composite(kind, [.. parts]);
    }

    // Where among the parts the same symbol's values are tested, or -1.
    private static int IndexOfSameSymbol(List<Condition> parts, Condition test)
    {
        if (test.Kind != ConditionKind.Values)
            return -1;
        for (int i = 0; i < parts.Count; i++)
        {
            if (parts[i].Kind == ConditionKind.Values && parts[i].Symbol == test.Symbol)
                return i;
        }
        return -1;
    }

    private Condition MergeValues(ConditionKind kind, Condition a, Condition b)
    {
        var values = kind == ConditionKind.And ? a.Number & b.Number : a.Number | b.Number;
        return Is(a.Symbol!, (int)values);
    }

    private static bool AreOpposed(ConditionKind kind, Condition a, Condition b) =>
        Negates(a, b) || Negates(b, a) || (kind == ConditionKind.And && AreRivalTexts(a, b));

    private static bool Negates(Condition a, Condition b) => a.Kind == ConditionKind.Not && a.Parts[0] == b;

    // A symbol cannot have two texts at once.
    private static bool AreRivalTexts(Condition a, Condition b) =>
        a.Kind == ConditionKind.Text && b.Kind == ConditionKind.Text && a.Symbol == b.Symbol && a != b;

    private Condition Atom(ConditionKind kind, Symbol? symbol, Int128 number, string? text)
    {
        if (atoms.TryGetValue((kind, symbol, number, text), out var known))
            return known;
        if (kind is ConditionKind.Text or ConditionKind.AtLeast)
            Values.Add((symbol!, text ?? Numbers.Spell(number, symbol!.Type)));
        var atom = new Condition(kind, symbol, number, text, []);
        atoms[(kind, symbol, number, text)] = atom;
        return atom;
    }

    private Condition Composite(ConditionKind kind, Condition[] parts)
    {
        if (composites.TryGetValue((kind, parts), out var known))
            return known;
        var composite = new Condition(kind, null, 0, null, parts);
        composites[(kind, parts)] = composite;
        return composite;
    }

    private sealed class PartsComparer : IEqualityComparer<(ConditionKind Kind, Condition[] Parts)>
    {
        public bool Equals((ConditionKind Kind, Condition[] Parts) x, (ConditionKind Kind, Condition[] Parts) y) =>
            x.Kind == y.Kind && x.Parts.SequenceEqual(y.Parts);

        public int GetHashCode((ConditionKind Kind, Condition[] Parts) key) =>
            key.Parts.Aggregate((int)key.Kind, HashCode.Combine);
    }
}
