using Kconfig.Hosting;

namespace Kconfig.Probes;

/// <summary>
/// Sums up everything on which a probe's answer can rest: the command, the variables, and the identity of each program,
/// script and file that it reaches. Where that cannot be known there is no fingerprint, and the probe is run.
/// One instance serves one run.
/// </summary>
/// <param name="folder">Where the commands run.</param>
/// <param name="variables">Their environment.</param>
/// <param name="ask">Runs a query of a compiler, or recalls its answer under the given key.</param>
internal sealed class Fingerprinter(
    string folder, IReadOnlyDictionary<string, string> variables, Func<string, UInt128, string> ask)
{
    // Every variable counts but these, which no compiler reads and which differ from run to run.
    // A script that names one gets it back.
    private static readonly string[] IdleNames =
    [
        "_", "PWD", "OLDPWD", "SHLVL", "COLUMNS", "LINES", "DISPLAY", "WINDOWID", "LS_COLORS", "MFLAGS",
        "ARCH", "SRCARCH", "SUBARCH", "HEADER_ARCH", "UTS_MACHINE", "srctree", "objtree", "KERNELVERSION",
    ];

    private static readonly string[] IdlePrefixes =
        ["KCONF", "KBUILD_", "MAKE", "TERM", "TMUX", "SSH_", "XDG_SESSION", "CI_", "GITHUB_", "RUNNER_"];

    // Any installed package, shared library or C library header shows in one of these.
    private static readonly string[] SystemPaths =
    [
        "/bin/sh", "/etc/ld.so.cache", "/usr/include", "/usr/local/include", "/usr/lib32", "/usr/lib64",
        "/var/lib/dpkg/status", "/var/lib/rpm/rpmdb.sqlite", "/usr/lib/sysimage/rpm/rpmdb.sqlite",
        "/var/lib/pacman/local", "/lib/apk/db/installed", "/var/db/pkg",
    ];

    // These lead a compiler to files that the command does not name.
    private static readonly string[] SearchOptions =
    [
        "@", "-I", "-L", "-B", "-include", "-isystem", "-specs", "--sysroot", "--config", "--gcc-",
        "-march=native", "-mcpu=native",
    ];

    // These lead a compiler, or the loader that starts it, to folders of the user's own.
    private static readonly string[] SearchVariables =
        ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH", "COMPILER_PATH", "LD_LIBRARY_PATH"];

    private readonly string[] searchPath = variables.GetValueOrDefault("PATH", "").Split(':');
    private readonly Dictionary<(Role Role, string Name), UInt128?> known = [];
    private readonly Lock gate = new();

    // What a name was summed up as.
    private enum Role
    {
        Surroundings,
        Argument,
        Program,
        KernelScript,
        Identity,
    }

    public UInt128? Of(string command, Probe probe)
    {
        if (!probe.IsRepeatable || !OperatingSystem.IsLinux() || IncludesFiles(command))
            return null;
        lock (gate)
        {
            var sum = new Sum().Add(command).Add(Surroundings());
            foreach (string name in probe.Line.Variables)
                sum.Add(Variable(name));
            foreach (var simple in probe.Line.Commands)
            {
                if (simple.Words[0] is "echo" or "printf" or "set" or "trap" or "mkdir")
                    continue;
                sum.Add(Program(simple.Words[0]));
                foreach (string word in simple.Words.Skip(1))
                    sum.Add(Argument(word));
            }
            return sum.Value;
        }
    }

    // Source text that includes a file can reach any file.
    private static bool IncludesFiles(string command) =>
        ScriptText.Words(command, "_-/=").Any(word => word is "include" or "__has_include" or "incbin");

    private UInt128? Surroundings() => Once(Role.Surroundings, "", () =>
    {
        string[] folders = [.. searchPath, .. SearchVariables.SelectMany(FoldersIn)];
        if (!folders.All(Path.IsPathRooted))
            return null;
        var sum = new Sum();
        foreach (string name in variables.Keys.Order(StringComparer.Ordinal))
        {
            if (!IsIdle(name))
                sum.Add(name).Add(variables[name]);
        }
        // A folder changes whenever a program is added to it or replaced, which covers `sed` and the other helpers of
        // scripts.
        foreach (string path in folders.Concat(SystemPaths))
            sum.Add(Identity(path));
        return sum.Value;
    });

    private string[] FoldersIn(string variable) =>
        variables.GetValueOrDefault(variable, "").Split(':', StringSplitOptions.RemoveEmptyEntries);

    private static bool IsIdle(string variable) =>
        IdleNames.Contains(variable) || StartsWithAny(variable, IdlePrefixes);

    private UInt128? Variable(string name)
    {
        // No value holds a NUL, so one stands for an unset variable.
        var sum = new Sum().Add(name).Add(variables.GetValueOrDefault(name, "\0"));
        if (Probe.ToolVariables.Contains(name))
        {
            foreach (string word in variables.GetValueOrDefault(name, "").Split(' '))
                sum.Add(Argument(word));
        }
        return sum.Value;
    }

    // An argument may be a program that a wrapper or script goes on to run, a file, or an option with either after
    // its `=`.
    private UInt128? Argument(string word) => Once(Role.Argument, word, () =>
    {
        if (StartsWithAny(word, SearchOptions))
            return null;
        bool isPlainOption = word is ['-', ..] && !word.Contains('/');
        bool isScratch = word.Contains("$$");
        if (word is "" or "/dev/null" || isScratch || isPlainOption)
            return 0;
        var sum = new Sum();
        string value = word[(word.IndexOf('=') + 1)..];
        foreach (string part in value.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            sum.Add(Program(part)).Add(Identity(Path.Combine(folder, part)));
            // Such as clang's --prefix=/opt/bin/arm-, which stands for several programs.
            if (part is [.., '-' or '/'] && Path.IsPathRooted(part))
                sum.Add(Program(part + "as")).Add(Program(part + "ld"));
        }
        return sum.Value;
    });

    // Every match on the PATH counts, because ccache stands in front of the compiler under the compiler's own name.
    private UInt128? Program(string name) => Once(Role.Program, name, () =>
    {
        var sum = new Sum();
        bool found = false;
        foreach (string path in PlacesOf(name))
        {
            if (!FileStatus.Of(path).IsProgram)
                continue;
            found = true;
            sum.Add(Executable(path, Probe.IsKernelScript(name)));
        }
        if (found && IsCompiler(name) && sum.Value is { } driver)
            sum.Add(Backends(name, driver));
        return sum.Value;
    });

    private IEnumerable<string> PlacesOf(string program)
    {
        if (program.Contains('/'))
            return [Path.Combine(folder, program)];
        return searchPath.Select(directory => Path.Combine(directory, program));
    }

    private bool IsCompiler(string name)
    {
        if (variables.GetValueOrDefault("CC") == name)
            return true;
        // gcc's own cc1 looks like a version of cc, but is no driver.
        return Probe.IsTool(name, "gcc", "cc", "g++", "cpp", "clang", "clang++") && Path.GetFileName(name) != "cc1";
    }

    private UInt128? Executable(string path, bool isKernelScript)
    {
        string real = Posix.RealPath(path);
        string name = Path.GetFileName(real);
        // These choose the real tool anew each time, from settings or machines that we cannot watch.
        if (name is "rustup" or "distcc" or "icecc" or "sccache" or "snap" || IsRustupProxy(path))
            return null;
        if (ScriptText.ReadIfScript(real) is { } script)
            return isKernelScript ? KernelScript(real, script) : Wrapper(script);

        string home = Path.GetDirectoryName(real)!;
        var sum = new Sum().Add(Identity(real)).Add(Identity(home)).Add(Identity($"{home}/../lib"));
        if (name == "ccache")
            sum.Add(CcacheSettings());
        return sum.Value;
    }

    private static bool IsRustupProxy(string path) =>
        Probe.IsTool(path, "rustc") && File.Exists($"{Path.GetDirectoryName(path)}/rustup");

    private UInt128? CcacheSettings()
    {
        if (variables.Keys.Any(key => key is "CCACHE_PATH" or "CCACHE_COMPILER" or "CCACHE_CC" or "CCACHE_PREFIX"))
            return null;
        string home = variables.GetValueOrDefault("HOME", "");
        string userSettings = variables.GetValueOrDefault("XDG_CONFIG_HOME", $"{home}/.config");
        string cacheFolder = variables.GetValueOrDefault("CCACHE_DIR", "/etc");
        string[] places = ["/etc", $"{home}/.ccache", $"{userSettings}/ccache", cacheFolder];
        var sum = new Sum().Add(Identity(variables.GetValueOrDefault("CCACHE_CONFIGPATH", "/etc/ccache.conf")));
        foreach (string place in places)
            sum.Add(Identity($"{place}/ccache.conf"));
        return sum.Value;
    }

    // By content, so that two checkouts share their answers: the script, the variables that it names, and the files
    // beside it that it names.
    private UInt128? KernelScript(string path, string text) => Once(Role.KernelScript, path, () =>
    {
        var sum = new Sum().Add(text);
        foreach (string word in ScriptText.Words(text, "_-.").Distinct())
        {
            bool isScript = word is [_, .., '.', 's', 'h'];
            bool isSource = word is [_, .., '.', 'h' or 'c'];
            if (isScript || isSource)
                sum.Add(Sibling(Path.Combine(Path.GetDirectoryName(path)!, word), isScript));
        }
        foreach (string word in ScriptText.Words(text, "_").Distinct())
        {
            if (word != "_" && variables.ContainsKey(word))
                sum.Add(Variable(word));
        }
        return sum.Value;
    });

    private UInt128? Sibling(string path, bool isScript)
    {
        if (ScriptText.Read(path) is not { } content)
            return 0;
        return isScript ? KernelScript(path, content) : new Sum().Add(content).Value;
    }

    // Only a wrapper that passes its arguments on to programs that it names outright can be followed.
    private UInt128? Wrapper(string text)
    {
        if (!ScriptText.IsPlainWrapper(text))
            return null;
        var sum = new Sum().Add(text);
        foreach (string word in ScriptText.Words(text, "_-./+").Distinct())
        {
            if (word is "." or "source" or "cd" or "eval" or "date" or "docker" or "podman" or "ssh" or "chroot")
                return null;
            sum.Add(Argument(word));
        }
        return sum.Value;
    }

    // The programs and libraries that a compiler driver uses in its turn.
    private UInt128? Backends(string compiler, UInt128 driver)
    {
        string quoted = $"'{compiler.Replace("'", "'\\''")}'";
        string query = $"exec 2>/dev/null; LC_ALL=C {quoted} -print-search-dirs; "
            + $"for p in cc1 as ld; do {quoted} -print-prog-name=$p; done; true";
        if (new Sum().Add(query).Add(driver).Add(Surroundings()).Value is not { } key)
            return null;
        var sum = new Sum();
        // Each line is a program, or else a list such as `libraries: =A:B`.
        foreach (string line in ask(query, key).Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Split(": ", 2) is not [_, var directories])
            {
                sum.Add(Program(line));
                continue;
            }
            foreach (string directory in directories.TrimStart('=').Split(':'))
                sum.Add(Identity(directory)).Add(Identity($"{directory}/../include"));
        }
        return sum.Value;
    }

    private UInt128? Identity(string path) => Once(Role.Identity, path, () =>
    {
        if (path == "/dev/null")
            return 0;
        if (StartsWithAny(path, "/proc/", "/sys/"))
            return null;
        var status = FileStatus.Of(path);
        if (status.Kind == FileKind.Special || HasJustChanged(status))
            return null;
        return new Sum()
            .Add(status.Inode)
            .Add((ulong)status.Size)
            .Add((ulong)status.Modified)
            .Add((ulong)status.Changed)
            .Value;
    });

    // A file changed within the last tick of its clock could change again without its time moving.
    private static bool HasJustChanged(FileStatus status)
    {
        const long second = FileStatus.NanosecondsPerSecond;
        bool keepsWholeSeconds = status.Changed % second == 0;
        long tick = keepsWholeSeconds ? 2 * second : second / 50;
        long age = FileStatus.TimeOf(DateTime.UtcNow) - status.Changed;
        return Math.Abs(age) < tick;
    }

    private UInt128? Once(Role role, string name, Func<UInt128?> compute)
    {
        // The placeholder ends the circle when a script names itself.
        if (known.TryAdd((role, name), 0))
            known[(role, name)] = compute();
        return known[(role, name)];
    }

    private static bool StartsWithAny(string text, params string[] prefixes) =>
        prefixes.Any(prefix => text.StartsWith(prefix, StringComparison.Ordinal));
}
