using Kconfig.Text;
using Microsoft.Win32.SafeHandles;

namespace Kconfig.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        HugePages.Request();
        args = Path.GetFileName(Environment.GetCommandLineArgs()[0]) is ("conf" or "mconf") and var name ? [name, .. args] : args;
        var errors = StandardStream.OpenError();
        OutOfMemory.ExitWith(args is ["conf" or "mconf", ..] ? 1 : ExitStatus.BadInput, errors);
        var variables = ProcessEnvironment.Variables();
        var output = new BufferedStream(StandardStream.OpenOutput(), 16 << 10);
        var terminal = new Terminal(OpenInput(), output, errors, variables, Environment.CurrentDirectory)
        {
            InputIsTerminal = !Console.IsInputRedirected,
            OutputIsTerminal = !Console.IsOutputRedirected,
            ErrorsAreTerminal = !Console.IsErrorRedirected,
        };
        return Run(args, terminal);
    }

    public static int Run(string[] args, Terminal terminal)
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

    private static int Dispatch(string[] args, Terminal terminal)
    {
        try
        {
            // The runtime has put this character in the place of stray bytes, so a value or a file's name would come out wrong.
            if (Array.Find(args, arg => arg.Contains('\uFFFD')) is { } damaged)
                throw new KconfigException("usage", $"the argument '{damaged}' is not UTF-8");
            // `conf` has getopt's rules, and starts sooner without the parser of the other commands.
            return args switch
            {
                ["conf", .. var rest] => new ConfCommand(terminal, new Settings(terminal)).Run(rest),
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
            terminal.Report(Diagnostic.Error("undecided", e.CancellationToken.IsCancellationRequested ? "time ran out before there was an answer" : e.Message));
            return ExitStatus.Undecided;
        }
    }

    // The console's own stream would take the terminal over to edit lines.
    private static Stream OpenInput() => Console.IsInputRedirected || OperatingSystem.IsWindows()
        ? Console.OpenStandardInput()
        : new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, 0);
}

internal static class ExitStatus
{
    public const int Done = 0, Findings = 1, BadInput = 2, Undecided = 3;
}
