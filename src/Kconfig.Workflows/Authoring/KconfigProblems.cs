using Kconfig.Analysis.Checks;
using Kconfig.Hosting;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>What is wrong in one Kconfig file.</summary>
internal sealed class KconfigProblems(Snapshot snapshot, Document document)
{
    // Each hint compares a name with all the others.
    private const int MostHints = 20;

    private readonly LoadedTree loaded = snapshot.Loaded;

    /// <summary>The load's messages with a place, but for those that a command which was not run may cause.</summary>
    public static IEnumerable<(Diagnostic Diagnostic, Location At)> OfLoad(LoadedTree loaded) =>
        from diagnostic in loaded.Diagnostics
        where diagnostic.Location is not null && diagnostic.Severity != Severity.Info
        where loaded.SkippedCommand is null || !RestsOnMacro(diagnostic)
        select (diagnostic, diagnostic.Location!.Value);

    /// <param name="findings">Those of <c>check</c>, if they are in.</param>
    public IEnumerable<Problem> Find(IReadOnlyList<Finding> findings)
    {
        var ofLoad = OfLoad(loaded)
            .Where(message => loaded.PathOf(message.At) == document.Path)
            .Select(message => Problems.From(message.Diagnostic, message.At));
        if (!loaded.Paths.Contains(document.Path))
            return ofLoad.Concat(OnItsOwn());
        return ofLoad.Concat(Loops()).Concat(Unchecked()).Concat(Of(findings)).Concat(UndefinedNames());
    }

    private static bool RestsOnMacro(Diagnostic diagnostic) =>
        diagnostic.Id is not ("unclosed-macro" or "unknown-statement" or "unclosed-string")
        && diagnostic.Location?.LineText.Contains("$(", StringComparison.Ordinal) == true;

    // Without the files before it, only its syntax can be judged, and not that of a line with a macro.
    private IEnumerable<Problem> OnItsOwn()
    {
        List<Diagnostic> messages = [];
        var none = new Dictionary<string, string>();
        var alone = new Alone(document);
        var host = new Host(new MemoryFileSystem(none), none, new CommandMemory(null)) { KconfigSource = alone };
        try
        {
            TreeLoader.Load(host, new LoadOptions
            {
                Root = Path.GetFileName(document.Path),
                Dialect = loaded.Workspace is null ? loaded.Reader.Dialect : loaded.Tree.Dialect,
                AllowLoops = true,
                Report = messages.Add,
            });
        }
        catch (KconfigException e)
        {
            messages.AddRange(e.Diagnostics);
        }
        return from message in messages
               where message.Severity == Severity.Error || message.Id is "stray-character" or "unclosed-string"
               where message.Location is not null && message.Id != "missing-file" && !RestsOnMacro(message)
               select Problems.From(message, message.Location!.Value);
    }

    private IEnumerable<Problem> Loops() =>
        from loop in loaded.Tree.Loops
        from link in loop.Links
        where loaded.PathOf(link.Location) == document.Path
        let steps = loop.Links.Select(step => $"{step.Location}: {step}")
        select new Problem(
            loaded.Tree.Dialect.LoopsAreErrors ? Severity.Error : Severity.Warning,
            FindingRules.DependencyLoop,
            Problems.Join($"{loop.Links[0].From} depends on itself", steps),
            document.ContentOf(link.Location.Line - 1));

    private IEnumerable<Problem> Unchecked() => loaded.KnowsValues
        ? []
        : [Problems.Note(document, "no-shell", $"values and proofs are left out: {loaded.WhyNoValues}")];

    // Loops and undefined names need no solver, and are reported at once.
    private IEnumerable<Problem> Of(IReadOnlyList<Finding> findings) =>
        from finding in findings
        where finding.Scope is Scope.Tree or Scope.Note
        where finding.Rule is not (FindingRules.DependencyLoop or FindingRules.UndefinedSymbol)
        where loaded.Reader.PathOf(finding.File) == document.Path
        let message = Problems.Join(finding.Message, finding.Notes)
        let severity = finding.Scope == Scope.Note ? Severity.Note : Severity.Warning
        select new Problem(severity, finding.Rule, message, document.ContentOf(finding.Line - 1));

    private IEnumerable<Problem> UndefinedNames()
    {
        var uses = from statement in document.Syntax(loaded.Tree.Dialect).Statements
                   from token in statement.Tokens
                   where token.Role == Role.Reference && !loaded.IsKnown(token.Text)
                   where !IsUnquotedText(token.Text, statement)
                   group token by token.Text;
        foreach (var (index, tokens) in uses.Index())
        {
            string hint = index < MostHints ? Problems.Hint(loaded, tokens.Key) : "";
            string message = $"{tokens.Key} is not defined anywhere{hint}";
            foreach (var token in tokens)
                yield return new Problem(Severity.Warning, FindingRules.UndefinedSymbol, message, token.Span);
        }
    }

    // As for `check`: `default ff` on a hex is a number, and a word in lower case beside a string is text.
    private bool IsUnquotedText(string word, Statement statement)
    {
        if (statement is not { Keyword: Keyword.Default or Keyword.Range, Entry: { } entry })
            return false;
        return loaded.Tree.Defined(entry)?.Type switch
        {
            SymbolType.Hex => CNumber.Parse(word, 16).IsWhole,
            SymbolType.String => !word.Any(char.IsAsciiLetterUpper),
            _ => false,
        };
    }

    // Whatever the file sources is missing.
    private sealed class Alone(Document document) : IKconfigSource
    {
        public SourceFile? Open(string path) =>
            path == Path.GetFileName(document.Path) ? document.AsSource(path) : null;

        public void Close(SourceFile file)
        {
            // Nothing is lent.
        }
    }
}
