using Kconfig.Hosting;
using static Kconfig.Hosting.ShellText;

namespace Kconfig.Probes;

// What gcc, clang, ccache and rustup read and run without being told to.
internal sealed partial class Fingerprinter
{
    private static readonly string[] BackendPrograms = ["cc1", "as", "ld"];
    private static readonly string[] BackendParts = ["collect2", "lto1", "lto-wrapper", "liblto_plugin.so"];
    private static readonly string[] ToolchainFiles = ["rust-toolchain", "rust-toolchain.toml"];

    // The first is Gentoo's. The second edits clang's command line in a language of its own.
    private static readonly string[] OverridingVariables = ["GCC_SPECS", "CCC_OVERRIDE_OPTIONS"];

    private static readonly string[] CcacheDetours =
        ["CCACHE_PATH", "CCACHE_COMPILER", "CCACHE_CC", "CCACHE_PREFIX", "CCACHE_PREFIX_CPP"];

    private string Home => variables.GetValueOrDefault("HOME", "");

    // The programs, libraries and settings that a compiler driver uses in its turn.
    private Sum Backends(string compiler, string[] paths, Sum driver)
    {
        if (Array.Find(OverridingVariables, IsSet) is { } variable)
            return Sum.Unknown($"{variable} is set");
        string run = $"LC_ALL=C {Quote(compiler)}";
        string query = $"{run} -print-search-dirs; {run} -v 2>&1; for p in {string.Join(' ', BackendPrograms)}; "
            + $"do echo; printf 'backend: '; {run} -print-prog-name=$p; done; true";
        if (Ask(query, driver) is not { } lines)
            return Sum.Unknown($"{compiler} could not say which files it uses");
        return new Sum().Add(lines.Select(line => line.Split(": ", 2) switch
        {
            ["backend", [_, ..] program] => Program(program),
            ["install", var own] => new Sum().Add(Specs(own)).Add(Specs($"{own}/..")),
            ["programs", var list] => new Sum().Add(FoldersOf(list).Select(ProgramFolder)),
            ["libraries", var list] => new Sum().Add(FoldersOf(list).Select(LibraryFolder)),
            ["InstalledDir", var own] => ClangFolders(own, paths),
            ["System configuration file directory" or "User configuration file directory", var path] =>
                ClangSettings(path),
            ["Configuration file", var path] => OptionFile(path),
            _ => new Sum(),
        }));
    }

    private IEnumerable<string> FoldersOf(string list) =>
        list.TrimStart('=').Split(':').Distinct().Where(path => files.KindOf(path) == FileKind.Folder);

    // A program that is put here wins over the one that the compiler named when it was asked.
    private Sum ProgramFolder(string path) => new Sum()
        .Add(files.Identity(path))
        .Add(BackendPrograms.Select(name => Program(Path.Join(path, name))))
        .Add(BackendParts.Select(name => files.Identity(Path.Join(path, name))));

    private Sum LibraryFolder(string path) =>
        new Sum().Add(files.Contents(path)).Add(files.Contents(Path.Join(path, "../include"))).Add(Specs(path));

    private Sum Specs(string path) => OptionFile(Path.Join(path, "specs"));

    // Which .cfg applies depends on the target and on the name that clang was called by, so all of them count.
    private Sum ClangFolders(string own, string[] paths)
    {
        var homes = paths.Select(path => Path.GetDirectoryName(Posix.RealPath(path))!).Append(own);
        return new Sum().Add(homes.Distinct().Select(ClangSettings)).Add(Program("ld.lld"));
    }

    private Sum ClangSettings(string path) =>
        memo.Once(nameof(ClangSettings), path, () => new Sum().Add(files.Matching(path, "*.cfg").Select(OptionFile)));

    // A specs file or a .cfg. Its words count as they would on the command line.
    private Sum OptionFile(string path) => memo.Once(nameof(OptionFile), path, () =>
    {
        if (files.KindOf(path) == FileKind.Missing)
            return new Sum();
        if (ScriptText.Read(files.Resolve(path)) is not { } text || text.Contains("%include") || text.Contains("<CFG"))
            return Sum.Unknown($"{path} cannot be followed");
        var sum = new Sum().Add(files.Identity(path));
        if (text.Contains("getenv"))
            sum.Add(EveryVariable($"{path} reads variables"));
        string home = Path.GetDirectoryName(path)!;
        foreach (string word in ScriptText.Words(ScriptText.WithoutComments(text), "_-./+=@").Distinct())
            sum.Add(word is ['@', _, ..] ? OptionFile(Path.Combine(home, word[1..])) : Argument(word));
        return sum;
    });

