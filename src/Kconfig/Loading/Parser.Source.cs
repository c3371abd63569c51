using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Loading;

internal sealed partial class Parser
{
    private readonly List<string> openFiles = [];
    private readonly HashSet<string> readFiles = [];
    private readonly HashSet<long> sourcedTexts = [];
    private int repeatedSources, repeatedBytes;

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

        bool found = false;
        if (dialect.Has(Feature.SourceGlobs) && Glob.IsPattern(path))
        {
            foreach (string match in Glob.Expand(host.Files, dialect.SourceIsOptional ? "" : host.Variable("srctree") ?? "", path))
                found |= Include(match, at);
        }
        else
        {
            found = Include(path, at);
        }
        if (!found && !dialect.SourceIsOptional && keyword is Keyword.Source or Keyword.Rsource)
            diagnostics.Add(Missing(path, at));
    }

    private string ParsePath()
    {
        var at = lexer.Location;
        bool unquoted = lexer.Kind == TokenKind.Word && !dialect.Has(Feature.LooseWords);
        if (unquoted && at.LineText.AsSpan(at.Column - 1).ContainsAny('/', '.'))
            throw new SyntaxException(OtherDialects.Refuse(dialect, Feature.LooseWords, "a path without quotes", at, "put it in quotes"));
        string path = ParseText("a path").Text!;
        ExpectEndOfLine();
        return path;
    }

    private bool Include(string path, Location at)
    {
        if (openFiles.Contains(path))
        {
            diagnostics.Error("source-loop", $"{path} sources itself: {string.Join(" -> ", openFiles.SkipWhile(f => f != path))} -> {path}", at);
            return true;
        }
        if (openFiles.Count >= Limits.SourceDepth)
            diagnostics.Stop(Diagnostic.Error("nesting-limit", $"files source each other more than {Limits.SourceDepth} deep", at));
        Cancellation.ThrowIfCancellationRequested();
        SourceFile? file;
        try
        {
            file = host.OpenKconfig(path);
        }
        catch (KconfigException e)
        {
            diagnostics.Add(e.Diagnostics[0] with { Location = at });
            return true;
        }
        if (file is null)
            return false;
        // By content, since links and `..` give one file any number of names.
        if (!sourcedTexts.Add(((long)file.Length << 32) | Checksum.Of(file.Bytes)))
            CountRepeat(file, at);
        ParseFile(file);
        return true;
    }

    private void CountRepeat(SourceFile file, Location at)
    {
        (repeatedSources, repeatedBytes) = (repeatedSources + 1, repeatedBytes + file.Length);
        string? excess = repeatedSources > Limits.RepeatedSources ? $"{Limits.RepeatedSources} times"
            : repeatedBytes > Limits.RepeatedSourceBytes ? $"{Limits.RepeatedSourceBytes >> 20} MiB of them" : null;
        if (excess is not null)
            diagnostics.Stop(Diagnostic.Error("source-limit", $"files that were read already are sourced again, more than {excess}", at));
    }

    private Diagnostic Missing(string path, Location at)
    {
        if (Glob.IsPattern(path) && !dialect.Has(Feature.SourceGlobs))
            return OtherDialects.Refuse(dialect, Feature.SourceGlobs, "wildcards in a path", at);
        if (path.Contains('$') && !dialect.Has(Feature.VariablesInStrings))
            return OtherDialects.Refuse(dialect, Feature.SymbolsInPaths, "'$NAME' in a path", at);
        if (at.LineText.Contains("$(", StringComparison.Ordinal) && !dialect.Has(Feature.Macros))
            return OtherDialects.Refuse(dialect, Feature.Macros, "$(…)", at);
        return Diagnostic.Error("missing-file", $"there is no file {path}", at);
    }
}
