using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;
using static Kconfig.Hosting.ShellText;

namespace Kconfig.Workflows.Adopting;

/// <summary>A copy of a project, in which its own build may do as it likes.</summary>
internal sealed class ScratchTree : IDisposable
{
    // The old tools ask again for ever where a default is no valid answer, so the answers run out.
    private const int MostAnswers = 100_000;
    private const int LastLines = 6;

    // Each would lead the build out of the copy, or tie it to a make that has started us.
    private static readonly string[] Dropped =
    [
        "O", "KBUILD_OUTPUT", "KCONFIG_CONFIG", "KCONFIG_AUTOCONFIG", "KCONFIG_AUTOHEADER", "BR2_CONFIG", "DOTCONFIG",
        "srctree", "PWD", "MAKEFLAGS", "MFLAGS", "MAKELEVEL",
    ];

    private readonly string top = Directory.CreateTempSubdirectory("kconf-verify-").FullName;
    private readonly ProcessShell shell;
    private readonly string make;

    /// <exception cref="KconfigException">The tree cannot be copied.</exception>
    public ScratchTree(Workspace original, TimeSpan timeout)
    {
        string source = CheckoutOf(original.Folder);
        string copy = Path.Combine(top, Path.GetFileName(source));
        Folder = Path.GetFullPath(Path.Combine(copy, Path.GetRelativePath(source, original.Folder)));
        var variables = ForCopy(original.Options.Variables, source, copy);
        // The date would differ between the two runs.
        variables["KCONFIG_NOTIMESTAMP"] = "1";
        Options = original.Options with
        {
            Tree = Folder,
            Output = null,
            Config = null,
            Variables = variables,
            Arguments = ForCopy(original.Project.Site.Arguments, source, copy),
            KeepsArchitecture = false,
            OnlyReads = false,
            Dialogue = null,
            Report = null,
            ProbeErrors = null,
        };
        make = original.Project is TracedProject { Build.MakeScript: { } script } ? Quote($"./{script}") : "make";
        shell = new ProcessShell(Folder, variables) { Timeout = timeout };
        try
        {
            Copy(source, copy, variables);
        }
        catch (KconfigException)
        {
            Dispose();
            throw;
        }
    }

    public string Folder { get; }

    /// <summary>Those of the original, for the copy.</summary>
    public WorkspaceOptions Options { get; }

    /// <summary>Runs make, and takes the default wherever it asks. Returns null, or how it failed.</summary>
    public string? Make(IEnumerable<string> goal)
    {
        var assignments = Options.Arguments.Select(argument => $"{argument.Key}={argument.Value}");
        string words = string.Join(' ', assignments.Concat(goal).Select(Quote));
        string answers = $"yes '' | head -n {MostAnswers}";
        try
        {
            var (succeeded, lines) = shell.Attempt($"{answers} | {make} {words}");
            if (succeeded)
                return null;
            return string.Join('\n', lines.TakeLast(LastLines).Select(line => line[..Math.Min(line.Length, 200)]));
        }
        catch (KconfigException e) when (e.Diagnostics[0].Id == "shell-timeout")
        {
            return $"it did not end within {shell.Timeout.TotalSeconds} s";
        }
    }

    /// <summary>Leaves a file with these bytes, or none for null. A link is replaced, not followed.</summary>
    /// <exception cref="KconfigException">The file lies outside the copy.</exception>
    public void Put(string path, byte[]? bytes)
    {
        string folder = Path.GetDirectoryName(path)!;
        if (!(Posix.RealPath(folder) + "/").StartsWith(Posix.RealPath(top) + "/", StringComparison.Ordinal))
            throw new KconfigException("verify", $"the project would write {path}, outside its copy");
        Directory.CreateDirectory(folder);
        File.Delete(path);
        if (bytes is not null)
            File.WriteAllBytes(path, bytes);
    }

    // Builds leave folders that cannot be written to, which .NET would not remove.
    public void Dispose() =>
        new ProcessShell("/", Options.Variables).Capture($"chmod -R u+w {Quote(top)}; rm -rf {Quote(top)}");

    // A variable that names the tree would have make build there.
    private static Dictionary<string, string> ForCopy(
        IReadOnlyDictionary<string, string> given,
        string tree,
        string copy)
    {
        string Moved(string value) => $"{value}/".StartsWith($"{tree}/", StringComparison.Ordinal)
            ? copy + value[tree.Length..]
            : value;

        var kept = given.Where(variable => !Dropped.Contains(variable.Key));
        return kept.ToDictionary(variable => variable.Key, variable => Moved(variable.Value));
    }

    // A project in a subfolder, as Xen's hypervisor is, includes files from above it.
    private static string CheckoutOf(string tree)
    {
        string? above = Path.GetDirectoryName(tree);
        bool isPart = above is not null && !Path.Exists($"{tree}/.git") && File.Exists($"{above}/Makefile");
        return isPart ? above! : tree;
    }

    private static void Copy(string source, string copy, Dictionary<string, string> variables)
    {
        Directory.CreateDirectory(copy);
        string pack = $"tar -C {Quote(source)} --exclude=.git -cf - . || echo 'cannot read it all' >&2";
        var copier = new ProcessShell("/", variables) { Timeout = TimeSpan.FromHours(1) };
        var result = copier.Capture($@"{{ {pack}; }} | tar -C {Quote(copy)} -xf - && printf '\0'");
        string errors = RawText.Decode(result.Errors).Trim();
        if (result.Output is not [0] || errors.Contains("cannot read it all"))
            throw new KconfigException("verify", $"cannot copy {source} to {copy}: {errors.Split('\n')[0]}");
    }
}
