namespace Kconfig.Hosting;

internal static class ShellText
{
    /// <summary>One word for <c>sh</c>, whatever it holds.</summary>
    public static string Quote(string text) => $"'{text.Replace("'", @"'\''")}'";
}
