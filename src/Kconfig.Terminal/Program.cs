using Kconfig.Probes;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Editing;

namespace Kconfig.MenuConfig;

/// <summary>
/// Started by <c>kconf menuconfig</c>, which has parsed the command line and passes each setting as <c>name=value</c>.
/// </summary>
internal sealed class Program(string[] args)
{
    private const int SignalBase = 128;

    private readonly Dictionary<string, string> variables = ProcessEnvironment.Variables();
    private readonly ILookup<string, string> settings =
        args.Select(arg => arg.Split('=', 2)).ToLookup(parts => parts[0], parts => parts[^1]);

    // The screen would hide these, so they are printed at the end.
    private readonly List<Diagnostic> messages = [];

    private static int Main(string[] args)
    {
        HugePages.Request();
        return new Program(args).Run();
    }

    private static void Print(Stream stream, string text)
    {
        try
        {
            stream.Write(RawText.Encode(RawText.Printable(text)));
        }
        catch (IOException)
        {
            // The connection is lost, and there is nobody to tell.
        }
    }

    private int Run()
    {
        // The status with which mconf fails, or that of kconf.
        int failure = settings.Contains("mconf") ? 1 : 2;
        OutOfMemory.ExitWith(failure, StandardStream.OpenError());
        try
        {
            if (!settings.Contains("tree"))
                throw new KconfigException("usage", "this program is a part of kconf; run `kconf menuconfig`");
            return Edit();
        }
        catch (KconfigException e)
        {
            messages.AddRange(e.Diagnostics);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            messages.Add(new Diagnostic(Severity.Error, "io", e.Message));
        }
        catch (OutOfMemoryException)
        {
            // Caught, so that the terminal is given back before the message.
            throw;
        }
        finally
        {
            Print(StandardStream.OpenError(), string.Concat(messages.Distinct().Select(message => message.Format())));
        }
        return failure;
    }

    private int Edit()
    {
        var options = Options();
        using var workspace = new Workspace(options);
        var editor = new Editor(new EditingSession(workspace), new Preferences
        {
            Folder = Environment.CurrentDirectory,
            SingleMenu = "single_menu".Equals(Variable("MENUCONFIG_MODE"), StringComparison.OrdinalIgnoreCase),
            KconfiglibKeys = workspace.Tree.Dialect.MenusTakeLettersAsCommands,
        });
        options.Cache?.Save();
        int warnings = messages.Count(message => message.Severity == Severity.Warning);
        if (warnings > 0)
        {
            string notice = $"{Wording.Count(warnings, "warning")} will be printed when you leave.";
            editor.Status = new Line(notice, Style.Bad);
        }

        using var screen = new Screen(editor, NewPainter());
        if (screen.Show() is { } signal)
            return SignalBase + signal;
        if (!settings.Contains("silent"))
            Print(StandardStream.OpenOutput(), $"#\n# {editor.Farewell}\n#\n");
        return 0;
    }

    private Painter NewPainter()
    {
        string locale = Variable("LC_ALL") ?? Variable("LC_CTYPE") ?? Variable("LANG") ?? "";
        bool coloured = Variable("NO_COLOR") is null && Variable("MENUCONFIG_COLOR") != "mono";
        bool unicode = locale.Replace("-", "").Contains("utf8", StringComparison.OrdinalIgnoreCase);
        return new Painter(coloured, unicode);
    }

    private WorkspaceOptions Options() => new()
    {
        Tree = Setting("tree")!,
        Variables = variables,
        Arguments = settings["argument"]
            .Select(each => each.Split('=', 2))
            .ToDictionary(pair => pair[0], pair => pair[^1]),
        Output = Setting("output"),
        Architecture = Setting("arch"),
        KeepsArchitecture = true,
        Dialect = Setting("dialect"),
        Root = Setting("root"),
        Config = Setting("config"),
        Cache = settings.Contains("cache") ? ProbeCache.For(variables) : null,
        NoShell = settings.Contains("no-shell"),
        AsGiven = settings.Contains("mconf"),
        Report = messages.Add,
        ProbeErrors = bytes => Print(StandardStream.OpenError(), RawText.Decode(bytes)),
    };

    private string? Setting(string name) => settings[name].LastOrDefault();

    private string? Variable(string name) => variables.GetValueOrDefault(name) is [_, ..] value ? value : null;
}
