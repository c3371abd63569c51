namespace Kconfig.Probes;

/// <summary>
/// A command that is known to change nothing: a compiler test or a version query of the kinds that kernels make.
/// Only these may run early, side by side, or once for several uses.
/// </summary>
internal sealed class Probe
{
    private const string Scratch = ScratchFolder.Name;

    private static readonly string[] Tools =
    [
        "gcc", "g++", "cc", "cpp", "clang", "clang++", "ld", "lld", "as", "ar", "nm", "objcopy",
        "rustc", "bindgen", "pahole",
    ];

    private static readonly string[] KernelScripts =
    [
        "as-version.sh", "cc-can-link.sh", "cc-version.sh", "check-fpatchable-function-entry.sh", "clang-version.sh",
        "gcc-64bitptr.sh", "gcc-check-fpatchable-function-entry.sh", "gcc-check-mprofile-kernel.sh", "gcc-goto.sh",
        "gcc-plugin.sh", "gcc-thunk-extern.sh", "gcc-version.sh",
        "gcc-x86_32-has-stack-protector.sh", "gcc-x86_64-has-stack-protector.sh",
        "ld-version.sh", "lld-version.sh", "pahole-version.sh",
        "rust_is_available.sh", "rustc-llvm-version.sh", "rustc-version.sh", "tools-support-relr.sh",
    ];

    private Probe(ShellWords line) => Line = line;

    /// <summary>The variables that name the toolchain's programs.</summary>
    public static string[] ToolVariables { get; } =
        ["CC", "HOSTCC", "HOSTCXX", "LD", "AR", "NM", "OBJCOPY", "RUSTC", "BINDGEN", "PAHOLE"];

    public ShellWords Line { get; }

    /// <summary>Its answer follows from files and variables that we can watch, so it may be remembered.</summary>
    public bool IsRepeatable { get; private set; } = true;

    public bool RunsKernelScript => Line.Commands.Exists(simple => simple.Words.Exists(IsKernelScript));

    /// <summary>Null for a command that might have side effects.</summary>
    public static Probe? Recognize(string command, IReadOnlyDictionary<string, string> variables)
    {
        if (ShellWords.Parse(command, variables) is not { } line)
            return null;
        var probe = new Probe(line);
        return line.Commands.TrueForAll(simple => probe.IsHarmless(simple, variables)) ? probe : null;
    }

    public static bool IsKernelScript(string word) =>
        word.Contains('/') && KernelScripts.Contains(Path.GetFileName(word));

    /// <summary>Any tool that we know, unless some are named.</summary>
    public static bool IsTool(string word, params ReadOnlySpan<string> names) =>
        names.IsEmpty ? Tools.Contains(StemOf(word)) : names.Contains(StemOf(word));

    /// <summary>A tool's name without its target and version, which for <c>arm-none-eabi-gcc-13</c> is gcc.</summary>
    public static string StemOf(string word)
    {
        string unversioned = Path.GetFileName(word).TrimEnd("0123456789.-".ToCharArray());
        string name = unversioned[(unversioned.LastIndexOf('-') + 1)..];
        // Such as ld.bfd.
        return name.EndsWith(".sh", StringComparison.Ordinal) ? name : name.Split('.')[0];
    }

    // Also notes what keeps the answer from being remembered.
    private bool IsHarmless(SimpleCommand command, IReadOnlyDictionary<string, string> variables)
    {
        string[] words = [.. command.Words.SkipWhile(word => word == "env" || IsAssignment(word))];
        switch (words)
        {
            case ["echo" or "printf" or "test" or "[" or "true" or "false" or "which", ..]:
            case ["set", "--", ..] or ["command", "-v", ..]:
            case ["mkdir", Scratch] or ["trap", $"rm -rf {Scratch}", "EXIT"]:
                return true;
            case ["head" or "tail" or "cut" or "tr" or "grep", ..]:
                if (words.Any(MaySearchFolders))
                    IsRepeatable = false;
                return command.ReadsPipe;
            case ["sed", .. var arguments]:
                return command.ReadsPipe && arguments.All(IsHarmlessToSed);
            case ["uname", .. var options] when options.All(option => option is "-m" or "-s" or "-r"):
                return true;
            case ["uname" or "getconf", ..]:
            case [var python, "-c", var code] when IsPython(python, variables) && IsImport(code):
            case [var program, "--exists" or "--version" or "--modversion", ..] when IsPackageQuery(program):
                IsRepeatable = false;
                return true;
            case [var program, ..]:
                return IsKernelScript(program) || (IsOfToolchain(program, variables) && WritesNothing(words));
            default:
                return false;
        }
    }

    private static bool IsOfToolchain(string program, IReadOnlyDictionary<string, string> variables) =>
        IsTool(program) || ToolVariables.Any(name => variables.GetValueOrDefault(name)?.Split(' ')[0] == program);

    private static bool IsPython(string program, IReadOnlyDictionary<string, string> variables) =>
        IsTool(program, "python") || program == variables.GetValueOrDefault("PYTHON3");

    private static bool IsPackageQuery(string program) => program.EndsWith("-config", StringComparison.Ordinal);

    private static bool MaySearchFolders(string word) => word is ['-', ..] && word.AsSpan().ContainsAny('r', 'R');

    private static bool WritesNothing(string[] words)
    {
        if (words.Any(NamesOtherOutput))
            return false;
        List<string> outputs = [];
        List<string> operands = [];
        for (int i = 1; i < words.Length; i++)
        {
            string previous = words[i - 1];
            if (previous == "-o")
                outputs.Add(words[i]);
            else if (words[i] is not ['-', ..] && previous is not ("-z" or "-m" or "-mllvm"))
                operands.Add(words[i]);
        }
        if (outputs.Count > 0)
            return outputs.TrueForAll(IsThrownAway);
        if (words.Any(OnlyPrints))
            return true;
        // With a file to work on, -v only makes the tool talkative.
        return words.Contains("-v") && operands.TrueForAll(word => IsTool(word));
    }

    private static bool IsThrownAway(string path) =>
        path == "/dev/null" || (path.StartsWith(Scratch + "/", StringComparison.Ordinal) && !path.Contains(".."));

    private static bool NamesOtherOutput(string option) =>
        option is ['-', 'M', ..] or ['-', 'o', not 'p', ..]
        || option.Contains("save-temps")
        || option.Contains("-Map")
        || option.Contains("-fdump-");

    private static bool OnlyPrints(string option) =>
        option is "--version" or "--help" or "-E" or "-dumpversion" or "-dumpmachine"
        || option.StartsWith("-print-", StringComparison.Ordinal);

    private static bool IsAssignment(string word)
    {
        int equals = word.IndexOf('=');
        return equals > 0 && word[..equals].All(c => char.IsAsciiLetterOrDigit(c) || c == '_');
    }

    private static bool IsImport(string code) =>
        code.Split(' ') is ["import", var module] && module.All(char.IsAsciiLetterOrDigit);

    private static bool IsHarmlessToSed(string argument) =>
        argument is "-e" or "-E" or "-r" or "-n" || IsSubstitution(argument);

    // `s/a/b/g`, perhaps after an address: sed's other commands can write files and run programs.
    private static bool IsSubstitution(string script)
    {
        string[] parts = script.Split('/');
        if (parts is not (["s", _, _, _] or ["", _, "s" or "!s", _, _, _]))
            return false;
        string flags = parts[^1];
        return !flags.AsSpan().ContainsAnyExcept('g', 'p');
    }
}
