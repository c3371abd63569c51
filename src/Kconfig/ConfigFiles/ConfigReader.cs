using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>A value that a line of a configuration asks for.</summary>
/// <param name="Name">Without the prefix. Empty for a line that is no assignment, whose text is then the value.</param>
/// <param name="Value">n, m, y, a number, or a string without its quotes.</param>
/// <param name="Location">The line.</param>
/// <param name="Symbol">Null where the tree defines no such name.</param>
/// <param name="Fault">Why the line is ignored, where it is.</param>
public sealed record Request(string Name, string Value, Location Location, Symbol? Symbol, string? Fault = null)
{
    internal bool IsUsable => Symbol is not null && Fault is null;

    /// <summary>"Not set" for a symbol that no longer exists is still true, so in a whole configuration it is no loss.</summary>
    internal bool IsMoot => this is { Symbol: null, Value: "n" };

    internal bool IsUnreadable => Name.Length == 0;

    public override string ToString() =>
        IsUnreadable ? "this line" : Symbol?.Type == SymbolType.String && Fault is null ? $"{Name}=\"{Value}\"" : $"{Name}={Value}";
}

/// <summary>A configuration to read.</summary>
/// <param name="File">Its text.</param>
/// <param name="AsMeant">Read lines as people type them. Otherwise the result is the project's own tool's, and such lines only warn.</param>
internal sealed record ConfigInput(SourceFile File, bool AsMeant = false)
{
    /// <summary>Opens what an <c>#include</c> line names, in the projects whose defconfigs have them.</summary>
    public Func<string, SourceFile?>? Include { get; init; }
}

/// <summary>Matches the lines of configurations to a tree's symbols.</summary>
internal sealed class ConfigReader(KconfigTree tree, Action<Diagnostic>? report = null)
{
    private const int IncludeDepth = 20;

    private readonly Dialect dialect = tree.Dialect;
    private int includes;

    /// <summary>Warn of names that the tree does not define, as <c>KCONFIG_WARN_UNKNOWN_SYMBOLS</c> asks.</summary>
    public bool WarnsOfUnknownSymbols { get; init; }

    /// <summary>How many of the warnings the project's own tool gives too. <c>KCONFIG_WERROR</c> counts only those.</summary>
    public int ToolWarnings { get; private set; }

    /// <summary>
    /// Reads files as <c>merge_config.sh</c> joins them: a later file's line for a symbol removes every earlier file's. Returns the
    /// requests that stand, and adds the others to <paramref name="replaced"/>.
    /// </summary>
    public List<Request> Merge(IEnumerable<ConfigInput> inputs, List<Request> replaced)
    {
        List<Request> all = [];
        foreach (var input in inputs)
        {
            var requests = Read(input);
            if (all.Count > 0)
            {
                var names = requests.Select(request => request.Name).ToHashSet();
                replaced.AddRange(all.Where(request => names.Contains(request.Name)));
                all.RemoveAll(request => names.Contains(request.Name));
            }
            all.AddRange(requests);
        }
        return all;
    }

    /// <exception cref="KconfigException">Lines are read as meant, and some could mean two things.</exception>
    public List<Request> Read(ConfigInput input)
    {
        var diagnostics = new DiagnosticBag(report);
        List<Request> requests = [];
        ReadFile(input, input.File, requests, diagnostics, 0);
        diagnostics.ThrowIfErrors();
        var earlier = new Request?[tree.AllSymbols.Count];
        foreach (var request in requests.Where(request => request.IsUsable))
        {
            if (earlier[request.Symbol!.Id] is { } first && first.Location.File == request.Location.File)
            {
                ToolWarnings += dialect.HonoursNegatives ? 0 : 1;
                diagnostics.Warning("set-twice", $"{request.Name} was already set at {first.Location}; this line wins", request.Location);
            }
            earlier[request.Symbol.Id] = request;
        }
        return requests;
    }

