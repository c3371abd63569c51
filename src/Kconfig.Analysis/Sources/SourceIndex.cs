using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;

namespace Kconfig.Analysis.Sources;

/// <summary>A <c>CONFIG_</c> name whose being defined decides something.</summary>
internal sealed record NameTest(string Name, int Line, string Text);

/// <summary>
/// One pass over every file of a source tree, for all that does not depend on the architecture: the directives of C and assembly, and
/// where each <c>CONFIG_</c> name is tested, used or defined.
/// </summary>
public sealed partial class SourceIndex
{
    private static readonly SearchValues<byte> NameBytes = SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"u8);

    private readonly ConcurrentDictionary<string, List<Directive>> directives = [];
    private readonly ConcurrentDictionary<string, List<NameTest>> tests = [];
    private readonly ConcurrentDictionary<string, string> makefiles = [];
    private readonly ConcurrentDictionary<string, bool> used = [], pastedPrefixes = [], kconfigNames = [];
    private readonly ConcurrentQueue<(string Name, string File)> definitions = [];
    private readonly ConcurrentQueue<(string Name, string File)> includes = [];
    private readonly ILookup<string, string> definers, includers;

    /// <summary>Reads the tree on all cores.</summary>
    public SourceIndex(DiskFileSystem sources, Action<string>? progress = null, CancellationToken cancellation = default)
    {
        Files = [.. Walk(sources, "").Order(StringComparer.Ordinal)];
        int done = 0;
        Parallel.ForEach(Files, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation }, () =>
            new byte[1 << 20], (path, _, buffer) =>
        {
            if (Interlocked.Increment(ref done) % 500 == 0)
                progress?.Invoke($"reading {done} of {Files.Count} files");
            Index(path, Load(sources.Resolve(path), path, ref buffer));
            return buffer;
        }, _ => { });
        definers = definitions.ToLookup(pair => pair.Name, pair => pair.File);
        includers = includes.Distinct().OrderBy(pair => pair.File, StringComparer.Ordinal).ToLookup(pair => pair.Name, pair => pair.File);
    }

    internal List<string> Files { get; }

    internal List<Directive> DirectivesOf(string path) => directives.GetValueOrDefault(path, []);

    internal List<NameTest> TestsIn(string path) => tests.GetValueOrDefault(path, []);

    /// <summary>The files that include a <c>.c</c> or <c>.S</c> file of this name.</summary>
    internal IEnumerable<string> Includers(string name) => includers[name];

    /// <summary>Some Kconfig file defines it, read for this architecture or not.</summary>
    internal bool IsKconfigName(string name) => kconfigNames.ContainsKey(name);

    /// <summary>Some file or Makefile defines the macro itself.</summary>
    internal bool IsOwnMacro(string macro) => definers.Contains(macro);

    /// <summary>Anything but a configuration or the documentation names it, or pastes together a name that it could be.</summary>
    internal bool IsUsed(string name) =>
        used.ContainsKey(name) || used.ContainsKey(name + "_MODULE")
            || Enumerable.Range(1, name.Length).Any(length => pastedPrefixes.ContainsKey(name[..length]));

    /// <summary>Whether, in this file, the macro may have been set by something other than Kconfig.</summary>
    internal bool MayRedefine(string macro, string path) => definers[macro].Any(definer => !IsKconfigName(macro["CONFIG_".Length..]) || (definer != path && (
        !Paths.IsCompiled(path) || includers.Contains(Path.GetFileName(path))
        || (!Paths.IsCompiled(definer)
            && (Paths.IsUnder(path, Paths.FolderOf(definer)) || Paths.IsUnder(definer, Paths.FolderOf(path)) || Paths.IsUnder(definer, "include"))))));

    /// <summary>A Makefile in its folder or above spells out the file's name, with any suffix.</summary>
    internal bool IsNamedInMakefile(string path) =>
        Paths.FoldersAbove(path).Any(folder => makefiles.TryGetValue(folder, out string? text) && text.Contains(Path.GetFileNameWithoutExtension(path)));

    private static IEnumerable<string> Walk(DiskFileSystem sources, string folder) =>
        new DirectoryInfo(sources.Resolve(folder))
            .EnumerateFileSystemInfos("*", new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint })
            .SelectMany(entry => (Paths.Join(folder, entry.Name), entry) switch
            {
                (var path, FileInfo) when !Paths.IsMakefile(path)
                    && Paths.FoldersAbove(path).Any(above => Path.GetFileName(above) is "Documentation" or "doc" or "docs") => [],
                ("include/config" or "include/generated", _) => [],
                (var path, DirectoryInfo) => sources.Exists($"{path}/include/config") ? [] : Walk(sources, path),
                ([.., '.', 'o' or 'a'] or [.., '.', 'k', 'o'] or [.., '.', 'm', 'o', 'd', '.', 'c'], _) => [],
                var (path, _) => path.EndsWith("config", StringComparison.Ordinal) && !path.EndsWith("Kconfig", StringComparison.Ordinal) ? [] : [path],
            });

    // A kernel is over a gigabyte of text, so each thread reads into one buffer of its own.
    private static Span<byte> Load(string fullPath, string path, ref byte[] buffer)
    {
        try
        {
            if (new FileInfo(fullPath).Length is 0 or > 1 << 27)
                return [];
            using var handle = File.OpenHandle(fullPath);
            int length;
            while ((length = RandomAccess.Read(handle, buffer, 0)) == buffer.Length)
                buffer = new byte[RandomAccess.GetLength(handle) + 1];
            var text = buffer.AsSpan(0, length);
            bool isPlain = !text.ContainsAny((byte)'\r', (byte)0) && text is not [0xEF, ..];
            return isPlain ? text : Paths.IsPreprocessed(path) || Paths.IsMakefile(path) || path.Contains("Kconfig")
                ? RawText.Encode(new SourceFile(path, text.ToArray()).Text) : text.Contains((byte)0) ? [] : text;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or KconfigException)
        {
            return [];
        }
    }

    private void Index(string path, Span<byte> text)
    {
        if (Path.GetFileName(path).StartsWith("Kconfig", StringComparison.Ordinal))
        {
            IndexKconfig(RawText.Decode(text));
            return;
        }
        bool mentions = text.IndexOf("CONFIG_"u8) >= 0;
        if (Paths.IsPreprocessed(path)
            && (mentions || text.IndexOf("MODULE"u8) >= 0 || text.IndexOf(".c\""u8) >= 0 || text.IndexOf(".c>"u8) >= 0 || text.IndexOf(".S"u8) >= 0))
            IndexDirectives(path, text);
        else if (Paths.IsMakefile(path))
            IndexMakefile(path, text);
        if (mentions)
            IndexNames(path, text);
    }

    private void IndexKconfig(string text)
    {
        foreach (Match line in KconfigLine().Matches(text))
        {
            if (line.Groups["defined"].Success)
                kconfigNames[line.Groups["defined"].Value] = true;
            foreach (Match name in Name().Matches(line.Groups["read"].Value))
                used[name.Value] = true;
        }
    }

    private void IndexDirectives(string path, Span<byte> text)
    {
        var all = Directives.Read(text);
        foreach (var directive in all)
        {
            if (directive.Kind is DirectiveKind.Define or DirectiveKind.Undef)
                definitions.Enqueue((directive.Argument, path));
            else if (directive.Kind == DirectiveKind.Include && Paths.IsCompiled(directive.Argument))
                includes.Enqueue((Path.GetFileName(directive.Argument), path));
        }
        directives[path] = all.FindAll(directive => directive.Kind != DirectiveKind.Include || Paths.IsCompiled(directive.Argument));
    }

    private void IndexMakefile(string path, Span<byte> text)
    {
        for (int at = 0; text[at..].IndexOf((byte)'#') is >= 0 and var hash;)
        {
            at += hash;
            int length = text[at..].IndexOf((byte)'\n') is >= 0 and var end ? end : text.Length - at;
            text.Slice(at, length).Fill((byte)' ');
        }
        string content = RawText.Decode(text);
        makefiles.AddOrUpdate(Paths.FolderOf(path), content, (_, others) => others + content);
        foreach (Match match in MakeDefinition().Matches(content))
            definitions.Enqueue((match.Groups[1].Value, path));
    }

    private void IndexNames(string path, ReadOnlySpan<byte> text)
    {
        List<NameTest> found = [];
        bool isCode = Paths.IsPreprocessed(path), isMakefile = Paths.IsMakefile(path);
        var conditionals = DirectivesOf(path).FindAll(directive => directive.Kind is DirectiveKind.If or DirectiveKind.Elif);
        for (int at = 0, line = 1, counted = 0; text[at..].IndexOf("CONFIG_"u8) is >= 0 and var offset;)
        {
            int start = at + offset, length = text[start..].IndexOfAnyExcept(NameBytes) is >= 0 and var end ? end : text.Length - start;
            at = start + length;
            string name = Encoding.ASCII.GetString(text[(start + "CONFIG_".Length)..at]);
            ReadOnlySpan<byte> before = text[..start].TrimEnd(" \t"u8), after = text[at..].TrimStart(" \t"u8);
            if (after.StartsWith("##"u8) || text[at..].StartsWith("$"u8) || (after.StartsWith("("u8) && name is "IS_ENABLED" or "VAL" or "IF_ENABLED_INT"))
            {
                NotePasting(name, text, after);
                continue;
            }
            used[name] = true;
            if (start > 0 && NameBytes.Contains(text[start - 1]))
                continue;
            line += text[counted..start].Count((byte)'\n') + text[counted..start].Count(Directives.JoinedLine);
            counted = start;
            string? test = isCode ? conditionals.FindLast(directive => directive.Line <= line) is { } last
                && line - last.Line < 12 && Name().Matches(last.Argument).Any(word => word.Value == "CONFIG_" + name)
                    ? last.Text : before.EndsWith("IS_ENABLED("u8) || before.EndsWith("IS_BUILTIN("u8)
                        || before.EndsWith("IS_MODULE("u8) || before.EndsWith("IS_REACHABLE("u8) ? "" : null
                : isMakefile && (before.EndsWith("$("u8) || before.EndsWith("${"u8) || before.EndsWith("def"u8)) ? "" : null;
            if (test is not null && name.Length > 0)
                found.Add(new NameTest(name, line, test));
        }
        if (found.Count > 0)
            tests[path] = found;
    }

    // A name that is put together could be any that starts alike or, with no start at all, any word nearby.
    private void NotePasting(string start, ReadOnlySpan<byte> text, ReadOnlySpan<byte> after)
    {
        if (start.Length > 0 && !after.StartsWith("("u8))
        {
            pastedPrefixes[start] = true;
            return;
        }
        foreach (Match word in Name().Matches(RawText.Decode(after.StartsWith("##"u8) ? text : after[..Math.Min(after.Length, 120)])))
        {
            foreach (string phase in (string[])["", "SPL_", "TPL_", "VPL_", "TOOLS_"])
                used[phase + word.Value] = true;
        }
    }

    [GeneratedRegex(@"^[ \t]*(?:(?:menu)?config[ \t]+(?<defined>\w+)|(?:depends on|default|def_\w+|range|if|visible if)\b(?<read>(?:.*\\\n)*.*)|(?:select|imply|prompt|bool|tristate|int|hex|string)\b.*?\sif\b(?<read>(?:.*\\\n)*.*))", RegexOptions.Multiline)]
    private static partial Regex KconfigLine();

    [GeneratedRegex(@"(?:-[DU][ \t]*|^[ \t]*(?:export[ \t]+)?(?=\w+[ \t]*[:?+]?=))(CONFIG_\w+)", RegexOptions.Multiline)]
    private static partial Regex MakeDefinition();

    [GeneratedRegex(@"[A-Za-z0-9_]+")]
    private static partial Regex Name();
}
