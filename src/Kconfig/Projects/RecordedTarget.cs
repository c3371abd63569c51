using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>What a <c>.config</c> says that it was made for.</summary>
/// <param name="File">Its path.</param>
/// <param name="Architecture">The value of <c>ARCH</c>.</param>
/// <param name="Subarchitecture">The value of <c>SUBARCH</c>, where the usual one would change the file.</param>
/// <param name="Compiler">The compiler's version line.</param>
internal sealed record RecordedTarget(string File, string Architecture, string? Subarchitecture, string? Compiler)
{
    private const int HeaderLines = 5;

    /// <summary>Null where the file does not tell, or the project has one parse for all architectures.</summary>
    /// <exception cref="KconfigException">The file cannot be read, or is for several architectures.</exception>
    public static RecordedTarget? Read(string path, DiskFileSystem tree)
    {
        // A pipe could not be read a second time.
        if (FileStatus.Of(path).Kind != FileKind.Regular || !tree.Exists("arch"))
            return null;
        var architectures = TreeFinder.Glance(tree.Folder).Architectures;
        if (!architectures.Any() || tree.Read(path) is not { } bytes)
            return null;
        string text = $"\n{new SourceFile(path, bytes).Text}";
        string? architecture = InHeader(text) ?? BySymbols(text, architectures, path);
        if (architecture is null)
            return null;
        // These two spellings fix the width, which someone has since changed in the file.
        if ((architecture == "i386" && IsOn(text, "64BIT")) || (architecture == "x86_64" && IsOff(text, "64BIT")))
            architecture = "x86";
        string? subarchitecture = architecture == "um" && IsFixedAt32Bits(text) ? "i386" : null;
        return new RecordedTarget(path, architecture, subarchitecture, CompilerIn(text));
    }

    /// <summary>A warning, if the probes have asked another compiler than the file's.</summary>
    /// <param name="present">The version line of the one that they asked.</param>
    public Diagnostic? CompareCompiler(string present)
    {
        string? name = Compiler?.Split(' ')[0];
        if (name is null or "" || name == present.Split(' ')[0])
            return null;
        int gcc = name.LastIndexOf("-gcc", StringComparison.Ordinal);
        string prefix = gcc < 0 ? "…" : name[..(gcc + 1)];
        string remedy = Compiler!.Contains("clang") ? "LLVM=1" : $"CROSS_COMPILE={prefix}";
        string message = $"{File} is for ARCH={Architecture} and was made with {Compiler}, "
            + $"but the values that rest on the compiler now follow {(present is "" ? "none" : present)}";
        return Diagnostic.Warning("other-compiler", message) with { Notes = [$"to keep them, give {remedy}"] };
    }

    // As in "# Linux/arm64 6.12.0 Kernel Configuration".
    private static string? InHeader(string text)
    {
        var rest = text.AsSpan(1);
        for (int i = 0; i < HeaderLines && rest.IndexOf('\n') is >= 0 and var end; i++)
        {
            string[] words = rest[..end].ToString().TrimEnd().Split(' ', '/');
            if (words is ["#", "Linux" or "Barebox", [_, ..] name, .., "Configuration"] && name.All(IsNameLetter))
                return rest[..end].Contains('/') ? name : null;
            rest = rest[(end + 1)..];
        }
        return null;
    }

    private static bool IsNameLetter(char c) => char.IsAsciiLetterOrDigit(c) || c == '_';

    private static string? BySymbols(string text, IEnumerable<string> architectures, string path)
    {
        string[] named = [.. architectures.Where(architecture => IsOn(text, SymbolOf(architecture)))];
        return named switch
        {
            [] => null,
            // It borrows symbols from its host.
            _ when named.Contains("um") => "um",
            ["x86"] when IsFixedAt32Bits(text) => "i386",
            ["sparc"] when IsOn(text, "SPARC64") => "sparc64",
            ["parisc"] when IsOn(text, "64BIT") => "parisc64",
            [var only] => only,
            _ => throw new KconfigException(
                "unknown-arch", $"{path} has the symbols of {Wording.List(named)}", null, "say which, with --arch"),
        };
    }

    private static string SymbolOf(string architecture) => architecture switch
    {
        "powerpc" => "PPC",
        "sh" => "SUPERH",
        "um" => "UML",
        _ => architecture.ToUpperInvariant(),
    };

    // Where 64BIT has no prompt and is n, the file has no line for it.
    private static bool IsFixedAt32Bits(string text) =>
        IsOn(text, "X86_32") && !IsOn(text, "64BIT") && !IsOff(text, "64BIT");

    private static bool IsOn(string text, string symbol) => text.Contains($"\nCONFIG_{symbol}=y");

    private static bool IsOff(string text, string symbol) =>
        text.Contains($"\n# CONFIG_{symbol} is not set") || text.Contains($"\nCONFIG_{symbol}=n");

    private static string? CompilerIn(string text)
    {
        const string Opening = "\nCONFIG_CC_VERSION_TEXT=\"";
        int at = text.IndexOf(Opening, StringComparison.Ordinal);
        if (at < 0)
            return null;
        var rest = text.AsSpan(at + Opening.Length);
        return rest.IndexOfAny('"', '\n') is >= 0 and var end ? rest[..end].ToString() : null;
    }
}
