using Kconfig.Conf;
using Kconfig.Probes;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.MenuConfig;

/// <summary>Started by <c>kconf menuconfig</c>, which has parsed the command line and passes each setting as <c>name=value</c>.</summary>
internal static class Program
{
    private static int Main(string[] args)
    {
        HugePages.Request();
        var variables = ProcessEnvironment.Variables();
        var settings = args.Select(arg => arg.Split('=', 2)).ToLookup(parts => parts[0], parts => parts[^1]);
        var messages = new HeldConsole();
        // The status with which mconf fails, or that of kconf.
        int failure = settings.Contains("mconf") ? 1 : 2;
        OutOfMemory.ExitWith(failure, StandardStream.OpenError());
        try
        {
            if (!settings.Contains("tree"))
                throw new KconfigException("usage", "this program is a part of kconf; run `kconf menuconfig`");
            return Edit(name => settings[name].LastOrDefault(), variables, messages);
        }
        catch (KconfigException e)
        {
            messages.Diagnostics.AddRange(e.Diagnostics);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            messages.Report(Diagnostic.Error("io", e.Message));
        }
        catch (OutOfMemoryException)
        {
            // Caught, so that the terminal is given back before the message.
            throw;
        }
        finally
        {
            // The screen would have hidden these.
            Print(StandardStream.OpenError(), string.Concat(messages.Diagnostics.Distinct().Select(message => message.Format(coloured: false))));
        }
        return failure;
    }

    private static int Edit(Func<string, string?> setting, Dictionary<string, string> variables, HeldConsole messages)
    {
        string? Variable(string name) => variables.GetValueOrDefault(name) is [_, ..] value ? value : null;
        var cache = setting("cache") is null ? null : ProbeCache.For(variables);
        using var workspace = new Workspace(OptionsFrom(setting) with { Variables = variables, Cache = cache, Report = messages.Report });
        var editor = new Editor(new Document(workspace, messages), new Preferences
        {
            Folder = Environment.CurrentDirectory,
            SingleMenu = "single_menu".Equals(Variable("MENUCONFIG_MODE"), StringComparison.OrdinalIgnoreCase),
            KconfiglibKeys = workspace.Tree.Dialect.Name is "kconfiglib" or "klipper",
        });
        cache?.Save();
        int warnings = messages.Diagnostics.Count(message => message.Severity == Severity.Warning);
        if (warnings > 0)
            editor.Status = new Line($"{Wording.Count(warnings, "warning")} will be printed when you leave.", Style.Bad);

        string locale = Variable("LC_ALL") ?? Variable("LC_CTYPE") ?? Variable("LANG") ?? "";
        bool coloured = Variable("NO_COLOR") is null && Variable("MENUCONFIG_COLOR") != "mono";
        bool unicode = locale.Replace("-", "").Contains("utf8", StringComparison.OrdinalIgnoreCase);
        using var screen = new Screen(editor, new Painter(coloured, unicode));
        if (screen.Show() is { } signal)
            return 128 + signal;
        if (setting("silent") is null)
            Print(StandardStream.OpenOutput(), $"#\n# {editor.Farewell}\n#\n");
        return 0;
    }

    private static WorkspaceOptions OptionsFrom(Func<string, string?> setting) => new()
    {
        Tree = setting("tree")!,
        Output = setting("output"),
        Architecture = setting("arch"),
        Dialect = setting("dialect"),
        Root = setting("root"),
        Config = setting("config"),
        NoShell = setting("no-shell") is not null,
        AsGiven = setting("mconf") is not null,
        ProbeErrors = bytes => Print(StandardStream.OpenError(), RawText.Decode(bytes)),
    };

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
}
