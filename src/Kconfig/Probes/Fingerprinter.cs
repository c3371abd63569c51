using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>
/// Sums up everything on which a probe's answer can rest: the command, the variables, and the identity of each program, script and
/// file that it reaches. Where that cannot be known there is no fingerprint, and the probe is run. One instance serves one run.
/// </summary>
/// <param name="folder">Where the commands run.</param>
/// <param name="variables">Their environment.</param>
/// <param name="ask">Runs a query of a compiler, or recalls its answer under the given key.</param>
internal sealed class Fingerprinter(string folder, IReadOnlyDictionary<string, string> variables, Func<string, UInt128, string> ask)
{
    private const int LongestScript = 1 << 20;

    // Every variable counts but these, which no compiler reads and which differ from run to run. A script that names one gets it back.
    private static readonly string[] IdleNames =
    [
        "_", "PWD", "OLDPWD", "SHLVL", "COLUMNS", "LINES", "DISPLAY", "WINDOWID", "LS_COLORS", "MFLAGS",
        "ARCH", "SRCARCH", "SUBARCH", "HEADER_ARCH", "UTS_MACHINE", "srctree", "objtree", "KERNELVERSION",
    ];

    private static readonly string[] IdlePrefixes = ["KCONF", "KBUILD_", "MAKE", "TERM", "TMUX", "SSH_", "XDG_SESSION", "CI_", "GITHUB_", "RUNNER_"];

    // Any installed package, shared library or C library header shows in one of these.
    private static readonly string[] SystemPaths =
    [
        "/bin/sh", "/etc/ld.so.cache", "/usr/include", "/usr/local/include", "/usr/lib32", "/usr/lib64", "/var/lib/dpkg/status",
        "/var/lib/rpm/rpmdb.sqlite", "/usr/lib/sysimage/rpm/rpmdb.sqlite", "/var/lib/pacman/local", "/lib/apk/db/installed", "/var/db/pkg",
    ];

    // These lead a compiler to files that the command does not name.
    private static readonly string[] SearchOptions =
        ["@", "-I", "-L", "-B", "-include", "-isystem", "-specs", "--sysroot", "--config", "--gcc-", "-march=native", "-mcpu=native"];

    // These lead a compiler, or the loader that starts it, to folders of the user's own.
    private static readonly string[] SearchVariables = ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH", "COMPILER_PATH", "LD_LIBRARY_PATH"];

    private readonly string[] searchPath = variables.GetValueOrDefault("PATH", "").Split(':');
    private readonly Dictionary<(char Role, string Name), UInt128?> known = [];
    private readonly Lock gate = new();

