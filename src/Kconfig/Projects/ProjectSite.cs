using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>Where a project is, and what the user has said about it.</summary>
/// <param name="Tree">The top of the sources.</param>
/// <param name="Output">The build folder, which may be the same.</param>
/// <param name="Variables">The environment, with the flags that stand for variables.</param>
/// <param name="Shell">For what the Makefile asks the toolchain.</param>
internal sealed record ProjectSite(
    DiskFileSystem Tree,
    string Output,
    IReadOnlyDictionary<string, string> Variables,
    IShell? Shell)
{
    /// <summary>Those of the variables that stand on make's command line, and so beat the Makefile.</summary>
    public IReadOnlyDictionary<string, string> Arguments { get; init; } = new Dictionary<string, string>();

    public bool IsOutOfTree => Output != Tree.Folder;

    public Host Host => new(Tree, Variables, Shell);

    public string Text(string path) => RawText.Decode(Tree.Read(path));

    public string Run(string command) => RawText.Decode(Host.Run(command)).Trim();
}
