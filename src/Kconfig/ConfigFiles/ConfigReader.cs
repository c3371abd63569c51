using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>Matches the lines of configurations to a tree's symbols.</summary>
internal sealed class ConfigReader(KconfigTree tree, Action<Diagnostic>? report = null)
{
    private const int IncludeDepth = 20;

    private readonly Dialect dialect = tree.Dialect;
    private readonly DiagnosticBag diagnostics = new(report);

    // Of the input that is being read: the strings and numbers that it calls "not set", and each symbol's last line.
    private readonly Dictionary<string, Location> unset = [];
    private Request?[] lastLines = [];
    private int includes;

    /// <summary>Warn of names that the tree does not define, as <c>KCONFIG_WARN_UNKNOWN_SYMBOLS</c> asks.</summary>
    public bool WarnsOfUnknownSymbols { get; init; }

    /// <summary>Warn of a number that "is not set", where the project's own tool does.</summary>
    public bool WarnsOfUnsetNumbers { get; init; }

    /// <summary>
    /// How many of the warnings the project's own tool gives too. <c>KCONFIG_WERROR</c> counts only those.
    /// </summary>
    public int ToolWarnings { get; private set; }

    /// <summary>
    /// Reads files as <c>merge_config.sh</c> joins them: a later file's line for a symbol removes every earlier
    /// file's. Returns the requests that stand, and adds the others to <paramref name="replaced"/>.
    /// </summary>
    public List<Request> Merge(IEnumerable<ConfigInput> inputs, List<Request> replaced)
    {
        List<Request> all = [];
        foreach (var input in inputs)
        {
            var requests = Read(input);
            if (all.Count > 0)
            {
                var names = requests.Where(Replaces).Select(request => request.Name).ToHashSet();
                replaced.AddRange(all.Where(request => names.Contains(request.Name)));
                all.RemoveAll(request => names.Contains(request.Name));
                TakeBackUnset(all, replaced);
            }
            all.AddRange(requests);
        }
        return all;
    }

    /// <exception cref="KconfigException">Lines are read as meant, and some could mean two things.</exception>
    public List<Request> Read(ConfigInput input)
    {
        unset.Clear();
        if (input.Carried is { } earlier)
            return Carry(earlier);
        lastLines = new Request?[tree.AllSymbols.Count];
        List<Request> requests = [];
        ReadFile(input, input.File, requests, depth: 0);
        diagnostics.ThrowIfErrors();
        return requests;
    }

    // The script goes by a line's form: one with a bad value still removes the earlier, and a mistyped one does not.
    private bool Replaces(Request request) => request.IsUsable || ScriptSees(request.Location, request.Name);

    private bool ScriptSees(Location at, string name)
    {
        string line = at.LineText;
        return line.StartsWith($"{tree.Prefix}{name}=", StringComparison.Ordinal)
            || line == $"# {tree.Prefix}{name} is not set";
    }

    // A string or number cannot be off, so "not set" asks for no value; but the earlier lines go, as for any symbol.
    private void TakeBackUnset(List<Request> standing, List<Request> replaced)
    {
        bool IsUnset(Request request) => unset.ContainsKey(request.Name);

        foreach (var request in standing.Where(IsUnset))
        {
            string message = $"this takes back {request}, and leaves {request.Name} to its default";
            diagnostics.Add(new Diagnostic(Severity.Note, "unset-value", message, unset[request.Name]));
        }
        standing.RemoveAll(IsUnset);
        replaced.RemoveAll(IsUnset);
    }

    // By name, since a step with variables of its own has a tree of its own.
    private List<Request> Carry(Configuration earlier)
    {
        var at = new Location(ConfigInput.StepBefore, 0);
        List<Request> requests = [];
        foreach (var (symbol, value) in earlier.Lines())
        {
            var own = tree.Defined(symbol.Name);
            requests.Add(new Request(symbol.Name, value, at, own?.Type == symbol.Type ? own : null));
        }
        return requests;
    }

