using Kconfig.Analysis.Sources;

namespace Kconfig.Cli;

/// <summary>Runs <c>cover</c>. The first configuration becomes <c>.config</c>, and any others <c>.config.2</c> and so on.</summary>
internal sealed class CoverReport(FixChooser chooser)
{
    private static readonly string[] Popular = ["x86", "arm64", "arm", "riscv", "powerpc"];

    private readonly Settings settings = chooser.Settings;
    private readonly Terminal terminal = chooser.Settings.Terminal;

    public int Run(List<CodePlace> places)
    {
        var code = new CodeMap(new BuildMap(settings.Workspace));
        var (coverings, impossible) = Coverer.Cover(code, settings.Current().Configuration, places, chooser.Alternatives, chooser.Deadline);
        var elsewhere = ArchitecturesFor(impossible);
        Condition Of(CodePlace place) => code.ConditionOf(place.Path, place.Line);
        string PathOf(int index) => settings.Workspace.ConfigPath + (index == 0 ? "" : $".{index + 1}");
        if (!chooser.Json)
            Print(coverings, impossible.Select(place => (place, Of(place), elsewhere[place])), Of, PathOf);

        int chosen = chooser.DryRun || coverings.Count == 0
            ? -1
            : chooser.Choose(coverings.Count == 1 ? coverings[0].Fixes : [coverings.Select(c => c.Fixes[0]).MaxBy(fix => fix.Needed.Count)!]);
        if (chosen >= 0)
            settings.Workspace.Write(coverings[0].Fixes[chosen].Result, terminal, settings.Silent || chooser.Json);
        for (int i = 1; i < coverings.Count && chosen >= 0; i++)
            SafeFile.Write(PathOf(i), ConfigWriter.DotConfig(coverings[i].Fixes[0].Result).Span);
        if (chooser.Json)
        {
            terminal.WriteJson(json =>
            {
                json.Objects("configurations", coverings.Index(), pair =>
                {
                    json.Text("written", chosen >= 0 ? PathOf(pair.Index) : null);
                    json.Texts("covers", pair.Item.Places.Select(place => place.ToString()));
                    json.Texts("uncertain", pair.Item.Places.Where(place => Of(place).HoldsIn(pair.Item.Fixes[0].Result) is null)
                        .Select(place => place.ToString()));
                    json.Objects("alternatives", pair.Item.Fixes, fix => FixChooser.Write(json, fix));
                });
                json.Objects("impossible", impossible, place =>
                {
                    json.Text("place", place.ToString());
                    json.Text("condition", Of(place).ToString());
                    json.Texts("arches", elsewhere[place]);
                });
            });
        }
        return impossible.Count > 0 ? ExitStatus.Findings : ExitStatus.Done;
    }

    private void Print(IReadOnlyList<Covering> coverings, IEnumerable<(CodePlace Place, Condition Condition, List<string> Architectures)> impossible,
        Func<CodePlace, Condition> conditionOf, Func<int, string> pathOf)
    {
        static string Names(IEnumerable<CodePlace> places) => Wording.List(places.Select(place => place.ToString()), most: 3);
        foreach (var (index, (places, fixes)) in coverings.Index())
        {
            terminal.Write($"{Path.GetFileName(pathOf(index))}: {Names(places)}\n", Colour.Bold);
            FixChooser.Print(terminal, fixes);
            foreach (var same in places.GroupBy(conditionOf).Where(same => same.Key.HoldsIn(fixes[0].Result) is null))
                terminal.WriteLine($"  not certain for {Names(same)}, which needs {same.Key}");
        }
        foreach (var same in impossible.GroupBy(place => (place.Condition, Where: Wording.List(place.Architectures.Select(arch => $"--arch {arch}"), "or"))))
        {
            string why = same.Key.Where.Length > 0 ? $"needs another architecture: {same.Key.Where}"
                : same.Key.Condition == Condition.Never ? "is never compiled" : $"cannot be compiled: it needs {same.Key.Condition}, which never holds here";
            terminal.Write($"{Names(same.Select(place => place.Place))} {why}\n", Colour.Red);
        }
        if (coverings.Count == 0 && !impossible.Any())
            terminal.WriteLine("The patch changes no C or assembly.");
    }

    private Dictionary<CodePlace, List<string>> ArchitecturesFor(IReadOnlyList<CodePlace> places)
    {
        var found = places.ToDictionary(place => place, _ => new List<string>());
        var project = settings.Workspace.Project;
        foreach (string arch in project.Architectures.OrderBy(arch => (uint)Array.IndexOf(Popular, arch)).Where(arch => arch != project.Architecture))
        {
            var open = places.Where(place => found[place].Count == 0
                && (!place.Path.StartsWith("arch/", StringComparison.Ordinal) || place.Path.StartsWith($"arch/{arch}/", StringComparison.Ordinal))).ToList();
            if (open.Count == 0)
                continue;
            terminal.Progress($"trying {arch}");
            using var workspace = settings.OpenApart(options => options with { Architecture = arch, Report = null, ProbeErrors = null });
            var code = new CodeMap(new BuildMap(workspace));
            foreach (var same in open.GroupBy(place => code.ConditionOf(place.Path, place.Line))
                .Where(same => Coverer.IsPossible(code, same.First(), chooser.Deadline)))
                same.ToList().ForEach(place => found[place].Add(arch));
        }
        return found;
    }
}
