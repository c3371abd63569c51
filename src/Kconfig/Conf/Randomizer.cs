namespace Kconfig.Conf;

/// <summary>The chances, in per cent, of y for a bool and of y and m for a tristate.</summary>
internal readonly record struct Probabilities(int Bool, int Yes, int Module)
{
    /// <summary>Reads <c>KCONFIG_PROBABILITY</c>: one, two or three numbers between colons.</summary>
    public static Probabilities Parse(string? text, Action<Diagnostic> report, bool failsOnWarnings)
    {
        if (string.IsNullOrEmpty(text))
            return new(50, 33, 33);
        string[] parts = text.Split(':');
        if (parts.Length > 3 || parts.Any(part => part.Length == 0 || !part.All(char.IsAsciiDigit)))
        {
            var malformed = Diagnostic.Warning("bad-probability", $"KCONFIG_PROBABILITY should be N, N:M or N:M:L, not '{text}'");
            if (failsOnWarnings)
                throw new KconfigException([malformed with { Severity = Severity.Error }]);
            report(malformed);
        }
        // Like the reference, read as far as there are numbers: after anything else, each further one is 0.
        List<long> numbers = [];
        foreach (string part in parts[..^(parts[^1].Length == 0 ? 1 : 0)].Take(3))
        {
            var number = CNumber.Parse(part, 10);
            numbers.Add(number.Saturated);
            if (!number.IsWhole && part.Length > 0)
                numbers.AddRange(0, 0);
        }
        int[] p = [.. numbers.Take(3).Select(number => (int)Math.Clamp(number, -1, 101))];
        Probabilities chances = p switch
        {
            [var all] => new(all, all - all / 2, all / 2),
            [var yes, var module] => new(yes + module, yes, module),
            _ => new(p[0], p[1], p[2]),
        };
        return p.All(chance => chance is >= 0 and <= 100) && chances.Yes + chances.Module <= 100
            ? chances
            : throw new KconfigException("bad-probability",
                $"KCONFIG_PROBABILITY is '{text}', but each chance, and those of y and m together, must be 0 to 100");
    }
}

/// <summary><c>randconfig</c>. From Linux 6.11 a seed gives the C tool's result, because the numbers and their order of use are the same.</summary>
internal sealed class Randomizer(Configuration configuration, uint seed, Probabilities chances)
{
    private readonly GlibcRandom random = new(seed);

    public void Run()
    {
        bool hasModes = configuration.Tree.Dialect.Choices == ChoiceAlgorithm.Modes;
        foreach (var node in configuration.Tree.Root.Descendants())
        {
            if (node is not { PromptProperty: not null, Symbol: { IsLogical: true } symbol } || (symbol.Choice is not null && !hasModes))
                continue;
            if (symbol is Choice choice && hasModes)
                PickMode(choice);
            else if (symbol is Choice)
                Shuffle(node);
            else if (!configuration.HasUserValue(symbol))
                configuration.Store(symbol, Draw(symbol));
        }
        if (hasModes)
            PickMembers();
    }

    private Tristate Draw(Symbol symbol)
    {
        int draw = random.Next() % 100;
        return symbol.Type == SymbolType.Bool ? TristateLogic.From(draw < chances.Bool)
            : draw < chances.Yes ? Tristate.Y : draw < chances.Yes + chances.Module ? Tristate.M : Tristate.N;
    }

    // Every unanswered member gets y, in a random order behind the answered ones; the first that is visible wins.
    private void Shuffle(MenuNode choice)
    {
        List<Symbol> open = [.. choice.Descendants().Select(node => node.Symbol).OfType<Symbol>().Where(member => !configuration.HasUserValue(member))];
        for (int count = open.Count; count > 0; count--)
        {
            if (open.ElementAtOrDefault(random.Next() % count) is not { } member)
                continue;
            configuration.Store(member, Tristate.Y);
            configuration.MoveToBack(member);
            open.RemoveAll(other => other == member);
        }
    }

    private void PickMode(Choice choice)
    {
        if (!choice.MemberList.Exists(configuration.HasUserValue))
            configuration.Store(choice, Draw(choice));
    }

    // In menu order, since an earlier pick may decide which members of a later choice are visible.
    private void PickMembers()
    {
        configuration.Invalidate();
        foreach (var choice in configuration.Tree.ChoiceList)
        {
            if (configuration.UserPickOf(choice) is not null || configuration.ValueOf(choice) != Tristate.Y)
                continue;
            var visible = choice.MemberList.FindAll(member => configuration.VisibilityOf(member) != Tristate.N);
            configuration.UserPickOf(choice) = visible.Count > 0 ? visible[random.Next() % visible.Count] : null;
            configuration.Invalidate();
        }
    }
}

/// <summary>The sequence of glibc's <c>rand()</c>: each number is the sum of those 3 and 31 places back.</summary>
internal sealed class GlibcRandom
{
    private const int Length = 31, Lag = 3;

    private readonly uint[] history = new uint[Length];
    private int next = Lag;

    public GlibcRandom(uint seed)
    {
        long word = seed == 0 ? 1 : (int)seed;
        for (int i = 0; i < Length; i++)
        {
            history[i] = (uint)word;
            word = (16807 * word % int.MaxValue + int.MaxValue) % int.MaxValue;
        }
        for (int i = 0; i < 10 * Length; i++)
            Next();
    }

    public int Next()
    {
        uint sum = history[next] += history[(next + Length - Lag) % Length];
        next = (next + 1) % Length;
        return (int)(sum >> 1);
    }
}