    private void Add(List<Request> requests, Request request)
    {
        var earlier = request.IsUsable ? lastLines[request.Symbol!.Id] : null;
        if (earlier is not null && earlier.Location.File == request.Location.File)
            request = Repeating(earlier, request);
        requests.Add(request);
        if (request.IsUsable)
            lastLines[request.Symbol!.Id] = request;
    }

    private Request Repeating(Request earlier, Request request)
    {
        // The tool itself writes a symbol again at each definition.
        bool isToolsOwn = dialect.WrittenSymbols == WrittenSymbols.EveryDefinition && earlier.Value == request.Value;
        if (dialect.WarnsOfRepeats && !isToolsOwn)
        {
            if (!dialect.HonoursNegatives)
                ToolWarnings++;
            string winner = dialect.FirstLineWins ? "that" : "this";
            string message = $"{request.Name} was already set at {earlier.Location}; {winner} line wins";
            diagnostics.Warning("set-twice", message, request.Location, ConfLineText.Reassigning(request, dialect));
        }
        return dialect.FirstLineWins ? request with { Fault = $"the earlier line {earlier.Location} wins" } : request;
    }

    private void Warn(string id, string message, Location at) =>
        diagnostics.Warning(id, message, at, ConfLineText.Of(at, tree));

    private void ReadFile(ConfigInput input, SourceFile file, List<Request> requests, int depth)
    {
        int next = 0;
        while (next < file.Length)
        {
            var at = new Location(file, next);
            int end = file.EndOfLine(next);
            next = end + 1;
            if (end - at.Offset < 2)
                continue;

            string text = file.Slice(at.Offset, end);
            if (input.Include is not null && text.StartsWith("#include", StringComparison.Ordinal))
                ReadFile(input, OpenIncluded(input, text, at, depth), requests, depth + 1);
            else if (ReadLine(text, at, input.AsMeant) is { } request)
                Add(requests, request);
        }
    }

    private SourceFile OpenIncluded(ConfigInput input, string line, Location at, int depth)
    {
        string name = line["#include".Length..].Trim().Trim('<', '>', '"');
        var included = input.Include!(name);
        if (included is null)
            diagnostics.Stop(Diagnostic.Error("missing-file", $"there is no file {name}", at));
        if (depth == IncludeDepth)
        {
            string message = $"{name} includes itself, or files nest more than {IncludeDepth} deep";
            diagnostics.Stop(Diagnostic.Error("nesting-limit", message, at));
        }
        includes++;
        if (includes > Limits.Includes)
            diagnostics.Stop(Diagnostic.Error("source-limit", $"more than {Limits.Includes} files are included", at));
        return included!;
    }

    private Request? ReadLine(string text, Location at, bool asMeant)
    {
        if (ConfigLine.Parse(text, tree.Prefix, dialect) is { } line)
            return Match(line, text, at, asMeant);
        if (text.AsSpan().Trim() is [] or ['#', ..])
            return null;
        ToolWarnings++;
        string what = $"neither {tree.Prefix}NAME=VALUE nor a comment";
        Warn("not-an-assignment", $"ignoring this line, which is {what}", at);
        return new Request("", text, at, null, $"it is {what}");
    }

    private Request? Match(ConfigLine line, string text, Location at, bool asMeant)
    {
        var symbol = tree.Defined(line.Name);
        string? exact = symbol is not null && line.IsExact ? ValueSpellings.Exact(symbol, line.Value, dialect) : null;
        if (exact is not null && !ValueSpellings.HasDoubtfulTail(symbol!, line.Value, dialect))
            return new Request(line.Name, exact, at, symbol);

        // Where every symbol is written, this is the tool's own line for a number with no value.
        if (symbol is { IsNumeric: true } && line.Value == "" && dialect.WrittenSymbols != WrittenSymbols.Active)
            return null;

        bool isComment = text[0] == '#';
        if (symbol is not null)
            return MatchOdd(new OddLine(line, symbol, exact, isComment, at), asMeant);
        if (ConfigLine.ParseLoose(text, tree.Prefix) is { } loose && FindAsMeant(loose.Name, at, asMeant) is { } meant)
            return MatchOdd(new OddLine(loose, meant, Exact: null, isComment, at), asMeant);
        return isComment && !line.IsExact ? null : Unknown(line, at);
    }

