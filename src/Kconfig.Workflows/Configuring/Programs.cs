using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Configuring;

/// <summary>Runs the user's or the tree's own programs in the build folder.</summary>
internal static class Programs
{
    /// <summary>Null if it fails, which must not pass for a run that printed nothing.</summary>
    /// <exception cref="KconfigException">Commands are not allowed.</exception>
    public static string? OutputOf(Workspace workspace, params IEnumerable<string> words)
    {
        string command = string.Join(' ', words.Select(ShellText.Quote));
        return workspace.Host.Run($@"{command} && printf '\0'") is [.. var output, 0] ? RawText.Decode(output) : null;
    }
}
