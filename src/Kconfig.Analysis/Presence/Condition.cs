using System.Globalization;
using Kconfig.Analysis.Formulas;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Presence;

internal enum ConditionKind
{
    Constant,

    /// <summary>Something that cannot be understood, and may be true or false.</summary>
    Unknown,

    /// <summary>A <c>CONFIG_</c> name that this tree does not define, and so is false.</summary>
    Absent,

    /// <summary>
    /// A bool or tristate has one of the values in <c>Number</c>, a bit each. For a string or number: it has a value
    /// at all.
    /// </summary>
    Values,
    Text,

    /// <summary>A number, which is 0 where it has no value, is at least <c>Number</c>.</summary>
    AtLeast,
    Not,
    And,
    Or,
}

/// <summary>
/// When a piece of code is compiled. Its logic has three values, like Kconfig's, with m for "cannot tell". Conditions
/// come from one <see cref="Conditions"/>, so equal ones are the same object.
/// </summary>
internal sealed class Condition
{
    // The bits of a set of values.
    internal const int N = 1, M = 2, Y = 4;

    internal Condition(ConditionKind kind, Symbol? symbol, Int128 number, string? text, Condition[] parts)
    {
        Kind = kind;
        Symbol = symbol;
        Number = number;
        Text = text;
        Parts = parts;
    }

    public static Condition Always { get; } = new(ConditionKind.Constant, null, 1, null, []);

    public static Condition Never { get; } = new(ConditionKind.Constant, null, 0, null, []);

    /// <summary>The symbols that it tests.</summary>
    public IEnumerable<Symbol> Symbols => Atoms.Select(atom => atom.Symbol).OfType<Symbol>().Distinct();

    /// <summary>Some part of it could not be understood.</summary>
    public bool HasUnknowns => Atoms.Any(atom => atom.Kind == ConditionKind.Unknown);

    internal ConditionKind Kind { get; }

    internal Symbol? Symbol { get; }

    internal Int128 Number { get; }

    internal string? Text { get; }

    internal Condition[] Parts { get; }

    internal Condition[] Conjuncts => this == Always ? [] : Operands(ConditionKind.And);

    internal IEnumerable<Condition> Atoms
    {
        get
        {
            HashSet<Condition> seen = [];
            Stack<Condition> open = new([this]);
            while (open.TryPop(out var next))
            {
                if (next.Parts.Length == 0)
                    yield return next;
                foreach (var part in Enumerable.Reverse(next.Parts).Where(seen.Add))
                    open.Push(part);
            }
        }
    }

    /// <summary>Null where it rests on something unknown.</summary>
    public bool? HoldsIn(Configuration configuration) => LevelIn(configuration) switch
    {
        Tristate.Y => true,
        Tristate.N => false,
        _ => null,
    };

    /// <summary>
    /// In Kconfig's own syntax, where a bare tristate means m or y. What is not understood stands in braces.
    /// </summary>
    public override string ToString() => Kind switch
    {
        ConditionKind.Constant => this == Always ? "always" : "never",
        ConditionKind.Unknown => $"{{{Text}}}",
        ConditionKind.Absent => $"{Text} [undefined]",
        ConditionKind.Values => SpellValues(),
        ConditionKind.Text => $"{Symbol}=\"{Text}\"",
        ConditionKind.AtLeast => string.Create(CultureInfo.InvariantCulture, $"{Symbol}>={Number}"),
        ConditionKind.Not => SpellNegation(Parts[0]),
        ConditionKind.And => SpellParts(" && "),
        _ => SpellParts(" || "),
    };

    internal static Condition Of(bool truth) => truth ? Always : Never;

    internal Condition[] Operands(ConditionKind kind) => Kind == kind ? Parts : [this];

    /// <summary>Whether this test of a string or number holds where its symbol has that value.</summary>
    internal bool Accepts(string text)
    {
        if (Kind == ConditionKind.Text)
            return text == Text;
        int radix = Symbol!.Type == SymbolType.Hex ? 16 : 0;
        return CNumber.Parse(text, radix).Value >= Number;
    }

    private static int ValueBit(Symbol symbol, Configuration configuration)
    {
        if (symbol.IsLogical)
            return 1 << (int)configuration.ValueOf(symbol);
        return configuration.IsWritten(symbol) ? Y : N;
    }

    private static string SpellNegation(Condition negated) => negated.Kind switch
    {
        ConditionKind.AtLeast => negated.ToString().Replace(">=", "<"),
        ConditionKind.Unknown or ConditionKind.Absent => $"!{negated}",
        _ => $"!({negated})",
    };

    private static string SpellOperand(Condition part) =>
        part.Kind is ConditionKind.And or ConditionKind.Or ? $"({part})" : part.ToString();

    private string SpellParts(string sign) => string.Join(sign, Parts.Select(SpellOperand));

    private string SpellValues() => (int)Number switch
    {
        N => $"!{Symbol}",
        M | Y => $"{Symbol}",
        Y => Symbol!.Type == SymbolType.Tristate ? $"{Symbol}=y" : $"{Symbol}",
        M => $"{Symbol}=m",
        N | M => $"{Symbol}!=y",
        _ => $"{Symbol}!=m",
    };

    private Tristate LevelIn(Configuration configuration) => Kind switch
    {
        ConditionKind.Constant or ConditionKind.Absent => TristateLogic.From(this == Always),
        ConditionKind.Unknown => Tristate.M,
        ConditionKind.Values => TristateLogic.From((Number & ValueBit(Symbol!, configuration)) != 0),
        ConditionKind.Text or ConditionKind.AtLeast =>
            TristateLogic.From(Accepts(configuration.WrittenText(Symbol!) ?? "")),
        ConditionKind.Not => Parts[0].LevelIn(configuration).Not(),
        ConditionKind.And => Parts.Min(part => part.LevelIn(configuration)),
        _ => Parts.Max(part => part.LevelIn(configuration)),
    };
}
