using Kconfig.ConfigFiles;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>
/// The line-by-line dialogue of <c>oldconfig</c> and its kin. Scripts feed it answers blindly, so the questions, their
/// order and their text are the reference's.
/// </summary>
internal sealed class Questioner(Configuration configuration, IConsole console, ConfMode mode)
{
    private const int MostRoundsWithoutInput = 100;

    private readonly Dialect dialect = configuration.Tree.Dialect;
    private MenuNode? askedMenu;
    private int indent;
    private bool foundNew;
    private bool asksAll = mode == ConfMode.OldAskConfig;
    private bool entersSubmenus;
    private bool atEnd;

    private string Margin => new(' ', indent);

    /// <summary>Say so each time that an answer is wanted and the input has ended, as <c>conf</c> does.</summary>
    public bool ReportsEndOfInput { get; init; }

    /// <summary>Takes the user's place.</summary>
    public WalkAnswers? Answers { get; init; }

    /// <summary>The symbols that <c>listnewconfig</c> has listed.</summary>
    public List<Symbol> Listed { get; } = [];

    /// <summary>Returns whether anything was asked.</summary>
    public bool Run()
    {
        var root = configuration.Tree.Root;
        bool asked = asksAll;
        atEnd = Answers is not null;
        entersSubmenus = asksAll || (dialect.WalksMenus && mode != ConfMode.SyncConfig && !mode.OnlyLists());
        for (int walk = 0; entersSubmenus && walk < (Answers?.Walks ?? 1); walk++)
            AskMenu(root);
        entersSubmenus &= !asksAll;
        asksAll = false;
        // An answer can reveal a symbol further up, so go round until none is new.
        int roundsWithoutInput = 0;
        while (roundsWithoutInput < MostRoundsWithoutInput)
        {
            foundNew = false;
            FindNew(root);
            if (!foundNew)
                return asked;
            asked = true;
            if (atEnd)
                roundsWithoutInput++;
        }
        throw new KconfigException("no-answer", "the input has ended, and the defaults do not settle every question");
    }

    private bool Shows(MenuNode node)
    {
        if (!configuration.IsVisible(node))
            return false;
        if (dialect.HiddenParentsCountAsAnswered && node.Symbol is { } symbol && IsPromptHidden(node))
            configuration.Store(symbol, configuration.UserValueOf(symbol));
        return true;
    }

    private bool IsPromptHidden(MenuNode node) => configuration.Evaluate(node.PromptProperty!.Condition) == Tristate.N;

    private void FindNew(MenuNode node)
    {
        if (!Shows(node))
            return;
        if (node.Symbol is { } symbol && IsNew(symbol))
            Found(node, symbol);
        if (!dialect.SeeksNewMembers && node.Symbol is Choice choice && configuration.ValueOf(choice) != Tristate.M)
            return;
        for (var child = node.FirstChild; child is not null; child = child.Next)
            FindNew(child);
    }

    private bool IsNew(Symbol symbol)
    {
        if (configuration.HasUserValue(symbol))
            return false;
        bool isChoiceInModeY = symbol is Choice && configuration.ValueOf(symbol) == Tristate.Y;
        return configuration.IsChangeable(symbol) || (isChoiceInModeY && dialect.SeeksNewMembers);
    }

    private void Found(MenuNode node, Symbol symbol)
    {
        switch (mode)
        {
            case ConfMode.HelpNewConfig:
                console.Write($"-----\n\n{EntryHelp.Describe(configuration, node)}\n-----\n");
                break;
            case ConfMode.ListNewConfig:
                List(symbol);
                break;
            default:
                if (!foundNew)
                    console.Write("*\n* Restart config...\n*\n");
                foundNew = true;
                AskMenu(MenuOf(node));
                break;
        }
    }

    private void List(Symbol symbol)
    {
        if (symbol.Name.Length == 0 || (symbol.Choice is not null && !dialect.ListsNewValues))
            return;
        if (symbol is not Choice)
            Listed.Add(symbol);
        string value = dialect.ListsNewValues ? $"={ConfigWriter.Spell(configuration, symbol)}" : "";
        console.Write($"{configuration.Tree.Prefix}{symbol.Name}{value}\n");
    }

    private static MenuNode MenuOf(MenuNode node)
    {
        while (!node.IsMenu)
            node = node.Parent!;
        return node;
    }

    private void AskMenu(MenuNode menu)
    {
        askedMenu = menu;
        Ask(menu);
    }

    private void Ask(MenuNode node)
    {
        if (!Shows(node))
            return;
        if (node.IsMenu && !entersSubmenus && node != askedMenu)
        {
            FindNew(node);
            return;
        }
        if (node.IsMenu || node.Kind == NodeKind.Comment)
            console.Write($"{Margin}*\n{Margin}* {node.Prompt}\n{Margin}*\n");
        if (node.Symbol is Choice choice)
        {
            AskChoice(node, choice);
            if (configuration.ValueOf(choice) != Tristate.M)
                return;
        }
        else if (node.Symbol is { } symbol)
        {
            AskValue(node, symbol);
        }
        AskChildren(node);
    }

