using Kconfig.ConfigFiles;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>
/// The line-by-line dialogue of <c>oldconfig</c> and its kin. Scripts feed it answers blindly, so the questions, their order and
/// their text are the reference's.
/// </summary>
internal sealed class Questioner(Configuration configuration, IConsole console, ConfMode mode)
{
    private readonly Dialect dialect = configuration.Tree.Dialect;
    private MenuNode? askedMenu;
    private int indent, newSymbols;
    private bool asksAll = mode == ConfMode.OldAskConfig, atEnd;

    /// <summary>Returns whether anything was asked.</summary>
    public bool Run()
    {
        var root = configuration.Tree.Root;
        bool asked = asksAll;
        if (asksAll)
            Ask(askedMenu = root);
        asksAll = false;
        // An answer can reveal a symbol further up, so go round until none is new.
        for (int idle = 0; idle < 100; idle += atEnd ? 1 : 0)
        {
            newSymbols = 0;
            FindNew(root);
            if (newSymbols == 0)
                return asked;
            asked = true;
        }
        throw new KconfigException("no-answer", "the input has ended, and the defaults do not settle every question");
    }

    private bool Shows(MenuNode node)
    {
        bool shows = configuration.IsVisible(node);
        if (shows && dialect.HiddenParentsCountAsAnswered && node.Symbol is { } symbol && configuration.Evaluate(node.PromptProperty!.Condition) == Tristate.N)
            configuration.Store(symbol, configuration.UserValueOf(symbol));
        return shows;
    }

    private void FindNew(MenuNode node)
    {
        if (!Shows(node))
            return;
        if (node.Symbol is { } symbol && !configuration.HasUserValue(symbol)
            && (configuration.IsChangeable(symbol) || (symbol is Choice && configuration.ValueOf(symbol) == Tristate.Y)))
        {
            Found(node, symbol);
        }
        for (var child = node.FirstChild; child is not null; child = child.Next)
            FindNew(child);
    }

    private void Found(MenuNode node, Symbol symbol)
    {
        if (mode == ConfMode.HelpNewConfig)
        {
            console.Write($"-----\n\n{EntryHelp.Describe(configuration, node)}\n-----\n");
        }
        else if (mode != ConfMode.ListNewConfig)
        {
            if (newSymbols++ == 0)
                console.Write("*\n* Restart config...\n*\n");
            for (askedMenu = node; !askedMenu.IsMenu;)
                askedMenu = askedMenu.Parent!;
            Ask(askedMenu);
        }
        else if (symbol.Name.Length > 0 && (dialect.ListsNewValues || symbol.Choice is null))
        {
            console.Write($"{configuration.Tree.Prefix}{symbol.Name}{(dialect.ListsNewValues ? "=" + ConfigWriter.Spell(configuration, symbol) : "")}\n");
        }
    }

