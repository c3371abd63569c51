using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Projects;

// Keeps the architecture of .config where no other is named.
public sealed partial class Workspace
{
    private readonly RecordedTarget? recorded;

    private static RecordedTarget? ReadRecordedTarget(WorkspaceOptions options)
    {
        bool isNamed = options.Architecture is not null || options.Variables.GetValueOrDefault("ARCH") is [_, ..];
        if (!options.KeepsArchitecture || options.AsGiven || isNamed)
            return null;
        var sources = new DiskFileSystem(options.Tree);
        if (options.Config is { } config)
            return RecordedTarget.Read(Path.GetFullPath(config), sources);
        string name = options.Variables.GetValueOrDefault("KCONFIG_CONFIG", ".config");
        string path = Path.Combine(FolderPath(options.Output!), name);
        // As `conf` does, look among the sources next.
        return RecordedTarget.Read(File.Exists(path) ? path : sources.Resolve(name), sources);
    }

    private static WorkspaceOptions Targeting(WorkspaceOptions options, RecordedTarget target)
    {
        var arguments = new Dictionary<string, string>(options.Arguments);
        if (target.Subarchitecture is { } subarchitecture && !options.Variables.ContainsKey("SUBARCH"))
            arguments["SUBARCH"] = subarchitecture;
        return options with { Architecture = target.Architecture, Arguments = arguments };
    }

    private void Export(Dictionary<string, string> variables)
    {
        try
        {
            Project.Export(variables);
        }
        catch (KconfigException e) when (recorded is not null && e.Diagnostics is [{ Id: "unknown-arch" } unknown])
        {
            string origin = $"{recorded.File} names it; to use that file for another, give --arch";
            throw new KconfigException([unknown with { Notes = [.. unknown.Notes, origin] }]);
        }
    }

    // CROSS_COMPILE is never taken from the file: a configuration from elsewhere must not choose what is run.
    private KconfigTree WarnOfForgottenCompiler(KconfigTree loaded)
    {
        bool IsGiven(string name) => Options.Variables.GetValueOrDefault(name) is [_, ..];

        if (recorded is null || IsGiven("CROSS_COMPILE") || IsGiven("LLVM") || Options.Arguments.ContainsKey("CC"))
            return loaded;
        string? compiler = loaded.Variables.FirstOrDefault(variable => variable.Key == "CC_VERSION_TEXT").Value;
        if (compiler is null || recorded.CompareCompiler(compiler) is not { } warning)
            return loaded;
        if (Project is KbuildProject kbuild && kbuild.Value("SRCARCH") != kbuild.Value("SUBARCH"))
            Options.Report?.Invoke(warning);
        return loaded;
    }
}
