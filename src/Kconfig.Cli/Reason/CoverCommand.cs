using Kconfig.Analysis.Sources;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Json;
using Kconfig.Text;
using Kconfig.Workflows.Code;
using Kconfig.Workflows.Configuring;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Reason;

/// <summary><c>cover</c>.</summary>
internal sealed class CoverCommand(UserTerminal terminal, CoverPlan plan, IReadOnlyList<UnjudgedFile> unjudged)
{
    public static Subcommand Declare()
    {
        const string PatchMeaning = "Compile what this diff or series has changed in the tree; - is standard input";
        const string Description =
            "Change .config as little as possible so that this code is compiled. Exits with 1 if some of it cannot be.";
        var places = Words("FILE[:LINE]", "The code to compile", least: 0);
        var patch = Value<string>("--patch", "FILE", PatchMeaning);
        var choosing = new FixOptions();
        return new("cover", Description)
        {
            Examples = ["kconf cover fs/btrfs/acl.c", "git diff | kconf cover --yes --patch -"],
            Inputs = [places, patch, .. choosing.All],
            ReservesOutput = true,
            Run = (settings, parsed) =>
                Run(settings, parsed.GetWords(places), parsed.GetValue(patch), choosing.From(settings, parsed)),
        };
    }

    private static int Run(Settings settings, string[] named, string? patch, FixChooser chooser)
    {
        if (named.Length == 0 && patch is null)
            throw Usage("name some code, or give --patch");
        var workspace = settings.Workspace;
        var terminal = settings.Terminal;
        List<CodePlace> places = [.. named.Select(text => settings.Files.PlaceInTree(workspace, text))];
        var patched = patch is null ? null : CoverPlan.ChangedBy(workspace, settings.Files, settings.Files.Read(patch));
        places.AddRange(patched?.Places ?? []);
        var basis = CurrentConfig.ReadToRewrite(workspace, settings.Files);
        var plan = CoverPlan.Make(workspace, basis, places, chooser.Alternatives, terminal.Progress, chooser.Deadline);

        var output = new CoverCommand(terminal, plan, patched?.Unjudged ?? []);
        if (!chooser.Json)
            output.Print();
        var chosen = chooser.Choose(plan.Ways);
        if (chosen is not null)
            plan.Write(chosen);
        if (chooser.Json)
            output.WriteJson(wrote: chosen is not null);
        return plan.Coverage.Impossible.Count > 0 ? ExitStatus.Findings : ExitStatus.Done;
    }

    private void Print()
    {
        var (coverings, impossible) = plan.Coverage;
        foreach (var (index, covering) in coverings.Index())
        {
            terminal.Write($"{Path.GetFileName(plan.PathOf(index))}: {Names(covering.Places)}\n", Colour.Bold);
            terminal.Print(covering.Fixes);
            foreach (var alike in plan.Uncertain(covering).GroupBy(plan.ConditionOf))
                terminal.WriteLine($"  not certain for {Names(alike)}, which needs {alike.Key}");
        }
        foreach (var alike in impossible.GroupBy(place => (plan.ConditionOf(place), plan.ArchitectureFor(place))))
            terminal.Write($"{Names(alike)} {Obstacle(alike.First())}\n", Colour.Red);
        foreach (var alike in Unjudged().GroupBy(file => file.Reason, file => file.Path))
            terminal.WriteLine($"not judged: {Wording.List(alike)} ({alike.Key})");
        if (coverings.Count == 0 && impossible.Count == 0 && !Unjudged().Any())
            terminal.WriteLine("The patch changes no code.");
    }

    private IEnumerable<UnjudgedFile> Unjudged()
    {
        const string Dead = "no configuration here compiles what was removed";
        return unjudged.Concat(plan.DeadRemovals.Select(place => new UnjudgedFile(place.Path, Dead))).Distinct();
    }

    private string Obstacle(CodePlace place)
    {
        if (plan.ArchitectureFor(place) is { } architecture)
            return $"needs another architecture: --arch {architecture}";
        return plan.ConditionOf(place) is { } condition
            ? $"cannot be compiled: it needs {condition}, which never holds here"
            : "is never compiled";
    }

    private void WriteJson(bool wrote) => terminal.WriteJson(json =>
    {
        json.Objects("configurations", plan.Coverage.Coverings.Index(), numbered =>
        {
            var (index, covering) = numbered;
            json.Text("written", wrote ? plan.PathOf(index) : null);
            json.Texts("covers", Spelled(covering.Places));
            json.Texts("uncertain", Spelled(plan.Uncertain(covering)));
            json.Objects("alternatives", covering.Fixes, json.Fix);
        });
        json.Objects("impossible", plan.Coverage.Impossible, place =>
        {
            json.Text("place", place.ToString());
            json.Text("condition", plan.ConditionOf(place) ?? "never");
            json.Texts("arches", plan.ArchitectureFor(place) is { } architecture ? [architecture] : []);
        });
        json.Objects("unjudged", Unjudged(), file =>
        {
            json.Text("file", file.Path);
            json.Text("reason", file.Reason);
        });
    });

    private static IEnumerable<string> Spelled(IEnumerable<CodePlace> places) =>
        places.Select(place => place.ToString()).Distinct();

    private static string Names(IEnumerable<CodePlace> places) => Wording.List(Spelled(places), most: 3);
}
