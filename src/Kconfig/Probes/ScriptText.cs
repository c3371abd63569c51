using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>Reads the scripts that probes run, just far enough for the <see cref="Fingerprinter"/>.</summary>
internal static class ScriptText
{
    private const int LongestScript = 1 << 20;

    // Stands for a script that cannot be read: no wrapper with a backquote is followed.
    private const string Unreadable = "`";

    private static readonly char[] Separators = ['\n', '|', ';', '&', '`'];

    // A command may follow these.
    private static readonly string[] Keywords =
        ["if", "elif", "then", "else", "while", "until", "do", "!", "{", "exec"];

    private static readonly string[] ShellBuiltins = ["echo", "printf", "test", "true", "false", "kill", "pwd"];

    /// <summary>Null for a compiled program.</summary>
    public static string? ReadIfScript(string path)
    {
        try
        {
            using var handle = File.OpenHandle(path);
            var elfMagic = "\u007FELF"u8;
            Span<byte> start = stackalloc byte[elfMagic.Length];
            if (RandomAccess.Read(handle, start, 0) == start.Length && start.SequenceEqual(elfMagic))
                return null;
            return Read(path) ?? Unreadable;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return Unreadable;
        }
    }

    /// <summary>Null for anything but a regular file of a script's size.</summary>
    public static string? Read(string path)
    {
        if (FileStatus.Of(path) is not { Kind: FileKind.Regular, Size: < LongestScript })
            return null;
        return RawText.Decode(new DiskFileSystem("/").Read(path));
    }

    /// <summary>Whether it is for a shell, redirects no input, and expands nothing but its own arguments.</summary>
    public static bool IsPlainWrapper(string text)
    {
        string firstLine = text.Split('\n')[0];
        string interpreter = firstLine.Split('/', ' ')[^1];
        if (interpreter is not ("sh" or "bash" or "dash") || text.AsSpan().ContainsAny("`<~"))
            return false;
        var afterDollars = text.Split('$').Skip(1);
        return afterDollars.All(after => after is ['@' or '*' or '#' or (>= '1' and <= '9'), ..]);
    }

    public static string WithoutComments(string text) =>
        string.Join('\n', text.Split('\n').Where(line => !line.TrimStart().StartsWith('#')));

    /// <summary>The plain words that stand where a program's name would. A few may be only text.</summary>
    public static IEnumerable<string> Commands(string script)
    {
        string[] parts = WithoutComments(script).Split("$(");
        // Only the `)` of a substitution ends a command: before any other stands a pattern of `case`.
        var substitutions = parts.Skip(1).SelectMany(part => part.Split(')', 2));
        foreach (string piece in substitutions.Prepend(parts[0]).SelectMany(part => part.Split(Separators)))
        {
            string[] words = piece.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            string? first = Array.Find(words, word => !Keywords.Contains(word) && !word.Contains('='));
            if (first is not null && !ShellBuiltins.Contains(first) && Words(first, "_-./+").SequenceEqual([first]))
                yield return first;
        }
    }

    /// <summary>The runs of letters, digits and the given punctuation.</summary>
    public static IEnumerable<string> Words(string text, string punctuation)
    {
        int start = 0;
        while (start < text.Length)
        {
            int end = start;
            while (end < text.Length && (char.IsAsciiLetterOrDigit(text[end]) || punctuation.Contains(text[end])))
                end++;
            if (end > start)
                yield return text[start..end];
            start = end + 1;
        }
    }
}
