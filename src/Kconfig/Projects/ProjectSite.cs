using Kconfig.Hosting;
using Kconfig.Make;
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

    /// <summary>What the user has said of the layout. It beats what the build says.</summary>
    public ProjectLayout Given { get; init; } = ProjectLayout.Open;

    /// <summary>Gives a shell for another folder. Without it, <see cref="Shell"/> serves for all.</summary>
    public Func<string, IShell?>? ShellIn { get; init; }

    public MakeContext Make => field ??= NewContext();

    /// <summary>A make in the tree, as the user would start it.</summary>
    public MakeStart MakeStart => new(Tree.Folder, Variables.GetValueOrDefault) { Arguments = Arguments };

    public bool IsOutOfTree => Output != Tree.Folder;

    public Host Host => new(Tree, Variables, Shell);

    public string Text(string path) => RawText.Decode(Tree.Read(path));

    public string Run(string command) => RawText.Decode(Host.Run(command)).Trim();

    /// <summary>Sets a variable as a Makefile does: over the environment, and under the command line.</summary>
    public void Assign(Dictionary<string, string> variables, string name, string value) =>
        variables[name] = Arguments.GetValueOrDefault(name, value);

    private MakeContext NewContext()
    {
        Dictionary<string, Host> hosts = new() { [Tree.Folder] = Host };
        Host HostIn(string folder)
        {
            if (!hosts.ContainsKey(folder))
                hosts[folder] = ShellIn is null ? Host : Host with { Shell = ShellIn(folder) };
            return hosts[folder];
        }

        return new MakeContext(Tree, HostIn) { MadeFolders = { Output } };
    }
}
