using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Loading;

internal sealed partial class Parser
{
    // Of the expression that is being read: the operands so far, and those of them that came from outside the tree.
    private readonly Dictionary<int, Expansion> expansions = [];
    private int operands;

    private Expr? ParseCondition()
    {
        if (lexer.Keyword != Keyword.If)
            return null;
        lexer.Next();
        return ParseExpression(followsIf: true);
    }

    private Expr ParseExpression(bool followsIf = false)
    {
        expansions.Clear();
        operands = 0;
        var expr = ParseDisjunction(depth: 0);
        if (expansions.Count > 0)
            tree.Written.Add(entry ?? builder.Block, expr, followsIf, expansions);
        return expr;
    }

    private Expr ParseDisjunction(int depth)
    {
        var expr = ParseConjunction(depth);
        while (lexer.Kind == TokenKind.Or)
        {
            lexer.Next();
            expr = Bounded(tree.Pool.Join(ExprKind.Or, expr, ParseConjunction(depth)));
        }
        return expr;
    }

    private Expr ParseConjunction(int depth)
    {
        var expr = ParseFactor(depth);
        while (lexer.Kind == TokenKind.And)
        {
            lexer.Next();
            expr = Bounded(tree.Pool.And(expr, ParseFactor(depth)));
        }
        return expr;
    }

    private Expr ParseFactor(int depth)
    {
        if (depth > Limits.ExpressionDepth)
            throw TooDeep();
        if (lexer.Kind == TokenKind.Not)
        {
            lexer.Next();
            return Bounded(tree.Pool.Not(ParseFactor(depth + 1)));
        }
        if (lexer.Kind == TokenKind.Open)
        {
            lexer.Next();
            var inner = ParseDisjunction(depth + 1);
            if (lexer.Kind != TokenKind.Close)
                throw Expected("')'");
            lexer.Next();
            return inner;
        }
        return ParseComparison();
    }

    // Or a lone operand, where no operator follows.
    private Expr ParseComparison()
    {
        var left = ParseOperand();
        if (lexer.Kind is < TokenKind.Equal or > TokenKind.GreaterOrEqual)
            return left;
        // The two enums list the operators in the same order.
        var kind = ExprKind.Equal + (lexer.Kind - TokenKind.Equal);
        if (kind >= ExprKind.Less && !dialect.Has(Feature.Ordering))
            Require(Feature.Ordering, lexer.Description, lexer.Location);
        lexer.Next();
        return tree.Pool.Compare(kind, left, ParseOperand());
    }

    private Symbol ParseOperand()
    {
        int index = operands++;
        var inputs = macros.Inputs.Take(lexer.Location);
        if (NamesProbes && lexer.ProbeSource is { } macro && ProbeSymbol(macro, lexer.Text) is { } probe)
        {
            lexer.Next();
            return probe;
        }
        if (inputs.Length == 0)
            return ParsePlainOperand();

        var at = lexer.Location;
        string written = lexer.File.Slice(at.Offset, lexer.End);
        var value = ParsePlainOperand();
        // A macro that spells the name of a symbol is better shown as that symbol.
        if (value.IsConstant || CNumber.Parse(value.Name, 0).IsWhole)
            expansions[index] = new Expansion(written, value, at, inputs);
        return value;
    }

    private Symbol ParsePlainOperand()
    {
        if (lexer.Kind != TokenKind.String)
            return ParseName("a symbol or a value");
        var constant = tree.Table.Constant(lexer.Text);
        lexer.Next();
        return constant;
    }

    // Null where the answer is no y, n or number, or where the name already stands for something else.
    private Symbol? ProbeSymbol(string macro, string output)
    {
        var answer = tree.Table.Constant(output);
        var type = TypeOfAnswer(answer.Name);
        var probe = tree.Table.Named(RawText.Encode(macro));
        if (type != SymbolType.Unknown && !probe.IsDefined)
            DefineProbe(probe, type, answer);
        return probe.IsProbe && probe.FirstNode!.FirstProperty!.Value == answer ? probe : null;
    }

    private SymbolType TypeOfAnswer(string answer)
    {
        if (answer is "y" or "n")
            return SymbolType.Bool;
        return Numbers.IsValid(answer, SymbolType.Int, dialect) ? SymbolType.Int : SymbolType.Unknown;
    }

    private void DefineProbe(Symbol probe, SymbolType type, Symbol answer)
    {
        var node = new MenuNode(NodeKind.Config, probe, null, lexer.Location);
        node.FirstProperty = new Property(PropertyKind.Default, node, lexer.Location, answer, null);
        probe.FirstNode = node;
        probe.Type = type;
        probe.IsProbe = true;
        probe.IsNeverWritten = true;
    }

    private Symbol ParseName(string what = "the name of a symbol")
    {
        if (lexer.Kind != TokenKind.Word || lexer.Keyword is Keyword.If or Keyword.On)
            throw Expected(what);
        if (lexer.Keyword != Keyword.None && IsKeywordHere(lexer.Keyword))
        {
            const string remedy = "put it in quotes, or choose another name";
            Require(Feature.LooseWords, $"the keyword {lexer.Description} as a name", lexer.Location, remedy);
        }
        var symbol = tree.Table.Named(lexer.WordBytes);
        lexer.Next();
        return symbol;
    }

    private Expr Bounded(Expr expr) => expr.Depth <= Limits.ExpressionDepth ? expr : throw TooDeep();

    private SyntaxException TooDeep() =>
        new("nesting-limit", $"this expression nests more than {Limits.ExpressionDepth} deep", lexer.Location);
}
