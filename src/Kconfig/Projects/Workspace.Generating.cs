using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Projects;

// The step of kconf.json that generates Kconfig files.
public sealed partial class Workspace
{
    private const int LastLinesOfFailure = 5;

    // The step can take seconds. Stale files must not decide what is written, but they will do for a look-up.
    private KconfigTree GenerateAndLoad()
    {
        if (Options.AsGiven || ProjectFile?.Generate is not { } command)
            return Load(Host);
        if (Options.OnlyReads || Options.NoShell)
        {
            try
            {
                return Load(Host);
            }
            catch (KconfigException e) when (!Options.NoShell && e.Diagnostics[0].Id == "missing-file")
            {
                // They have not been generated yet.
            }
        }
        Generate(command);
        return Load(Host);
    }

    private void Generate(string command)
    {
        var shell = new ProcessShell(Folder, Project.Site.Variables) { Timeout = TimeSpan.FromHours(1) };
        var (succeeded, output) = shell.Attempt(command);
        if (succeeded)
            return;
        string message = $"`{command}`, which generates the Kconfig files, failed";
        throw new KconfigException("generate-failed", message, null, [.. output.TakeLast(LastLinesOfFailure)]);
    }
}
