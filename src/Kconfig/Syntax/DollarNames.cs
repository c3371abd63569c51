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
        for (int dollar; (dollar = text.IndexOf('$', done)) >= 0;)
        {
            bool braced = braces && text.AsSpan(dollar).StartsWith("${") && text.IndexOf('}', dollar) > 0;
            int end = braced ? text.IndexOf('}', dollar) + 1 : dollar + 1;
            while (!braced && end < text.Length && (char.IsAsciiLetterOrDigit(text[end]) || text[end] == '_'))
                end++;
            result.Append(text, done, dollar - done).Append(lookUp(braced ? text[(dollar + 2)..(end - 1)] : text[(dollar + 1)..end]) ?? text[dollar..end]);
            done = end;
        }
        return result.Append(text.AsSpan(done)).ToString();
    }

    /// <summary>What <c>uname -r</c> prints: the value of <c>UNAME_RELEASE</c>.</summary>
    public static string KernelRelease(Host host) => RawText.Decode(host.Files.Read("/proc/sys/kernel/osrelease")).TrimEnd();
}