    public UInt128? Of(string command, Probe probe)
    {
        // Source text that includes a file can reach any file.
        if (!probe.IsRepeatable || !OperatingSystem.IsLinux() || Words(command, "_-/=").Any(word => word is "include" or "__has_include" or "incbin"))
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

    private UInt128? Surroundings() => Once('w', "", () =>
    {
        string[] folders =
            [.. searchPath, .. SearchVariables.SelectMany(name => variables.GetValueOrDefault(name, "").Split(':', StringSplitOptions.RemoveEmptyEntries))];
        if (!folders.All(Path.IsPathRooted))
            return null;
        var sum = new Sum();
        foreach (string name in variables.Keys.Order(StringComparer.Ordinal))
        {
            if (!IdleNames.Contains(name) && !IdlePrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
                sum.Add(name).Add(variables[name]);
        }
        // A folder changes whenever a program is added to it or replaced, which covers `sed` and the other helpers of scripts.
        foreach (string path in folders.Concat(SystemPaths))
            sum.Add(Identity(path));
        return sum.Value;
    });

    private UInt128? Variable(string name)
    {
        var sum = new Sum().Add(name).Add(variables.GetValueOrDefault(name, "\0"));
        foreach (string word in Probe.ToolVariables.Contains(name) ? variables.GetValueOrDefault(name, "").Split(' ') : [])
            sum.Add(Argument(word));
        return sum.Value;
    }

    // An argument may be a program that a wrapper or script goes on to run, a file, or an option with either after its `=`.
    private UInt128? Argument(string word) => Once('a', word, () =>
    {
        if (SearchOptions.Any(option => word.StartsWith(option, StringComparison.Ordinal)))
            return null;
        if (word is "" or "/dev/null" || word.Contains("$$") || (word[0] == '-' && !word.Contains('/')))
            return 0;
        var sum = new Sum();
        foreach (string part in word[(word.IndexOf('=') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            sum.Add(Program(part)).Add(Identity(Path.Combine(folder, part)));
            // Such as clang's --prefix=/opt/bin/arm-, which stands for several programs.
            if (part is [.., '-' or '/'] && Path.IsPathRooted(part))
                sum.Add(Program(part + "as")).Add(Program(part + "ld"));
        }
        return sum.Value;
    });

    // Every match on the PATH counts, because ccache stands in front of the compiler under the compiler's own name.
    private UInt128? Program(string name) => Once('p', name, () =>
    {
        var sum = new Sum();
        bool found = false;
        foreach (string path in name.Contains('/') ? [Path.Combine(folder, name)] : searchPath.Select(directory => Path.Combine(directory, name)))
        {
            if (!FileStatus.Of(path).IsProgram)
                continue;
            found = true;
            sum.Add(Executable(path, Probe.IsKernelScript(name)));
        }
        // gcc's own cc1 looks like a version of cc, but is no driver.
        bool isCompiler = variables.GetValueOrDefault("CC") == name
            || (Probe.IsTool(name, "gcc", "cc", "g++", "cpp", "clang", "clang++") && Path.GetFileName(name) != "cc1");
        return found && isCompiler && sum.Value is { } driver ? sum.Add(Backends(name, driver)).Value : sum.Value;
    });

    private UInt128? Executable(string path, bool isKernelScript)
    {
        string real = Posix.RealPath(path), name = Path.GetFileName(real), home = Path.GetDirectoryName(real)!;
        // These choose the real tool anew each time, from settings or machines that we cannot watch.
        if (name is "rustup" or "distcc" or "icecc" or "sccache" or "snap"
            || (Probe.IsTool(path, "rustc") && File.Exists($"{Path.GetDirectoryName(path)}/rustup")))
            return null;
        if (ReadScript(real) is { } script)
            return isKernelScript ? KernelScript(real, script) : Wrapper(script);
        var sum = new Sum().Add(Identity(real)).Add(Identity(home)).Add(Identity($"{home}/../lib"));
        return name == "ccache" ? sum.Add(CcacheSettings()).Value : sum.Value;
    }

    private UInt128? CcacheSettings()
    {
        if (variables.Keys.Any(key => key is "CCACHE_PATH" or "CCACHE_COMPILER" or "CCACHE_CC" or "CCACHE_PREFIX"))
            return null;
        string user = variables.GetValueOrDefault("HOME", ""), userSettings = variables.GetValueOrDefault("XDG_CONFIG_HOME", $"{user}/.config");
        var sum = new Sum().Add(Identity(variables.GetValueOrDefault("CCACHE_CONFIGPATH", "/etc/ccache.conf")));
        foreach (string place in (string[])["/etc", $"{user}/.ccache", $"{userSettings}/ccache", variables.GetValueOrDefault("CCACHE_DIR", "/etc")])
            sum.Add(Identity($"{place}/ccache.conf"));
        return sum.Value;
    }

    // By content, so that two checkouts share their answers: the script, the variables that it names, and the files beside it that it names.
    private UInt128? KernelScript(string path, string text) => Once('s', path, () =>
    {
        var sum = new Sum().Add(text);
        foreach (string word in Words(text, "_-.").Distinct())
        {
            bool isScript = word is [_, .., '.', 's', 'h'];
            if (!isScript && word is not [_, .., '.', 'h' or 'c'])
                continue;
            string sibling = Path.Combine(Path.GetDirectoryName(path)!, word);
            sum.Add(ReadText(sibling) is not { } content ? 0 : isScript ? KernelScript(sibling, content) : new Sum().Add(content).Value);
        }
        foreach (string name in Words(text, "_").Distinct().Where(word => word != "_" && variables.ContainsKey(word)))
            sum.Add(Variable(name));
        return sum.Value;
    });

    // Only a wrapper that passes its arguments on to programs that it names outright can be followed.
    private UInt128? Wrapper(string text)
    {
        if (text.Split('\n')[0].Split('/', ' ')[^1] is not ("sh" or "bash" or "dash") || text.AsSpan().ContainsAny("`<~")
            || text.Split('$').Skip(1).Any(after => after is not ['@' or '*' or '#' or (>= '1' and <= '9'), ..]))
        {
            return null;
        }
        var sum = new Sum().Add(text);
        foreach (string word in Words(text, "_-./+").Distinct())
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
        string query = $"exec 2>/dev/null; LC_ALL=C {quoted} -print-search-dirs; for p in cc1 as ld; do {quoted} -print-prog-name=$p; done; true";
        if (new Sum().Add(query).Add(driver).Add(Surroundings()).Value is not { } key)
            return null;
        var sum = new Sum();
        foreach (string line in ask(query, key).Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.IndexOf(": ", StringComparison.Ordinal) is var colon && colon < 0)
                sum.Add(Program(line));
            foreach (string directory in colon < 0 ? [] : line[(colon + 2)..].TrimStart('=').Split(':'))
                sum.Add(Identity(directory)).Add(Identity($"{directory}/../include"));
        }
        return sum.Value;
    }

    private UInt128? Identity(string path) => Once('i', path, () =>
    {
        if (path == "/dev/null")
            return 0;
        if (path.StartsWith("/proc/", StringComparison.Ordinal) || path.StartsWith("/sys/", StringComparison.Ordinal))
            return null;
        var status = FileStatus.Of(path);
        // A file changed within the last tick of its clock could change again without its time moving.
        long age = (DateTime.UtcNow - DateTime.UnixEpoch).Ticks * 100 - status.Changed;
        if (status.Kind == FileKind.Special || Math.Abs(age) < (status.Changed % 1_000_000_000 == 0 ? 2_000_000_000 : 20_000_000))
            return null;
        return new Sum().Add(status.Inode).Add((ulong)status.Size).Add((ulong)status.Modified).Add((ulong)status.Changed).Value;
    });

    private UInt128? Once(char role, string name, Func<UInt128?> compute)
    {
        // The placeholder ends the circle when a script names itself.
        if (known.TryAdd((role, name), 0))
            known[(role, name)] = compute();
        return known[(role, name)];
    }

    private static string? ReadScript(string path)
    {
        try
        {
            using var handle = File.OpenHandle(path);
            Span<byte> start = stackalloc byte[4];
            return RandomAccess.Read(handle, start, 0) == 4 && start.SequenceEqual("\u007FELF"u8) ? null : ReadText(path) ?? "`";
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Stands for a script that cannot be followed.
            return "`";
        }
    }

    private static string? ReadText(string path) =>
        FileStatus.Of(path) is { Kind: FileKind.Regular, Size: < LongestScript } ? RawText.Decode(new DiskFileSystem("/").Read(path)) : null;

    private static IEnumerable<string> Words(string text, string punctuation)
    {
        for (int start = 0, end = 0; start < text.Length; start = ++end)
        {
            while (end < text.Length && (char.IsAsciiLetterOrDigit(text[end]) || punctuation.Contains(text[end])))
                end++;
            if (end > start)
                yield return text[start..end];
        }
    }
}
