using System.Text.Json;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Json;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Status;

/// <summary><c>info</c>.</summary>
internal static class InfoCommand
{
    public static Subcommand Declare()
    {
        var json = JsonFlag();
        return new("info", "Show the project, dialect and variables that kconf found, and what it found them from.")
        {
            Examples = ["kconf -C u-boot info"],
            Inputs = [json],
            ReservesOutput = true,
            Run = (settings, parsed) => Info(settings, parsed.GetValue(json)),
        };
    }

    private static int Info(Settings settings, bool asJson)
    {
        var terminal = settings.Terminal;
        var workspace = settings.Workspace;
        KconfigTree? tree = null;
        try
        {
            tree = workspace.Tree;
        }
        catch (KconfigException e)
        {
            // What was found so far may be just what explains the errors.
            terminal.Report(e);
        }
        if (asJson)
            terminal.WriteJson(json => WriteInfo(json, workspace, tree));
        else
            PrintInfo(terminal, workspace, tree);
        return tree is null ? ExitStatus.BadInput : ExitStatus.Done;
    }

    private static (string Name, string? Value)[] Facts(Workspace workspace, KconfigTree? tree) =>
    [
        ("project", workspace.Project.Name),
        ("version", IfKnown(() => workspace.Project.Version)),
        ("recognisedBy", workspace.Project.RecognisedBy),
        ("dialect", (tree?.Dialect ?? workspace.Project.Dialect)?.Name),
        ("tree", workspace.Folder),
        ("root", IfKnown(() => workspace.Root)),
        ("arch", IfKnown(() => workspace.Project.Architecture)),
        ("config", tree is null ? null : workspace.ConfigPath),
    ];

    // These come from the Makefile, and loading has already reported why that cannot be followed.
    private static T? IfKnown<T>(Func<T?> fact)
        where T : class
    {
        try
        {
            return fact();
        }
        catch (KconfigException)
        {
            return null;
        }
    }

    private static IReadOnlyList<Conclusion> Conclusions(Workspace workspace) =>
        IfKnown(() => workspace.Project.Conclusions) ?? [];

    private static void WriteInfo(Utf8JsonWriter json, Workspace workspace, KconfigTree? tree)
    {
        foreach (var (name, value) in Facts(workspace, tree))
            json.Text(name, value);
        json.Texts("evidence", workspace.Project.DialectEvidence);
        json.Objects("conclusions", Conclusions(workspace), conclusion =>
        {
            json.Text("subject", conclusion.Subject);
            json.Text("value", conclusion.Value);
            json.Text("evidence", conclusion.Evidence);
        });
        json.WriteNumber("files", tree?.Files.Count ?? 0);
        json.WriteNumber("symbols", tree?.Symbols.Count ?? 0);
        json.Object("variables", () =>
        {
            foreach (var (name, value) in tree?.Variables.AsEnumerable() ?? [])
                json.Text(name, value);
        });
    }

    private static void PrintInfo(UserTerminal terminal, Workspace workspace, KconfigTree? tree)
    {
        void Print(string label, params IEnumerable<string> lines)
        {
            foreach (var (index, line) in lines.Index())
                terminal.WriteLine($"{(index == 0 ? label : ""),-14} {line}");
        }

        foreach (var (name, value) in Facts(workspace, tree))
        {
            if (value is null)
                continue;
            Print(name == "recognisedBy" ? "recognised by" : name, value);
            if (name == "dialect")
                Print("", workspace.Project.DialectEvidence);
        }
        Print("build", Conclusions(workspace).Select(each => $"{each.Subject}: {each.Value} ({each.Evidence})"));
        if (tree is null)
            return;
        Print("size", $"{Wording.Count(tree.Symbols.Count, "symbol")} in {Wording.Count(tree.Files.Count, "file")}");
        Print("variables", tree.Variables.Select(variable => $"{variable.Key}={variable.Value}"));
    }
}
