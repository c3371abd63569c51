using System.Text;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Syntax;

/// <summary>The <c>$NAME</c> references that came before the macro language.</summary>
internal static class DollarNames
{
    /// <summary>A reference for which <paramref name="lookUp"/> gives null stays as it is.</summary>
    public static string Replace(string text, bool braces, Func<string, string?> lookUp)
    {
        var result = new StringBuilder();
        int done = 0;
        for (int dollar = text.IndexOf('$'); dollar >= 0; dollar = text.IndexOf('$', done))
        {
            var (name, end) = ReadReference(text, dollar, braces);
            result.Append(text, done, dollar - done);
            result.Append(lookUp(name) ?? text[dollar..end]);
            done = end;
        }
        return result.Append(text.AsSpan(done)).ToString();
    }

    /// <summary>What <c>uname -r</c> prints: the value of <c>UNAME_RELEASE</c>.</summary>
    public static string KernelRelease(Host host) =>
        RawText.Decode(host.Files.Read("/proc/sys/kernel/osrelease")).TrimEnd();

    private static (string Name, int End) ReadReference(string text, int dollar, bool braces)
    {
        if (braces && text.AsSpan(dollar).StartsWith("${"))
        {
            int close = text.IndexOf('}', dollar);
            if (close >= 0)
                return (text[(dollar + 2)..close], close + 1);
        }
        int end = dollar + 1;
        while (end < text.Length && (char.IsAsciiLetterOrDigit(text[end]) || text[end] == '_'))
            end++;
        return (text[(dollar + 1)..end], end);
    }
}