    private void AskChildren(MenuNode node, bool firstOnly = false)
    {
        int step = node.Symbol is null ? 0 : 2;
        indent += step;
        for (var child = node.FirstChild; child is not null; child = firstOnly ? null : child.Next)
            Ask(child);
        indent -= step;
    }

    private void AskValue(MenuNode node, Symbol symbol)
    {
        while (true)
        {
            string current = configuration.TextOf(symbol);
            string offer = symbol.IsLogical ? Options(symbol) : current;
            string name = symbol.Name.Length > 0 ? $"({symbol.Name}) " : "";
            string newMark = configuration.HasUserValue(symbol) ? "" : "(NEW) ";
            console.Write($"{Margin}{node.Prompt} {name}[{offer}] {newMark}");
            if (AnswerFor(symbol) is not { } line)
            {
                console.Write(current + "\n");
                if (dialect.ReaffirmsShownValues)
                    Take(node, symbol, WalkAnswers.Accept);
                return;
            }
            if (Take(node, symbol, line))
                return;
            if (atEnd)
                throw NoAnswer(node);
        }
    }

    // Null where the question is not put.
    private string? AnswerFor(Symbol symbol)
    {
        if (!configuration.IsChangeable(symbol))
            return null;
        if (Answers is not null)
            return Answers.For(symbol);
        return asksAll || !configuration.HasUserValue(symbol) ? ReadAnswer(symbol, whenEnded: "\n") : null;
    }

    private bool Take(MenuNode node, Symbol symbol, string line) =>
        symbol.IsLogical ? AnswerLogical(node, symbol, line.Trim()) : AnswerText(node, symbol, line);

    // A pick leaves the answer about the mode as it was.
    private void Choose(Symbol member)
    {
        var choice = member.Choice!;
        var asked = configuration.UserValueOf(choice);
        configuration.Choose(member);
        if (dialect.Choices == ChoiceAlgorithm.Modes && !dialect.LastMemberSetsMode)
            configuration.Store(choice, asked);
    }

    private string Options(Symbol symbol)
    {
        var current = configuration.ValueOf(symbol);
        var others = Enum.GetValues<Tristate>()
            .Where(value => value != current && configuration.Allows(symbol, value))
            .Select(value => value.Spelling());
        return string.Join('/', [current.Spelling().ToUpperInvariant(), .. others, "?"]);
    }

    private bool AnswerLogical(MenuNode node, Symbol symbol, string line)
    {
        var current = configuration.ValueOf(symbol);
        Tristate? answer = line switch
        {
            "" => current,
            "n" or "N" or "no" or "No" => Tristate.N,
            "m" or "M" => Tristate.M,
            "y" or "Y" or "yes" or "Yes" => Tristate.Y,
            _ => null,
        };
        if (answer is not { } value)
        {
            if (line[0] == '?')
                ShowHelp(node);
            return false;
        }
        if (value != current && !configuration.Allows(symbol, value))
        {
            ShowHelp(node);
            return false;
        }
        if (symbol.Choice is not null && value == Tristate.Y)
            Choose(symbol);
        else
            configuration.Store(symbol, value);
        if (value != current)
            configuration.Invalidate();
        return true;
    }

    private bool AnswerText(MenuNode node, Symbol symbol, string line)
    {
        if (line == "?\n")
        {
            ShowHelp(node);
            return false;
        }
        string value = line == "\n" ? configuration.TextOf(symbol) : line.TrimEnd('\n');
        if (configuration.TypeFault(symbol, value) is not null || !configuration.IsInRange(symbol, value))
            return false;
        configuration.AnswerText(symbol, symbol.Type == SymbolType.Hex ? Numbers.WithHexPrefix(value) : value);
        return true;
    }

    private void AskChoice(MenuNode node, Choice choice)
    {
        bool hasModes = dialect.Choices == ChoiceAlgorithm.Modes;
        bool isNew = hasModes && !configuration.HasUserValue(choice);
        if (hasModes && configuration.IsChangeable(choice))
            AskValue(node, choice);
        else if (configuration.ValueOf(choice) == Tristate.M)
            console.Write($"{Margin}{node.Prompt}\n");
        if (hasModes && configuration.ValueOf(choice) != Tristate.Y)
            return;

        if (AskMember(node, choice, isNew) is not { } chosen)
            return;
        bool differs = configuration.PickOf(choice) != chosen.Symbol;
        Choose(chosen.Symbol!);
        if (differs)
            configuration.Invalidate();
        if (hasModes)
            AskChildren(chosen, dialect.AsksFirstNestedOnly);
    }