    private void ReadFile(ConfigInput input, SourceFile file, List<Request> requests, DiagnosticBag diagnostics, int depth)
    {
        for (int start = 0, end; start < file.Length; start = end + 1)
        {
            end = file.EndOfLine(start);
            if (end - start < 2)
                continue;
            var (text, at) = (file.Slice(start, end), new Location(file, start));
            if (input.Include is { } open && text.StartsWith("#include", StringComparison.Ordinal))
            {
                string name = text["#include".Length..].Trim().Trim('<', '>', '"');
                if (open(name) is not { } included)
                    diagnostics.Stop(Diagnostic.Error("missing-file", $"there is no file {name}", at));
                else if (depth == IncludeDepth)
                    diagnostics.Stop(Diagnostic.Error("nesting-limit", $"{name} includes itself, or files nest more than {IncludeDepth} deep", at));
                else if (++includes > Limits.Includes)
                    diagnostics.Stop(Diagnostic.Error("source-limit", $"more than {Limits.Includes} files are included", at));
                else
                    ReadFile(input, included, requests, diagnostics, depth + 1);
            }
            else if (ConfigLine.Parse(text, tree.Prefix, dialect) is { } line)
            {
                if (Match(line, text, at, input.AsMeant, diagnostics) is { } request)
                    requests.Add(request);
            }
            else if (text.AsSpan().Trim() is not ([] or ['#', ..]))
            {
                ToolWarnings++;
                string what = $"neither {tree.Prefix}NAME=VALUE nor a comment";
                diagnostics.Warning("not-an-assignment", $"ignoring this line, which is {what}", at);
                requests.Add(new Request("", text, at, null, $"it is {what}"));
            }
        }
    }

    private Request? Match(ConfigLine line, string text, Location at, bool asMeant, DiagnosticBag diagnostics)
    {
        var symbol = tree.Defined(line.Name);
        string? exact = symbol is not null && line.IsExact ? ValueSpellings.Exact(symbol, line.Value, dialect) : null;
        if (exact is not null && !ValueSpellings.HasDoubtfulTail(symbol!, line.Value, dialect))
            return new Request(line.Name, exact, at, symbol);
        if (symbol is null && ConfigLine.ParseLoose(text, tree.Prefix) is { } loose && FindAsMeant(loose.Name, at, asMeant, diagnostics) is { } found)
            (symbol, line) = (found, loose);
        if (symbol is null)
            return Unknown(line, text, at, diagnostics);

        var (meant, doubt) = ValueSpellings.Meant(symbol, line.Value, dialect);
        bool toolIsSilent = exact is not null || (text[0] == '#' && !(line.IsExact && symbol.IsNumeric))
            || (symbol.Type == SymbolType.String && line.Value is not ['"', ..]);
        ToolWarnings += toolIsSilent || (asMeant && meant is not null) ? 0 : 1;
        if (meant is not null)
        {
            var request = new Request(symbol.Name, meant, at, symbol);
            diagnostics.Warning("loose-line", asMeant
                ? $"reading this as {tree.Prefix}{request}; the {dialect} tools would ignore the line"
                : $"ignoring this line, as the {dialect} tools do; write {tree.Prefix}{request}", at);
            return asMeant ? request : request with { Fault = "the line is not in the form that the tools read" };
        }
        if (doubt is not null)
        {
            diagnostics.Add(new Diagnostic(asMeant ? Severity.Error : Severity.Warning, "ambiguous-value", doubt, at));
            return new Request(symbol.Name, exact ?? line.Value!, at, symbol, exact is null ? doubt : null);
        }
        // "Not set" on a string or number asks for nothing.
        if (line.Value is null)
            return null;
        string fault = ValueSpellings.Fault(symbol, line.Value, dialect);
        diagnostics.Warning("invalid-value", $"ignoring this line: {fault}", at);
        return new Request(symbol.Name, line.Value, at, symbol, fault);
    }

    private Request? Unknown(ConfigLine line, string text, Location at, DiagnosticBag diagnostics)
    {
        if (!line.IsExact && text[0] == '#')
            return null;
        if (WarnsOfUnknownSymbols || !line.IsExact)
        {
            ToolWarnings++;
            diagnostics.Warning("unknown-symbol", $"there is no symbol {line.Name}{tree.Suggest(line.Name)}", at);
        }
        return new Request(line.Name, line.Value ?? "n", at, null);
    }

    // Only a name typed all in lower case is matched loosely: symbols do get renamed from MT76x0 to MT76X0, and that must drop.
    private Symbol? FindAsMeant(string name, Location at, bool asMeant, DiagnosticBag diagnostics)
    {
        if (tree.Find(name) is { } symbol)
            return symbol;
        if (name.AsSpan().ContainsAnyInRange('A', 'Z'))
            return null;
        var matches = tree.SymbolList.FindAll(s => s.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (matches.Count > 1 && asMeant)
            diagnostics.Error("ambiguous-name", $"{name} could be {Wording.List(matches.Select(s => s.Name), "or")}", at);
        return matches is [var only] ? only : null;
    }
}
