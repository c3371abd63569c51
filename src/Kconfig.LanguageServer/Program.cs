using Kconfig.Text;

namespace Kconfig.LanguageServer;

/// <summary>Started by <c>kconf lsp</c>, which has parsed the command line.</summary>
internal static class Program
{
    private const int Failure = 2;

    // Requests wait for loads and for the solver, and the pool would be slow to add threads for the next.
    private const int ReadyThreads = 32;

    private static int Main(string[] args)
    {
        var errors = StandardStream.OpenError();
        OutOfMemory.ExitWith(Failure, errors);
        ThreadPool.SetMinThreads(ReadyThreads, ReadyThreads);
        var launch = new Launch(args, ProcessEnvironment.Variables(), Environment.CurrentDirectory);
        try
        {
            return Server.Run(new BufferedStream(Console.OpenStandardInput()), StandardStream.OpenOutput(), launch);
        }
        catch (IOException e)
        {
            errors.Write(RawText.Encode($"kconf: error io: {e.Message}\n"));
            return Failure;
        }
    }
}
