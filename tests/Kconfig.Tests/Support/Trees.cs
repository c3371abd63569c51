using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Tests;

/// <summary>
/// Loads trees from text. A <c>;</c> followed by a space stands for a new line, to keep small trees on one.
/// </summary>
internal static class Trees
{
    public const string Modules = "config MODULES; bool \"modules\"; default y; modules; ";

    public static string Lines(string text) => text.Replace("; ", "\n") + "\n";

    public static KconfigTree Load(string text, string dialect = "linux-6.12", Action<Diagnostic> report = null)
    {
        var files = new MemoryFileSystem(new Dictionary<string, string> { ["Kconfig"] = Lines(text) });
        var host = new Host(files, new Dictionary<string, string>());
        var named = dialect is null ? null : DialectCatalog.Named(dialect);
        return TreeLoader.Load(host, new LoadOptions { Dialect = named, Report = report });
    }

    public static IReadOnlyList<Diagnostic> Errors(string text, string dialect = "linux-6.12") =>
        Assert.Throws<KconfigException>(() => Load(text, dialect)).Diagnostics;
}
