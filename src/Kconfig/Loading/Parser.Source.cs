using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Loading;

internal sealed partial class Parser
{
    private readonly List<string> openFiles = [];
    private readonly Stack<Location> openSources = [];
    private readonly HashSet<string> readFiles = [];
    private readonly HashSet<long> sourcedTexts = [];
    private int repeatedSources;
    private int repeatedBytes;

    private void ParseSource(Keyword keyword, Location statement)
    {
        entry = null;
        sawStatement = true;
        if (builder.OpenChoice() is not null)
            Require(Feature.SourceInChoice, "'source' in a choice", statement);
        var at = lexer.Location;
        string path = ParsePath();
        if (dialect.Has(Feature.SymbolsInPaths))
            path = EarlyValues.Expand(path, tree, host);
        if (keyword is Keyword.Rsource or Keyword.Orsource)
            path = Path.Combine(Path.GetDirectoryName(lexer.File.Name) ?? "", path);

        bool found = IncludeAny(path, at) || (dialect.StarMayMatchNothing && path.Contains('*'));
        if (!found && dialect.SourceTriesOwnFolder)
            found = IncludeAny($"{OwnFolder()}/{path}", at);
        bool isRequired = !dialect.SourceIsOptional && keyword is Keyword.Source or Keyword.Rsource;
        if (!found && isRequired)
            diagnostics.Add(Missing(path, at) with { Conf = CannotOpen(path, at) });
    }

    private string OwnFolder() => Path.GetDirectoryName(lexer.File.Name) is [_, ..] folder ? folder : ".";

    private bool IncludeAny(string path, Location at) =>
        dialect.Has(Feature.SourceGlobs) && Glob.IsPattern(path) ? IncludeMatches(path, at) : Include(path, at);

    private string ParsePath()
    {
        var at = lexer.Location;
        bool unquoted = lexer.Kind == TokenKind.Word && !dialect.Has(Feature.LooseWords);
        if (unquoted && at.LineText.AsSpan(at.Column - 1).ContainsAny('/', '.'))
        {
            var refusal = OtherDialects.Refuse(
                dialect, Feature.LooseWords, "a path without quotes", at, remedy: "put it in quotes");
            throw new SyntaxException(refusal);
        }
        string path = ParseText("a path").Text!;
        ExpectEndOfLine();
        return path;
    }

    private bool IncludeMatches(string pattern, Location at)
    {
        string? sourceTree = dialect.SourceIsOptional ? null : host.Variable("srctree");
        var matches = Glob.Expand(host.Files, sourceTree ?? "", pattern);
        if (dialect.SourcesMatchesInReverse)
            matches.Reverse();
        bool found = false;
        foreach (string match in matches)
            found |= Include(match, at);
        return found;
    }

    /// <summary>Returns false only where there is no such file. Any other fault is reported here.</summary>
    private bool Include(string path, Location at)
    {
        if (openFiles.Contains(path))
        {
            string loop = string.Join(" -> ", openFiles[openFiles.IndexOf(path)..]);
            var error = Diagnostic.Error("source-loop", $"{path} sources itself: {loop} -> {path}", at);
            var conf = ConfLoopText.OfSources(path, [at, .. openSources], new ConfWording(dialect));
            diagnostics.Add(error with { Conf = conf });
            return true;
        }
        if (openFiles.Count >= Limits.SourceDepth)
        {
            string message = $"files source each other more than {Limits.SourceDepth} deep";
            diagnostics.Stop(Diagnostic.Error("nesting-limit", message, at));
        }
        Cancellation.ThrowIfCancellationRequested();
        SourceFile? file;
        try
        {
            file = host.OpenKconfig(path);
        }
        catch (KconfigException e)
        {
            diagnostics.Add(e.Diagnostics[0] with { Location = at, Conf = CannotOpen(path, at) });
            return true;
        }
        if (file is null)
            return false;
        // By content, since links and `..` give one file any number of names.
        long fingerprint = ((long)file.Length << 32) | Checksum.Of(file.Bytes);
        if (!sourcedTexts.Add(fingerprint))
            CountRepeat(file, at);
        openSources.Push(at);
        ParseFile(file);
        openSources.Pop();
        return true;
    }

    private void CountRepeat(SourceFile file, Location at)
    {
        repeatedSources++;
        repeatedBytes += file.Length;
        if (repeatedSources > Limits.RepeatedSources)
            StopAt($"{Limits.RepeatedSources} times");
        else if (repeatedBytes > Limits.RepeatedSourceBytes)
            StopAt($"{Limits.RepeatedSourceBytes >> 20} MiB of them");

        void StopAt(string limit)
        {
            string message = $"files that were read already are sourced again, more than {limit}";
            diagnostics.Stop(Diagnostic.Error("source-limit", message, at));
        }
    }

    private Diagnostic Missing(string path, Location at)
    {
        if (Glob.IsPattern(path) && !dialect.Has(Feature.SourceGlobs))
            return OtherDialects.Refuse(dialect, Feature.SourceGlobs, "wildcards in a path", at);
        if (path.Contains('$') && !dialect.Has(Feature.VariablesInStrings))
            return OtherDialects.Refuse(dialect, Feature.SymbolsInPaths, "'$NAME' in a path", at);
        if (at.LineText.Contains("$(", StringComparison.Ordinal) && !dialect.Has(Feature.Macros))
            return OtherDialects.Refuse(dialect, Feature.Macros, "$(…)", at);
        return Diagnostic.Error("missing-file", $"there is no file {path}{WhyMissing(path, at)}", at);
    }

    // A variable may be empty on purpose, so what the disk shows is told as well.
    private string WhyMissing(string path, Location at)
    {
        string onDisk = Glob.IsPattern(path) ? "" : host.WhyMissing(path);
        var blanks = BlankVariables(at.LineText[(at.Column - 1)..]);
        if (blanks.Count == 0)
            return onDisk;
        string verb = blanks.Count == 1 ? "is" : "are";
        return $"{onDisk}{(onDisk.Length > 0 ? ';' : ':')} {Wording.List(blanks)} {verb} empty or not set";
    }

    private List<string> BlankVariables(string written)
    {
        List<string> blanks = dialect.Has(Feature.Macros) ? macros.BlankVariables(written) : [];
        if (dialect.Has(Feature.SymbolsInPaths) || dialect.Has(Feature.VariablesInStrings))
            DollarNames.Replace(written, braces: true, Note);
        return [.. blanks.Distinct()];

        string? Note(string name)
        {
            bool isSymbol = dialect.Has(Feature.SymbolsInPaths);
            string? value = isSymbol ? EarlyValues.Expand($"${name}", tree, host) : host.Variable(name);
            if (name.Length > 0 && string.IsNullOrEmpty(value))
                blanks.Add($"${name}");
            return value;
        }
    }

    private static ConfText CannotOpen(string path, Location at) =>
        ConfText.Leading($"{at}: can't open file \"{path}\"");
}
