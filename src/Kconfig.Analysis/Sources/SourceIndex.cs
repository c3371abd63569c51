using System.Collections.Concurrent;
using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Kbuild;
using Kconfig.Hosting;

namespace Kconfig.Analysis.Sources;

/// <summary>A <c>CONFIG_</c> name whose being defined decides something.</summary>
internal sealed record NameTest(string Name, int Line, string Text);

/// <summary>
/// One pass over every file of a source tree, for all that does not depend on the architecture: the directives of C
/// and assembly, and where each <c>CONFIG_</c> name is tested, used or defined.
/// </summary>
internal sealed partial class SourceIndex
{
    private const int FilesPerReport = 500;
    private const int FirstBufferSize = 1 << 20;

    private readonly ConcurrentDictionary<string, List<Directive>> directives = [];
    private readonly ConcurrentDictionary<string, List<NameTest>> tests = [];
    private readonly ConcurrentDictionary<string, string> makefiles = [];
    private readonly ConcurrentQueue<(string Name, string File)> definitions = [];
    private readonly ConcurrentQueue<(string Name, string File)> includes = [];
    private readonly ILookup<string, string> definers;
    private readonly ILookup<string, string> includers;

    // These are sets, of which .NET has no concurrent kind.
    private readonly ConcurrentDictionary<string, bool> used = [];
    private readonly ConcurrentDictionary<string, bool> pastedPrefixes = [];
    private readonly ConcurrentDictionary<string, bool> kconfigNames = [];

    /// <summary>Reads the tree on all cores.</summary>
    public SourceIndex(
        DiskFileSystem sources, Action<string>? progress = null, CancellationToken cancellation = default)
    {
        Files = SourceFiles.List(sources);
        int done = 0;
        byte[] Read(string path, ParallelLoopState _, byte[] buffer)
        {
            if (Interlocked.Increment(ref done) % FilesPerReport == 0)
                progress?.Invoke($"reading {done} of {Files.Count} files");
            Index(path, SourceFiles.Load(sources, path, ref buffer));
            return buffer;
        }

        var options = new ParallelOptions { MaxDegreeOfParallelism = Machine.Cores, CancellationToken = cancellation };
        // A kernel is over a gigabyte of text, so each thread reads into one buffer of its own.
        Parallel.ForEach(Files, options, localInit: () => new byte[FirstBufferSize], Read, localFinally: _ => { });
        definers = definitions.ToLookup(pair => pair.Name, pair => pair.File);
        // The threads find them in any order, and the results must not depend on it.
        var sorted = includes.Distinct().OrderBy(pair => pair.File, StringComparer.Ordinal);
        includers = sorted.ToLookup(pair => pair.Name, pair => pair.File);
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

    /// <summary>
    /// Anything but a configuration or the documentation names it, or pastes together a name that it could be.
    /// </summary>
    internal bool IsUsed(string name) =>
        used.ContainsKey(name)
        || used.ContainsKey(name + Macros.ModuleSuffix)
        || Enumerable.Range(1, name.Length).Any(length => pastedPrefixes.ContainsKey(name[..length]));

    /// <summary>Whether, in this file, the macro may have been set by something other than Kconfig.</summary>
    internal bool MayRedefine(string macro, string path)
    {
        if (!IsOwnMacro(macro))
            return false;
        if (!IsKconfigName(macro[BuildMap.Prefix.Length..]))
            return true;
        return definers[macro].Any(definer => definer != path && MayReach(definer, path));
    }

    /// <summary>A Makefile in its folder or above spells out the file's name, with any suffix.</summary>
    internal bool IsNamedInMakefile(string path)
    {
        string stem = Path.GetFileNameWithoutExtension(path);
        bool NamesIt(string folder) => makefiles.TryGetValue(folder, out string? text) && text.Contains(stem);
        return Paths.FoldersAbove(path).Any(NamesIt);
    }

    // A file that is included can see anything. Any other sees the headers and Makefiles above it, below it, and in
    // include/.
    private bool MayReach(string definer, string path)
    {
        if (!Paths.IsCompiled(path) || includers.Contains(Path.GetFileName(path)))
            return true;
        bool isNear = Paths.IsUnder(path, Paths.FolderOf(definer)) || Paths.IsUnder(definer, Paths.FolderOf(path));
        return !Paths.IsCompiled(definer) && (isNear || Paths.IsUnder(definer, "include"));
    }
}