    /// <summary>Asks until an answer names a member. Null where no member is visible.</summary>
    private MenuNode? AskMember(MenuNode node, Choice choice, bool isNew)
    {
        while (true)
        {
            console.Write($"{Margin}{node.Prompt}\n");
            var list = ListMembers(node, choice);
            if (list.Entries.Count == 0)
                return null;
            if (list.Entries is [var only])
            {
                console.Write($"{Margin}choice[1]: 1\n");
                return only;
            }
            console.Write($"{Margin}choice[1-{list.Entries.Count}?]: ");
            if (Answers?.Member(list.Entries.Count, list.PickedNumber, isNew) is { } number)
                return list.Entries.ElementAtOrDefault(number - 1) ?? throw NoAnswer(node);
            bool hasNewMember = list.HasUnanswered && dialect.Choices == ChoiceAlgorithm.Priorities;
            if (!asksAll && !isNew && !hasNewMember && list.PickedNumber > 0)
            {
                console.Write($"{list.PickedNumber}\n");
                return list.Entries[list.PickedNumber - 1];
            }
            string line = ReadAnswer(choice, whenEnded: "").Trim();
            if (AnswerMember(node, list, line) is { } chosen)
                return chosen;
            if (atEnd)
                throw NoAnswer(node);
        }
    }

    private MemberList ListMembers(MenuNode node, Choice choice)
    {
        List<MenuNode> entries = [];
        int pickedNumber = 0;
        bool hasUnanswered = false;
        foreach (var child in node.Children.Where(configuration.IsVisible))
        {
            if (child.Symbol is not { } member)
            {
                console.Write($"{Margin}* {child.Prompt}\n");
                continue;
            }
            entries.Add(child);
            bool isPicked = member == configuration.PickOf(choice);
            bool isAnswered = configuration.HasUserValue(member);
            if (isPicked)
                pickedNumber = entries.Count;
            hasUnanswered |= !isAnswered;
            char pointer = isPicked ? '>' : ' ';
            string newMark = isAnswered ? "" : " (NEW)";
            console.Write($"{Margin}{pointer} {entries.Count}. {child.Prompt} ({member.Name}){newMark}\n");
        }
        return new MemberList(entries, pickedNumber, hasUnanswered);
    }

    // A lone ? asks for the help of the choice, and one after a number for that of the member.
    private MenuNode? AnswerMember(MenuNode node, MemberList list, string line)
    {
        if (line is ['?', ..])
        {
            ShowHelp(node);
            return null;
        }
        int number = line.Length == 0 ? list.PickedNumber : LeadingNumber(line);
        var chosen = list.Entries.ElementAtOrDefault(number - 1);
        if (chosen is not null && line is [.., '?'])
        {
            ShowHelp(chosen);
            return null;
        }
        return chosen;
    }

    private static int LeadingNumber(string line) =>
        char.IsAsciiDigit(line[0]) ? (int)Math.Min(CNumber.Parse(line, 10).Saturated, int.MaxValue) : 0;

    private string ReadAnswer(Symbol symbol, string whenEnded)
    {
        if (mode == ConfMode.SyncConfig && dialect.SyncNeedsTerminal && !console.IsInteractive)
        {
            string message = $"{symbol} is new, and there is no terminal on which to ask";
            throw new KconfigException("needs-update", message, symbol.Location, "run oldconfig")
                .Announced("Console input/output is redirected. Run 'make oldconfig' to update configuration.");
        }
        string? line = atEnd ? null : console.ReadLine();
        atEnd = line is null;
        if (atEnd && dialect.FailsAtEndOfInput)
        {
            const string Remedy = "`yes '' | kconf oldconfig` takes the defaults";
            string message = $"{symbol} is new, and the input has ended";
            throw new KconfigException("no-answer", message, symbol.Location, Remedy);
        }
        if (atEnd && ReportsEndOfInput)
        {
            var ended = new Diagnostic(Severity.Note, "no-answer", $"the input has ended; {symbol} keeps its default");
            console.Report(ended with { Conf = new ConfText("\nError in reading or end of file.") });
        }
        line ??= whenEnded;
        if (!console.IsInteractive)
            console.Write(line);
        return line;
    }

    private void ShowHelp(MenuNode node) => console.Write($"\n{EntryHelp.Describe(configuration, node)}\n");

    private KconfigException NoAnswer(MenuNode node)
    {
        string cause = Answers is null ? "the input has ended" : "nobody is asked in this mode";
        return new KconfigException("no-answer", $"{cause}, and {node.Symbol} has no valid default", node.Location)
            .Announced($"\nerror: no value for new symbol '{node.Symbol}' at end of input");
    }

    /// <summary>The visible members of a choice, numbered from 1. <c>PickedNumber</c> is 0 where none is y.</summary>
    private readonly record struct MemberList(List<MenuNode> Entries, int PickedNumber, bool HasUnanswered);
}
