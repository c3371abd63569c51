using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>
/// The compiled programs whose manuals say what they read. A name is no proof, as wrappers take the name of what they
/// wrap, so a tool must also hold some words of its own.
/// </summary>
internal static class KnownPrograms
{
    private const int ChunkBytes = 64 << 10;
    private const int LongestMark = 64;

    private static readonly string[] Helpers =
    [
        "basename", "busybox", "cat", "coreutils", "cut", "dirname", "env", "expr", "grep", "head", "mkdir", "mktemp",
        "rm", "sed", "sort", "tail", "tr", "uname", "wc",
    ];

    /// <summary>One of the system's own text tools.</summary>
    public static bool IsHelper(string realPath) =>
        Path.GetDirectoryName(realPath) is "/usr/bin" or "/bin" && Helpers.Contains(Path.GetFileName(realPath));

    /// <summary>The tool of this name holds at least one of these. There are none for any other name.</summary>
    public static string[] MarksOf(string realPath) => Probe.StemOf(realPath) switch
    {
        "gcc" or "g++" or "cc" or "c++" or "cpp" => ["internal compiler error"],
        "clang" or "clang++" => ["CCC_OVERRIDE_OPTIONS"],
        "as" => ["GNU assembler"],
        "ld" or "lld" => ["LDEMULATION", "GNU gold", "LLD_IN_TEST"],
        "ar" or "nm" or "objcopy" or "objdump" => ["supported targets:", "libLLVM", "LLVM (http"],
        "ccache" => ["CCACHE_CONFIGPATH"],
        "rustc" => ["librustc_driver"],
        "bindgen" => ["BINDGEN_EXTRA_CLANG_ARGS"],
        "pahole" => ["libdwarves", "dwarves__"],
        _ => [],
    };

    /// <summary>Reads the whole file, so the answer is worth remembering.</summary>
    public static bool HoldsAny(string path, string[] marks)
    {
        byte[][] wanted = [.. marks.Select(mark => RawText.Encode(mark))];
        var chunk = new byte[ChunkBytes + LongestMark];
        try
        {
            using var file = File.OpenHandle(DiskPath.Full(path));
            for (long offset = 0; RandomAccess.Read(file, chunk, offset) is > 0 and var count; offset += ChunkBytes)
            {
                if (wanted.Any(mark => chunk.AsSpan(0, count).IndexOf(mark) >= 0))
                    return true;
            }
            return false;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
