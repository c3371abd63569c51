using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Json;
using Kconfig.Text;
using Kconfig.Workflows.Formatting;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Inspect;

/// <summary><c>fmt</c>.</summary>
internal static class FormatCommand
{
    public static Subcommand Declare()
    {
        var paths = Words("PATH", "Files, folders, or - for standard input [default: this folder]", least: 0);
        var check = Flag("--check", "Write nothing, and exit with 1 if a file would change");
        var style = Value<string>("--style", "NAME", $"{string.Join(", ", FormatStyle.All)} [default: the project's]");
        var json = JsonFlag();
        return new("fmt", "Indent Kconfig files in their project's style. Only blanks change.")
        {
            Examples = ["kconf fmt drivers/net", "kconf fmt --check", "kconf fmt --style esp-idf - < Kconfig"],
            Inputs = [paths, check, style, json],
            ReservesOutput = true,
            Run = (settings, parsed) =>
            {
                var chosen = parsed.GetValue(style) is { } name ? FormatStyle.Named(name) : null;
                var run = new FormatRun(settings.Files, settings.Options, chosen);
                string[] named = parsed.GetWords(paths);
                if (!named.Contains("-"))
                    return FormatFiles(settings.Terminal, run, named, parsed.GetValue(check), parsed.GetValue(json));
                if (named.Length > 1 || parsed.GetValue(json))
                    throw Usage("standard input cannot be formatted with other paths, or with --json");
                return FormatInput(settings.Terminal, run, parsed.GetValue(check));
            },
        };
    }

    private static int FormatInput(UserTerminal terminal, FormatRun run, bool onlyChecks)
    {
        byte[] before = terminal.ReadAll();
        byte[] after = run.FormatBytes(before, "(standard input)");
        if (onlyChecks)
            return before.SequenceEqual(after) ? ExitStatus.Done : ExitStatus.Findings;
        terminal.WriteData(RawText.Decode(after));
        return ExitStatus.Done;
    }

    private static int FormatFiles(UserTerminal terminal, FormatRun run, string[] paths, bool onlyChecks, bool asJson)
    {
        var files = run.Format(paths, writes: !onlyChecks);
        var changed = files.Where(file => file.ChangedLines > 0).ToList();
        var failed = files.Where(file => file.Failure is not null).ToList();
        if (asJson)
            WriteJson(terminal, files.Count, changed, failed);
        else
            changed.ForEach(file => terminal.WriteLine(file.Path));
        failed.ForEach(file => terminal.Report(file.Failure!));
        if (failed.Count > 0)
            return ExitStatus.BadInput;
        return onlyChecks && changed.Count > 0 ? ExitStatus.Findings : ExitStatus.Done;
    }

    private static void WriteJson(
        UserTerminal terminal,
        int count,
        List<FormattedFile> changed,
        List<FormattedFile> failed) => terminal.WriteJson(json =>
    {
        json.WriteNumber("files", count);
        json.Objects("changed", changed, file =>
        {
            json.Text("file", file.Path);
            json.WriteNumber("lines", file.ChangedLines);
        });
        json.Objects("failed", failed, file =>
        {
            json.Text("file", file.Path);
            json.Text("message", file.Failure!.ToString());
        });
    });
}