    private Sum CcacheSettings(string top)
    {
        if (Array.Find(CcacheDetours, IsSet) is { } variable)
            return Sum.Unknown($"{variable} is set");
        string userSettings = variables.GetValueOrDefault("XDG_CONFIG_HOME", $"{Home}/.config");
        string userCache = variables.GetValueOrDefault("XDG_CACHE_HOME", $"{Home}/.cache");
        string[] system = ["/etc/ccache.conf", $"{top}/etc/ccache.conf", .. FoldersIn("CCACHE_CONFIGPATH2")];
        string[] places =
            [$"{Home}/.ccache", $"{userSettings}/ccache", $"{userCache}/ccache", .. FoldersIn("CCACHE_DIR")];
        string[] own = [.. places.Select(place => $"{place}/ccache.conf"), .. FoldersIn("CCACHE_CONFIGPATH")];
        return new Sum()
            .Add(system.Select(path => CcacheFile(path, isOfSystem: true)))
            .Add(own.Select(path => CcacheFile(path, isOfSystem: false)));
    }

    private Sum CcacheFile(string path, bool isOfSystem)
    {
        string text = ScriptText.WithoutComments(ScriptText.Read(files.Resolve(path)) ?? "");
        foreach (string key in text.Split('\n').Select(line => line.Split('=')[0].Trim()))
        {
            // The system's cache_dir also moves the user's own file.
            bool leadsElsewhere = key is "path" or "compiler" or "prefix_command" or "prefix_command_cpp"
                || (isOfSystem && key == "cache_dir");
            if (leadsElsewhere)
                return Sum.Unknown($"{path} sets {key}");
        }
        var sum = new Sum().Add(files.Identity(path));
        return text.Contains('$') ? sum.Add(EveryVariable($"{path} reads variables")) : sum;
    }

    // The kernel asks whether the sources of `core` are installed, and bindgen asks other programs for libclang.
    private Sum RustSettings(string top)
    {
        string library = IsSet("RUST_LIB_SRC") ? variables["RUST_LIB_SRC"] : $"{top}/lib/rustlib/src/rust/library";
        var extraArguments = variables.Keys.Where(name => StartsWithAny(name, "BINDGEN_EXTRA_CLANG_ARGS"));
        return new Sum()
            .Add(Variables(VariableSet.Rust.Contains))
            .Add(files.Identity($"{top}/lib/rustlib"))
            .Add(files.Identity($"{library}/core/src/lib.rs"))
            .Add(FoldersIn("LLVM_CONFIG_PATH").Concat(FoldersIn("CLANG_PATH")).Select(files.Identity))
            .Add(extraArguments.Order(StringComparer.Ordinal).Select(name => Argument(variables[name])));
    }

    // A proxy is a link to rustup, or a copy that stands beside it.
    private string? RustupBehind(string path, string real)
    {
        if (Path.GetFileName(real) == "rustup")
            return real;
        string beside = $"{Path.GetDirectoryName(real)}/rustup";
        return Probe.IsTool(path, "rustc") && files.KindOf(beside) == FileKind.Regular ? beside : null;
    }

    // rustup is asked which program it would run, and asked again when anything changes from which it picks one.
    private Sum RustupProxy(string proxy, string rustup)
    {
        string name = Path.GetFileName(proxy);
        bool isProxy = name != "rustup" && FileStatus.Of(proxy).Size == FileStatus.Of(rustup).Size;
        if (!isProxy || !Holds(rustup, ["RUSTUP_TOOLCHAIN"]))
            return Sum.Unknown($"{proxy} cannot be followed");
        string home = IsSet("RUSTUP_HOME") ? variables["RUSTUP_HOME"] : $"{Home}/.rustup";
        string[] settings = [rustup, $"{home}/settings.toml", $"{home}/toolchains", "/etc/rustup/settings.toml"];
        string here = Posix.RealPath(folder);
        var basis = new Sum().Add(here).Add(Variables(VariableSet.Rust.Contains)).Add(settings.Select(files.Identity));
        for (string? above = here; above is not null; above = Path.GetDirectoryName(above))
            basis.Add(ToolchainFiles.Select(file => files.Identity(Path.Join(above, file))));

        string query = $"RUSTUP_AUTO_INSTALL=0 {Quote(rustup)} which {Quote(name)}";
        if (Ask(query, basis) is not [['/', ..] chosen] || !FileStatus.Of(chosen).IsProgram)
            return Sum.Unknown($"rustup has no {name}");
        return new Sum().Add(files.Identity(rustup)).Add(Program(chosen));
    }
}
