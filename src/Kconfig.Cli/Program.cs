using Kconfig.Cli.Configure;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Text;
using Microsoft.Win32.SafeHandles;

namespace Kconfig.Cli;

internal static class Program
{
    private const int OutputBuffer = 16 << 10;

    public static int Run(string[] args, UserTerminal terminal)
    {
        try
        {
            int status = Dispatch(args, terminal);
            terminal.Flush();
            return status;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            terminal.ReportFailedIO(e);
            return ExitStatus.BadInput;
        }
    }

    private static int Main(string[] args)
    {
        HugePages.Request();
        string ownName = Path.GetFileName(Environment.GetCommandLineArgs()[0]);
        if (ownName is "conf" or "mconf")
            args = [ownName, .. args];
        var errors = StandardStream.OpenError();
        OutOfMemory.ExitWith(args is ["conf" or "mconf", ..] ? ConfCommand.Failure : ExitStatus.BadInput, errors);

        var variables = ProcessEnvironment.Variables();
        var output = new BufferedStream(StandardStream.OpenOutput(), OutputBuffer);
        var terminal = new UserTerminal(OpenInput(), output, errors, variables, Environment.CurrentDirectory)
        {
            InputIsTerminal = !Console.IsInputRedirected,
            OutputIsTerminal = !Console.IsOutputRedirected,
            ErrorsAreTerminal = !Console.IsErrorRedirected,
        };
        return Run(args, terminal);
    }

    private static int Dispatch(string[] args, UserTerminal terminal)
    {
        try
        {
            // The runtime has put this character in the place of stray bytes, so a value or a name would be wrong.
            if (Array.Find(args, arg => arg.Contains('\uFFFD')) is { } damaged)
                throw new KconfigException("usage", $"the argument '{damaged}' is not UTF-8");
            terminal.KeepsBytes = args is ["conf", ..];
            // `conf` has getopt's rules, and starts sooner without the parser of the other commands.
            return args switch
            {
                ["conf", .. var rest] => ConfCommand.Run(rest, new Settings(terminal)),
                ["mconf", .. var rest] => MenuConfigCommand.AsMconf(rest, terminal),
                _ => CommandLine.Run(args, terminal),
            };
        }
        catch (KconfigException e)
        {
            terminal.Report(e);
            return ExitStatus.BadInput;
        }
        catch (OperationCanceledException e)
        {
            bool timeRanOut = e.CancellationToken.IsCancellationRequested;
            terminal.Error("undecided", timeRanOut ? "time ran out before there was an answer" : e.Message);
            return ExitStatus.Undecided;
        }
    }

    // The console's own stream would take the terminal over to edit lines.
    private static Stream OpenInput() => Console.IsInputRedirected || OperatingSystem.IsWindows()
        ? Console.OpenStandardInput()
        : new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, 0);
}
