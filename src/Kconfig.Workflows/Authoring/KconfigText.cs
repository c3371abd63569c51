using System.Text;
using Kconfig.Dialects;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>
/// The statements of one Kconfig file, with the role and span of each token. Unlike <see cref="SyntaxFile"/> it takes
/// any text, since a file is mostly broken while it is being typed.
/// </summary>
internal sealed class KconfigText
{
    private readonly SourceFile file;
    private readonly Lexer lexer;
    private string? entry;

    // How far positions have been counted. They are only ever asked for in order.
    private int counted;
    private Position reached;

    public KconfigText(SourceFile file, Dialect dialect)
    {
        this.file = file;
        Dialect = dialect;
        lexer = new Lexer(file, dialect, macros: null, new DiagnosticBag(null));
        while (lexer.End < file.Length)
            ReadStatement();
    }

    public Dialect Dialect { get; }

    public List<Statement> Statements { get; } = [];

    public List<TextSpan> Comments { get; } = [];

    public IEnumerable<Token> Tokens => Statements.SelectMany(statement => statement.Tokens);

    /// <summary>The statement that has a part of this line, its help text included.</summary>
    public Statement? StatementAt(int line) =>
        Statements.Find(statement => statement.Span.Start.Line <= line && line <= statement.End.Line);

    public static bool IsSource(Keyword keyword) =>
        keyword is Keyword.Source or Keyword.Rsource or Keyword.Osource or Keyword.Orsource;

    /// <summary>Whether what follows this keyword, up to any <c>if</c>, names symbols.</summary>
    public static bool TakesSymbols(Keyword keyword) =>
        keyword is Keyword.Depends or Keyword.Select or Keyword.Imply or Keyword.Default or Keyword.Range
            or Keyword.If or Keyword.Visible or Keyword.DefBool or Keyword.DefTristate or Keyword.DefInt
            or Keyword.DefHex or Keyword.DefString or Keyword.DefBoolean or Keyword.Requires or Keyword.Enable;

    private static bool EndsEntry(Keyword keyword) =>
        IsSource(keyword)
        || keyword is Keyword.Config or Keyword.Menuconfig or Keyword.Menu or Keyword.Endmenu or Keyword.Choice
            or Keyword.Endchoice or Keyword.If or Keyword.Endif or Keyword.Comment or Keyword.Mainmenu;

    private static bool IsConstant(string word) =>
        word is "y" or "m" or "n" || CNumber.Parse(word, 0).IsWhole || CNumber.Parse(word, 10).IsWhole;

    private void ReadStatement()
    {
        List<Token> tokens = [];
        var keyword = Keyword.None;
        try
        {
            Next();
            keyword = lexer.Keyword;
            ReadTokens(keyword, tokens);
        }
        catch (SyntaxException)
        {
            lexer.SkipStatement();
        }
        if (tokens.Count == 0)
            return;
        if (EndsEntry(keyword))
            entry = tokens.Find(token => token.Role == Role.Definition)?.Text;
        var help = keyword is Keyword.Help or Keyword.DashedHelp ? ReadHelp() : null;
        Statements.Add(new Statement(keyword, tokens, entry) { Help = help });
    }

    private void ReadTokens(Keyword keyword, List<Token> tokens)
    {
        bool inExpression = TakesSymbols(keyword);
        while (lexer.Kind is not (TokenKind.EndOfLine or TokenKind.EndOfFile))
        {
            inExpression |= lexer.Keyword == Keyword.If && keyword != Keyword.None;
            tokens.Add(Take(RoleOf(keyword, tokens.Count, inExpression), lexer.Location.Offset, lexer.End));
            bool assigns = lexer.Kind is TokenKind.Equal or TokenKind.ColonEqual or TokenKind.PlusEqual;
            if (keyword == Keyword.None && tokens.Count == 2 && assigns)
                ReadAssignment(tokens);
            else
                Next();
        }
    }

    private void ReadAssignment(List<Token> tokens)
    {
        tokens[0] = tokens[0] with { Role = Role.Macro };
        int start = lexer.End;
        lexer.ReadAssignedText();
        tokens.Add(Take(Role.Text, start, file.EndOfLine(start)));
    }

    private Role RoleOf(Keyword statement, int index, bool inExpression)
    {
        if (lexer.Kind is not (TokenKind.Word or TokenKind.String))
            return Role.Operator;
        if (IsSource(statement) && index == 1)
            return Role.Path;
        if (lexer.Kind == TokenKind.String)
            return Role.Text;
        if (index == 0 ? statement != Keyword.None : lexer.Keyword is Keyword.If or Keyword.On)
            return Role.Keyword;
        if (lexer.Text.Contains('$'))
            return Role.Macro;
        if (index == 1 && statement is Keyword.Config or Keyword.Menuconfig)
            return Role.Definition;
        if (!inExpression)
            return Role.Text;
        return IsConstant(lexer.Text) ? Role.Constant : Role.Reference;
    }

    private void Next()
    {
        int gap = lexer.End;
        lexer.Next();
        if (lexer.Kind != TokenKind.EndOfLine)
            return;
        int end = lexer.Location.Offset;
        if (file.Bytes[gap..end].IndexOf((byte)'#') is >= 0 and var hash)
            Comments.Add(SpanOf(gap + hash, end));
    }

    private TextSpan? ReadHelp()
    {
        int start = lexer.End;
        lexer.ReadHelp();
        int length = file.Bytes[start..lexer.End].TrimEnd(" \t\n"u8).Length;
        return length == 0 ? null : SpanOf(start, start + length);
    }

    private Token Take(Role role, int start, int end) => new(role, file.Slice(start, end), SpanOf(start, end));

    private TextSpan SpanOf(int start, int end) => new(PositionOf(start), PositionOf(end));

    private Position PositionOf(int offset)
    {
        var passed = file.Bytes[counted..offset];
        int lines = passed.Count((byte)'\n');
        int columns = Encoding.UTF8.GetCharCount(passed[(passed.LastIndexOf((byte)'\n') + 1)..]);
        reached = new Position(reached.Line + lines, lines > 0 ? columns : reached.Column + columns);
        counted = offset;
        return reached;
    }
}
