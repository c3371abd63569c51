using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>
/// Sums up everything on which a probe's answer can rest: the command, the identity of each program, script and file
/// that it reaches, and the variables that these can read. Where that cannot be known the sum says why, and the probe
/// is run. One instance serves one run.
/// </summary>
/// <param name="folder">Where the commands run.</param>
/// <param name="variables">Their environment.</param>
/// <param name="cache">Keeps what was learnt about programs.</param>
/// <param name="runner">Puts queries to compilers.</param>
internal sealed partial class Fingerprinter(
    string folder, IReadOnlyDictionary<string, string> variables, ProbeCache cache, ProbeRunner runner)
{
    // Any installed package, shared library or C library header shows in one of these.
    private static readonly string[] SystemPaths =
    [
        "/bin/sh", "/etc/ld.so.cache", "/etc/ld.so.preload", "/usr/include", "/usr/local/include", "/usr/lib32",
        "/usr/lib64", "/var/lib/dpkg/status", "/var/lib/rpm/rpmdb.sqlite", "/usr/lib/sysimage/rpm/rpmdb.sqlite",
        "/var/lib/pacman/local", "/lib/apk/db/installed", "/var/db/pkg",
    ];

    // These lead a tool to files that the command does not name, or to code of which we know nothing.
    private static readonly string[] SearchOptions =
    [
        "@", "-I", "-L", "-B", "-T", "-include", "-imacros", "-isystem", "-idirafter", "-iquote", "-iprefix",
        "-iwith", "-isysroot", "-iplugindir", "-specs", "-wrapper", "-fplugin", "-fpass-plugin", "-plugin", "-load",
        "-resource-dir", "-gcc-toolchain", "-rpath-link", "-Zcodegen-backend", "--include", "--imacros",
        "--library-path", "--script", "--specs", "--sysroot", "--config", "--gcc-", "--plugin", "--load", "--extern",
    ];

    // With these, source text can reach any file, any variable, or the clock.
    private static readonly string[] OpenEndedWords =
    [
        "include", "include_next", "include_str", "include_bytes", "import", "embed", "incbin", "env!", "option_env!",
        "__has_include", "__has_include_next", "__has_embed", "__DATE__", "__TIME__", "__TIMESTAMP__",
    ];

    // The shell sets these itself.
    private static readonly string[] ShellVariables = ["PWD", "PPID", "RANDOM", "SECONDS", "EPOCHSECONDS", "HOSTNAME"];

    private static readonly string[] HeaderVariables = ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH"];

    // These lead a compiler, or the loader that starts it, to folders of the user's own.
    private static readonly string[] SearchVariables =
        [.. HeaderVariables, "LIBRARY_PATH", "COMPILER_PATH", "LD_LIBRARY_PATH", "LIBCLANG_PATH", "RUST_TARGET_PATH"];

    // These name code that runs inside a tool.
    private static readonly string[] CodeVariables = ["LD_PRELOAD", "LD_AUDIT", "BASH_ENV", "XTENSA_GNU_CONFIG"];

    // Under one of these limits a compiler can fail, in words that a script may hide from us.
    private static readonly string[] ResourceLimits = ["Max cpu", "Max file size", "Max data", "Max address"];

    private readonly string[] searchPath = variables.GetValueOrDefault("PATH", "").Split(':');
    private readonly FileWatcher files = new(folder, cache.Journal);
    private readonly SumMemo memo = new();
    private readonly Lock gate = new();

    public Sum Of(string command, Probe probe)
    {
        if (!probe.IsRepeatable || !OperatingSystem.IsLinux())
            return Sum.Unknown("it asks about more than the toolchain");
        if (ScriptText.Words(command, "_-/=!").FirstOrDefault(OpenEndedWords.Contains) is { } word)
            return Sum.Unknown($"it holds `{word}`");
        if (probe.Line.Variables.Find(ShellVariables.Contains) is { } name)
            return Sum.Unknown($"the shell sets ${name}");
        lock (gate)
        {
            if (probe.Line.Patterns.Find(MayMatchFiles) is { } pattern)
                return Sum.Unknown($"{pattern} may match files");
            return new Sum()
                .Add(command)
                .Add(Surroundings())
                .Add(probe.Line.Variables.Select(Variable))
                .Add(probe.Line.Commands.Select(simple => Command(simple.Words)));
        }
    }

    // A pattern under a folder that does not exist stays as it is, as does the script of `sed s/arm.*/arm/`.
    private bool MayMatchFiles(string pattern)
    {
        if (pattern.Contains('~'))
            return true;
        string start = pattern[..pattern.AsSpan().IndexOfAny(ShellWords.Wildcards)];
        return files.KindOf(start[..(start.LastIndexOf('/') + 1)]) != FileKind.Missing;
    }

    private Sum Command(List<string> words)
    {
        var arguments = words.Skip(1);
        if (words[0] is "echo" or "printf" or "set" or "trap" or "mkdir" or "true" or "false")
            return new Sum();
        if (words[0] is "test" or "[")
            return new Sum().Add(arguments.Select(files.Identity));
        var first = words[0].Contains('=') ? Argument(words[0]) : Program(words[0]);
        return new Sum().Add(first).Add(arguments.Select(Argument));
    }

    private Sum Surroundings() => memo.Once(nameof(Surroundings), "", () =>
    {
        if (!searchPath.All(Path.IsPathRooted))
            return Sum.Unknown("PATH holds a relative folder");
        var sum = new Sum()
            .Add(Variables(VariableSet.Common.Contains))
            .Add(searchPath.Concat(SystemPaths).Select(files.Identity))
            .Add(SearchVariables.SelectMany(FoldersIn).Select(SearchFolder))
            .Add(Limits());
        foreach (string name in CodeVariables.Where(IsSet))
            sum.Add(LoadedCode(name));
        return sum;
    });

    private bool IsSet(string variable) => variables.GetValueOrDefault(variable) is [_, ..];

    private string[] FoldersIn(string variable) => IsSet(variable) ? variables[variable].Split(':') : [];

    // An empty entry, as a stray colon leaves, is the working folder. Most of that changes with every build.
    private Sum SearchFolder(string path)
    {
        if (path != "")
            return files.Contents(path);
        string[] usable = [.. files.Matching(folder, "*.h"), .. files.Matching(folder, "lib*.so*")];
        return new Sum().Add(usable.Select(files.Identity));
    }

    private Sum LoadedCode(string variable) => new Sum()
        .Add(variables[variable].Split([':', ' '], StringSplitOptions.RemoveEmptyEntries).Select(files.Identity))
        .Add(EveryVariable($"{variable} is set"));

    private Sum Limits()
    {
        var sum = new Sum();
        foreach (string line in RawText.Decode(new DiskFileSystem("/").Read("/proc/self/limits")).Split('\n'))
        {
            if (StartsWithAny(line, ResourceLimits))
                sum.Add(line);
        }
        cache.Journal.NoteFile("a resource limit", sum);
        return sum;
    }

    private Sum Variables(Func<string, bool> counts) =>
        new Sum().Add(variables.Keys.Where(counts).Order(StringComparer.Ordinal).Select(ValueOf));

    private Sum EveryVariable(string cause)
    {
        cache.Journal.NoteCaution(cause);
        return memo.Once(nameof(EveryVariable), "", () => Variables(name => !VariableSet.Idle.Contains(name)));
    }

    private Sum ValueOf(string name)
    {
        var sum = new Sum().Add(name);
        if (variables.TryGetValue(name, out string? value))
            cache.Journal.NoteVariable(name, sum.Add(value));
        return sum;
    }

    // One that a command or a script names, and so may put on a command line.
    private Sum Variable(string name)
    {
        bool holdsWords = Probe.ToolVariables.Contains(name) || name.EndsWith("FLAGS", StringComparison.Ordinal);
        return holdsWords ? ValueOf(name).Add(Argument(variables.GetValueOrDefault(name, ""))) : ValueOf(name);
    }

    // An argument may be a program that a wrapper or script goes on to run, a file, an option or assignment with
    // either after its `=`, or a list of these, as after -Wl.
    private Sum Argument(string word) => memo.Once(nameof(Argument), word, () =>
    {
        if (word is "" or "/dev/null" || word.Contains("$$"))
            return new Sum();
        if (word.Split(' ', ',') is [_, _, ..] parts)
            return new Sum().Add(parts.Select(Argument));
        bool picksToolchain = word is ['+', var letter, ..] && char.IsAsciiLetterOrDigit(letter);
        if (picksToolchain || StartsWithAny(word, SearchOptions) || word.EndsWith("=native", StringComparison.Ordinal))
            return Sum.Unknown($"what {word} leads to cannot be watched");
        return word.Split('=', 2) switch
        {
            [['-', ..] option, var value] => OptionValue(option, value),
            [var name, _] when Redirects(name) => Sum.Unknown($"it sets {name}"),
            [_, var value] => Argument(value),
            _ => word[0] == '-' ? new Sum() : Operand(word),
        };
    });

    private static bool Redirects(string variable) =>
        SearchVariables.Contains(variable)
        || CodeVariables.Contains(variable)
        || variable is "PATH" or "HOME"
        || StartsWithAny(variable, "GCC_", "CCC_", "CCACHE_", "RUSTUP_", "XDG_");

    private Sum OptionValue(string option, string value) => option switch
    {
        "-fuse-ld" when !value.Contains('/') => Program($"ld.{value}"),
        "--ld-path" => Program(value),
        "--target" => new Sum().Add(ToolsUnder($"{value}-")).Add(PlainValue(value)),
        "--prefix" => new Sum().Add(ToolsUnder(value)).Add(Operand(value)),
        _ => value.Contains('/') ? Argument(value) : PlainValue(value),
    };

    // A folder of that name is chance, as with -mcmodel=kernel.
    private Sum PlainValue(string value) => files.KindOf(value) == FileKind.Regular ? Operand(value) : new Sum();

    // Such as clang's --prefix=/opt/bin/arm-, which stands for several programs.
    private Sum ToolsUnder(string prefix) => new Sum().Add(Program(prefix + "as")).Add(Program(prefix + "ld"));

    private Sum Operand(string word)
    {
        // A source, a linker script or a list can name further files.
        if (FileStatus.Of(files.Resolve(word)) is { Kind: FileKind.Regular, IsProgram: false })
            return Sum.Unknown($"it reads {word}");
        var sum = new Sum().Add(Program(word)).Add(files.Identity(word));
        return word is ['/', .., '-' or '/'] ? sum.Add(ToolsUnder(word)) : sum;
    }

    private static bool StartsWithAny(string text, params string[] prefixes) =>
        prefixes.Any(prefix => text.StartsWith(prefix, StringComparison.Ordinal));
}