    private Request? MatchOdd(OddLine odd, bool asMeant)
    {
        var symbol = odd.Symbol;
        string? value = odd.Line.Value;
        var (meant, doubt) = ValueSpellings.Meant(symbol, value, dialect);
        bool isUnderstood = asMeant && meant is not null;
        if (!isUnderstood && !odd.ToolIsSilent)
            ToolWarnings++;

        if (meant is not null)
            return Loose(new Request(symbol.Name, meant, odd.At, symbol), asMeant);
        if (doubt is not null)
        {
            var severity = asMeant ? Severity.Error : Severity.Warning;
            var ambiguous = new Diagnostic(severity, "ambiguous-value", doubt, odd.At);
            diagnostics.Add(ambiguous with { Conf = ConfLineText.Of(odd.At, tree) });
            return new Request(symbol.Name, odd.Exact ?? value!, odd.At, symbol, odd.Exact is null ? doubt : null);
        }
        if (value is null)
        {
            NoteUnset(symbol, odd.At, asMeant);
            return null;
        }
        string fault = ValueSpellings.Fault(symbol, value, dialect);
        Warn("invalid-value", $"ignoring this line: {fault}", odd.At);
        return new Request(symbol.Name, value, odd.At, symbol, fault);
    }

    private void NoteUnset(Symbol symbol, Location at, bool asMeant)
    {
        if (asMeant || ScriptSees(at, symbol.Name))
            unset[symbol.Name] = at;
        if (WarnsOfUnsetNumbers && ConfLineText.Of(at, tree) is not null)
            Warn("invalid-value", $"ignoring this line: {symbol} is a number, which cannot be off", at);
    }

    private Request Loose(Request request, bool asMeant)
    {
        string message = asMeant
            ? $"reading this as {tree.Prefix}{request}; the {dialect} tools would ignore the line"
            : $"ignoring this line, as the {dialect} tools do; write {tree.Prefix}{request}";
        Warn("loose-line", message, request.Location);
        return asMeant ? request : request with { Fault = "the line is not in the form that the tools read" };
    }

    private Request Unknown(ConfigLine line, Location at)
    {
        if (WarnsOfUnknownSymbols || !line.IsExact)
        {
            ToolWarnings++;
            Warn("unknown-symbol", $"there is no symbol {line.Name}{tree.Suggest(line.Name)}", at);
        }
        return new Request(line.Name, line.Value ?? "n", at, null);
    }

    // Only a name typed all in lower case is matched loosely: symbols do get renamed from MT76x0 to MT76X0, and that
    // must drop.
    private Symbol? FindAsMeant(string name, Location at, bool asMeant)
    {
        if (tree.Find(name) is { } symbol)
            return symbol;
        if (name.AsSpan().ContainsAnyInRange('A', 'Z'))
            return null;
        var matches = tree.SymbolList.FindAll(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (matches.Count > 1 && asMeant)
        {
            string candidates = Wording.List(matches.Select(match => match.Name), "or");
            diagnostics.Error("ambiguous-name", $"{name} could be {candidates}", at);
        }
        return matches is [var only] ? only : null;
    }

    /// <summary>
    /// A line about a known symbol that is not in the usual form. <c>Exact</c> is what the tool takes from it.
    /// </summary>
    private readonly record struct OddLine(ConfigLine Line, Symbol Symbol, string? Exact, bool IsComment, Location At)
    {
        /// <summary>The project's own tool gives no warning about it.</summary>
        public bool ToolIsSilent
        {
            get
            {
                bool unsetsNumber = Line.IsExact && Symbol.IsNumeric;
                bool isBareString = Symbol.Type == SymbolType.String && Line.Value is not ['"', ..];
                return Exact is not null || (IsComment && !unsetsNumber) || isBareString;
            }
        }
    }
}
