using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Presence;
using Kconfig.Analysis.Sources;
using Kconfig.ConfigFiles;
using Kconfig.Hosting;
using Kconfig.Text;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary><c>cover</c>. The first configuration becomes <c>.config</c>, and any others <c>.config.2</c> and so on.</summary>
internal sealed class CoverCommand(Settings settings, FixChooser chooser)
{
    private static readonly string[] PopularArchitectures = ["x86", "arm64", "arm", "riscv", "powerpc"];

    private readonly CodeMap code = new(new BuildMap(settings.Workspace));

    private Terminal Terminal => settings.Terminal;

    public static Subcommand Declare()
    {
        var places = Words("FILE[:LINE]", "The code to compile", least: 0);
        var patch = Value<string>("--patch", "FILE", "Compile the lines that this diff changes, once it is applied; - is standard input");
        var choosing = new FixOptions();
        return new("cover", "Change .config as little as possible so that this code is compiled. Exits with 1 if some of it cannot be.")
        {
            Examples = ["kconf cover fs/btrfs/acl.c", "git diff | kconf cover --yes --patch -"],
            Inputs = [places, patch, .. choosing.All],
            ReservesOutput = true,
            Run = (settings, parsed) =>
            {
                var wanted = Places(settings, parsed.GetWords(places), parsed.GetValue(patch));
                return new CoverCommand(settings, choosing.From(settings, parsed)).Run(wanted);
            },
        };
    }

    private static List<CodePlace> Places(Settings settings, string[] named, string? patch)
    {
        if (named.Length == 0 && patch is null)
            throw new KconfigException("usage", "name some code, or give --patch");
        List<CodePlace> places = [.. named.Select(settings.PlaceInTree)];
        if (patch is not null)
            places.AddRange(Patch.ChangedLines(settings.Read(patch), settings.Workspace.Sources.Exists));
        return places;
    }

    private int Run(List<CodePlace> places)
    {
        var (coverings, impossible) = Coverer.Cover(code, settings.CurrentToRewrite(), places, chooser.Alternatives, chooser.Deadline);
        var elsewhere = OtherArchitectures(impossible);
        if (!chooser.Json)
        {
            PrintCoverings(coverings);
            PrintImpossible(impossible, elsewhere);
            if (coverings.Count == 0 && impossible.Count == 0)
                Terminal.WriteLine("The patch changes no C or assembly.");
        }
        bool wrote = ChooseAndWrite(coverings);
        if (chooser.Json)
            WriteJson(coverings, impossible, elsewhere, wrote);
        return impossible.Count > 0 ? ExitStatus.Findings : ExitStatus.Done;
    }

    private bool ChooseAndWrite(IReadOnlyList<Covering> coverings)
    {
        if (coverings.Count == 0)
            return false;
        // Several configurations get one question, for which the one that changes most stands in.
        bool isSingle = coverings.Count == 1;
        var best = coverings.Select(covering => covering.Fixes[0]).ToList();
        if (chooser.Choose(isSingle ? coverings[0].Fixes : [best.MaxBy(fix => fix.Needed.Count)!]) is not { } chosen)
            return false;
        chooser.Apply(isSingle ? chosen : best[0]);
        string? header = settings.Workspace.Host.Variable("KCONFIG_CONFIG_HEADER");
        for (int i = 1; i < best.Count; i++)
            SafeFile.Write(PathOf(i), ConfigWriter.DotConfig(best[i].Result, header).Span);
        return true;
    }

    // For each place that some other architecture compiles, the first such.
    private Dictionary<CodePlace, string> OtherArchitectures(IReadOnlyList<CodePlace> places)
    {
        static int Rank(string arch) => PopularArchitectures.Contains(arch) ? Array.IndexOf(PopularArchitectures, arch) : int.MaxValue;
        static bool MayBelongTo(string arch, CodePlace place) =>
            !place.Path.StartsWith("arch/", StringComparison.Ordinal) || place.Path.StartsWith($"arch/{arch}/", StringComparison.Ordinal);

        Dictionary<CodePlace, string> found = [];
        var project = settings.Workspace.Project;
        foreach (string arch in project.Architectures.Where(arch => arch != project.Architecture).OrderBy(Rank))
        {
            var open = places.Where(place => !found.ContainsKey(place) && MayBelongTo(arch, place)).ToList();
            if (open.Count == 0)
                continue;
            Terminal.Progress($"trying {arch}");
            using var workspace = settings.OpenQuietly(arch);
            var codeThere = new CodeMap(new BuildMap(workspace));
            var possible = open
                .GroupBy(place => codeThere.ConditionOf(place.Path, place.Line))
                .Where(alike => Coverer.IsPossible(codeThere, alike.First(), chooser.Deadline));
            foreach (var place in possible.SelectMany(alike => alike))
                found[place] = arch;
        }
        return found;
    }

    private void PrintCoverings(IReadOnlyList<Covering> coverings)
    {
        foreach (var (index, covering) in coverings.Index())
        {
            Terminal.Write($"{Path.GetFileName(PathOf(index))}: {Names(covering.Places)}\n", Colour.Bold);
            Terminal.Print(covering.Fixes);
            foreach (var alike in Uncertain(covering).GroupBy(ConditionOf))
                Terminal.WriteLine($"  not certain for {Names(alike)}, which needs {alike.Key}");
        }
    }

    private void PrintImpossible(IReadOnlyList<CodePlace> impossible, Dictionary<CodePlace, string> elsewhere)
    {
        foreach (var alike in impossible.GroupBy(place => (Condition: ConditionOf(place), Arch: elsewhere.GetValueOrDefault(place))))
        {
            string why = alike.Key switch
            {
                { Arch: { } arch } => $"needs another architecture: --arch {arch}",
                _ when alike.Key.Condition == Condition.Never => "is never compiled",
                _ => $"cannot be compiled: it needs {alike.Key.Condition}, which never holds here",
            };
            Terminal.Write($"{Names(alike)} {why}\n", Colour.Red);
        }
    }

    private void WriteJson(IReadOnlyList<Covering> coverings, IReadOnlyList<CodePlace> impossible, Dictionary<CodePlace, string> elsewhere, bool wrote) =>
        Terminal.WriteJson(json =>
        {
            json.Objects("configurations", coverings.Index(), numbered =>
            {
                var (index, covering) = numbered;
                json.Text("written", wrote ? PathOf(index) : null);
                json.Texts("covers", covering.Places.Select(place => place.ToString()));
                json.Texts("uncertain", Uncertain(covering).Select(place => place.ToString()));
                json.Objects("alternatives", covering.Fixes, json.Fix);
            });
            json.Objects("impossible", impossible, place =>
            {
                json.Text("place", place.ToString());
                json.Text("condition", ConditionOf(place).ToString());
                json.Texts("arches", elsewhere.TryGetValue(place, out string? arch) ? [arch] : []);
            });
        });

    // These depend on more than Kconfig can decide.
    private IEnumerable<CodePlace> Uncertain(Covering covering) =>
        covering.Places.Where(place => ConditionOf(place).HoldsIn(covering.Fixes[0].Result) is null);

    private Condition ConditionOf(CodePlace place) => code.ConditionOf(place.Path, place.Line);

    private string PathOf(int index) => settings.Workspace.ConfigPath + (index == 0 ? "" : $".{index + 1}");

    private static string Names(IEnumerable<CodePlace> places) => Wording.List(places.Select(place => place.ToString()), most: 3);
}
