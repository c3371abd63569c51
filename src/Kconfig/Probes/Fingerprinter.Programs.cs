using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Probes;

// Programs and scripts.
internal sealed partial class Fingerprinter
{
    // Every match on the PATH counts, because ccache stands in front of the compiler under the compiler's own name.
    private Sum Program(string name) => memo.Once(nameof(Program), name, () =>
    {
        string[] paths = [.. PlacesOf(name).Where(path => FileStatus.Of(path).IsProgram)];
        var sum = new Sum().Add(paths.Select(path => Executable(path, Probe.IsKernelScript(name))));
        if (paths.Length == 0 || sum.Doubt is not null)
            return sum;
        if (name == "uname")
            return sum.Add(Machine.Description);
        return IsCompiler(name) ? sum.Add(Backends(name, paths, driver: sum)) : sum;
    });

    private IEnumerable<string> PlacesOf(string program)
    {
        if (program.Contains('/'))
            return [files.Resolve(program)];
        return searchPath.Select(directory => Path.Combine(directory, program));
    }

    private bool IsCompiler(string name)
    {
        if (variables.GetValueOrDefault("CC") == name)
            return true;
        // gcc's own cc1 looks like a version of cc, but is no driver.
        return Probe.IsTool(name, "gcc", "cc", "g++", "cpp", "clang", "clang++") && Path.GetFileName(name) != "cc1";
    }

    private Sum Executable(string path, bool isKernelScript)
    {
        string real = Posix.RealPath(path);
        string name = Path.GetFileName(real);
        if (KnownPrograms.IsHelper(real) && ScriptText.ReadIfScript(real) is null)
            return files.Identity(real);
        // These choose the real tool anew each time, from settings or machines that we cannot watch.
        if (name is "distcc" or "icecc" or "sccache" or "snap" or "mise")
            return Sum.Unknown($"{name} chooses the tool");
        if (ScriptText.ReadIfScript(real) is { } script)
            return isKernelScript ? KernelScript(real, script) : Wrapper(real, script);
        return RustupBehind(path, real) is { } rustup ? RustupProxy(path, rustup) : Compiled(real);
    }

    private Sum Compiled(string real) => memo.Once(nameof(Compiled), real, () =>
    {
        string home = Path.GetDirectoryName(real)!;
        string top = Path.GetDirectoryName(home) ?? "/";
        string stem = Probe.StemOf(real);
        var sum = new Sum()
            .Add(files.Identity(real))
            .Add(files.Identity(home))
            .Add(files.Contents($"{top}/lib"))
            // ld, ar and nm load all of these unasked.
            .Add(files.Matching($"{top}/lib/bfd-plugins", "*").Select(files.Identity));
        if (stem == "ccache")
            sum.Add(CcacheSettings(top));
        if (stem is "rustc" or "bindgen")
            sum.Add(RustSettings(top));
        if (!Holds(real, KnownPrograms.MarksOf(real)))
            return sum.Add(EveryVariable($"{real} is not a tool that kconf knows"));
        return sum.Add(memo.Once(nameof(VariableSet.C), "", () => Variables(VariableSet.C.Contains)));
    });

    private bool Holds(string program, string[] marks)
    {
        if (marks is [] || new Sum().Add(marks[0]).Add(files.Identity(program)).Value is not { } key)
            return false;
        if (cache.Find(key) is { } known)
            return known.Output is [1];
        bool holds = KnownPrograms.HoldsAny(program, marks);
        cache.Add(key, new ProbeAnswer(holds ? [1] : [0], Errors: []));
        return holds;
    }

    // By content, so that two checkouts share their answers: the script, and the variables, programs and files beside
    // it that it names.
    private Sum KernelScript(string path, string text) => memo.Once(nameof(KernelScript), path, () =>
    {
        var sum = new Sum().Add(text);
        cache.Journal.NoteFile(path, sum);
        foreach (string word in ScriptText.Words(text, "_-.").Distinct())
        {
            bool isScript = word is [_, .., '.', 's', 'h'];
            bool isSource = word is [_, .., '.', 'h' or 'c'];
            if (isScript || isSource)
                sum.Add(Sibling(Path.Combine(Path.GetDirectoryName(path)!, word), isScript));
        }
        var named = ScriptText.Words(text, "_").Where(word => word != "_" && variables.ContainsKey(word));
        sum.Add(named.Distinct().Select(Variable));
        sum.Add(ScriptText.Commands(text).Distinct().Select(Program));
        if (text.Contains("#include"))
            sum.Add(HeaderVariables.SelectMany(FoldersIn).Except([""]).Select(top => files.Contents(top, deep: true)));
        return sum;
    });

    private Sum Sibling(string path, bool isScript)
    {
        if (ScriptText.Read(path) is not { } content)
            return new Sum();
        return isScript ? KernelScript(path, content) : new Sum().Add(content);
    }

    // Only a wrapper that passes its arguments on to programs that it names outright can be followed.
    private Sum Wrapper(string path, string text)
    {
        string[] words = [.. ScriptText.Words(text, "_-./+=@").Distinct().Where(word => word != "@")];
        if (!ScriptText.IsPlainWrapper(text) || words.Any(LeadsElsewhere))
            return Sum.Unknown($"the script {path} cannot be followed");
        var sum = new Sum().Add(text);
        cache.Journal.NoteFile(path, sum);
        return sum.Add(EveryVariable($"{path} is a wrapper")).Add(words.Select(Argument));
    }

    private static bool LeadsElsewhere(string word) =>
        word is "." or "source" or "cd" or "eval" or "date" or "docker" or "podman" or "ssh" or "chroot";

    // What a program says of itself, for as long as the basis stays the same. Null where it met with a mishap.
    private string[]? Ask(string query, Sum basis)
    {
        if (new Sum().Add(query).Add(basis).Add(Surroundings()).Value is not { } key)
            return null;
        if (cache.Find(key) is not { } answer)
        {
            (answer, string? mishap) = runner.RunWatched(query, probe: null);
            if (mishap is not null)
                return null;
            cache.Add(key, answer);
        }
        return RawText.Decode(answer.Output).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