    private void Ask(MenuNode node)
    {
        if (!Shows(node))
            return;
        if (node.IsMenu && !asksAll && node != askedMenu)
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

    private void AskChildren(MenuNode node)
    {
        int step = node.Symbol is null ? 0 : 2;
        indent += step;
        for (var child = node.FirstChild; child is not null; child = child.Next)
            Ask(child);
        indent -= step;
    }

    private string Margin => new(' ', indent);

    private void AskValue(MenuNode node, Symbol symbol)
    {
        while (true)
        {
            string current = configuration.TextOf(symbol), offer = symbol.IsLogical ? Options(symbol) : current;
            string name = symbol.Name.Length > 0 ? $"({symbol.Name}) " : "";
            console.Write($"{Margin}{node.Prompt} {name}[{offer}] {(configuration.HasUserValue(symbol) ? "" : "(NEW) ")}");
            if (!configuration.IsChangeable(symbol) || (!asksAll && configuration.HasUserValue(symbol)))
            {
                console.Write(current + "\n");
                return;
            }
            string line = ReadAnswer(symbol, whenEnded: "\n");
            if (symbol.IsLogical ? AnswerLogical(node, symbol, line.Trim()) : AnswerText(node, symbol, line))
                return;
            if (atEnd)
                throw NoAnswer(node);
        }
    }

    private string Options(Symbol symbol)
    {
        var current = configuration.ValueOf(symbol);
        var others = Enum.GetValues<Tristate>().Where(value => value != current && configuration.Allows(symbol, value));
        return string.Join('/', [current.Spelling().ToUpperInvariant(), .. others.Select(value => value.Spelling()), "?"]);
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
        if (answer is not { } value || (value != current && !configuration.Allows(symbol, value)))
        {
            if (answer is not null || line[0] == '?')
                ShowHelp(node);
            return false;
        }
        if (symbol.Choice is not null && value == Tristate.Y)
            configuration.Choose(symbol);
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
        configuration.Set(symbol, symbol.Type == SymbolType.Hex ? Numbers.WithHexPrefix(value) : value);
        return true;
    }

    private void AskChoice(MenuNode node, Choice choice)
    {
        bool hasModes = dialect.Choices == ChoiceAlgorithm.Modes, isNew = hasModes && !configuration.HasUserValue(choice);
        if (hasModes && configuration.IsChangeable(choice))
            AskValue(node, choice);
        else if (configuration.ValueOf(choice) == Tristate.M)
            console.Write($"{Margin}{node.Prompt}\n");
        if (hasModes && configuration.ValueOf(choice) != Tristate.Y)
            return;

        MenuNode? chosen;
        while ((chosen = AskMember(node, choice, isNew, out bool isEmpty)) is null && !isEmpty)
        {
            if (atEnd)
                throw NoAnswer(node);
        }
        if (chosen is null)
            return;
        bool differs = configuration.PickOf(choice) != chosen.Symbol;
        configuration.Choose(chosen.Symbol!);
        if (differs)
            configuration.Invalidate();
        if (hasModes)
            AskChildren(chosen);
    }

    private MenuNode? AskMember(MenuNode node, Choice choice, bool isNew, out bool isEmpty)
    {
        console.Write($"{Margin}{node.Prompt}\n");
        List<MenuNode> members = [];
        int number = 0;
        foreach (var child in node.Children.Where(configuration.IsVisible))
        {
            if (child.Symbol is not { } member)
            {
                console.Write($"{Margin}* {child.Prompt}\n");
                continue;
            }
            members.Add(child);
            bool picked = member == configuration.PickOf(choice), answered = configuration.HasUserValue(member);
            number = picked ? members.Count : number;
            isNew |= !answered && dialect.Choices == ChoiceAlgorithm.Priorities;
            console.Write($"{Margin}{(picked ? '>' : ' ')} {members.Count}. {child.Prompt} ({member.Name}){(answered ? "" : " (NEW)")}\n");
        }
        isEmpty = members.Count == 0;
        if (members.Count <= 1)
        {
            console.Write(isEmpty ? "" : $"{Margin}choice[1]: 1\n");
            return members.FirstOrDefault();
        }
        console.Write($"{Margin}choice[1-{members.Count}?]: ");
        if (!asksAll && !isNew && number > 0)
        {
            console.Write($"{number}\n");
            return members[number - 1];
        }
        string line = ReadAnswer(choice, whenEnded: "").Trim();
        if (line.Length > 0)
            number = char.IsAsciiDigit(line[0]) ? (int)Math.Min(CNumber.Parse(line, 10).Saturated, int.MaxValue) : 0;
        var chosen = members.ElementAtOrDefault(number - 1);
        if (line is not (['?', ..] or [.., '?']))
            return chosen;
        if ((line[0] == '?' ? node : chosen) is { } subject)
            ShowHelp(subject);
        return null;
    }

    private string ReadAnswer(Symbol symbol, string whenEnded)
    {
        if (mode == ConfMode.SyncConfig && dialect.SyncNeedsTerminal && !console.IsInteractive)
            throw new KconfigException("needs-update", $"{symbol} is new, and there is no terminal on which to ask", symbol.Location, "run oldconfig");
        string? line = atEnd ? null : console.ReadLine();
        atEnd = line is null;
        line ??= whenEnded;
        if (!console.IsInteractive)
            console.Write(line);
        return line;
    }

    private void ShowHelp(MenuNode node) => console.Write($"\n{EntryHelp.Describe(configuration, node)}\n");

    private static KconfigException NoAnswer(MenuNode node) => new("no-answer", $"the input has ended, and {node.Symbol} has no valid default", node.Location);
}
