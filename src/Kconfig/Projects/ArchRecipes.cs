using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Make;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>The configurations that an architecture's Makefile puts together from several files, such as <c>ppc64le_defconfig</c>.</summary>
internal sealed class ArchRecipes(KbuildProject project)
{
    private readonly string folder = project.DefconfigFolders.First();

    /// <summary>Null where the goal is an ordinary file, or nothing.</summary>
    /// <exception cref="KconfigException">There is such a goal, but its recipe needs make.</exception>
    public IReadOnlyList<Step>? Find(string goal)
    {
        if (Generic(goal, project.Value("BOARDS")) is { } generic)
            return generic;
        // MIPS keeps its old names as `ocelot_defconfig-y := 32r2el_defconfig BOARDS=ocelot`.
        if (MakeText.Words(project.Value($"{goal}-y") ?? "") is [var other, var boards] && boards.StartsWith("BOARDS=", StringComparison.Ordinal))
            return Generic(other, boards["BOARDS=".Length..]);
        if (project.Makefile.RulesFor(goal).FirstOrDefault(rule => rule.Location.File.Name.Contains("arch/")) is not { } found)
            return null;
        if (found.Recipe.Count == 0)
            return MakeText.Words(found.Prerequisites) is [var alias] && alias != goal ? project.Defconfig(alias) : null;
        return [.. found.Recipe.SelectMany(line => Steps(line)
            ?? throw new KconfigException("needs-make", $"the recipe of {goal} is more than kconf can follow", found.Location, $"run `make {goal}`"))];
    }

    private IEnumerable<Step>? Steps(string line)
    {
        if (MakeText.Pieces(line).Where(piece => piece.IsReference).Select(piece => MakeText.AsCall(piece.Text)).FirstOrDefault(call => call is not null)
            is ("call", [var macro, var first, var fragments]) && macro.StartsWith("merge_into_defconfig", StringComparison.Ordinal))
        {
            return [Step.Reading(ConfMode.OldDefconfig, [Open(first.Trim()), .. MakeText.Words(fragments).Select(name => Open($"{name}.config"))])];
        }
        if (!line.Contains("$(MAKE)"))
            return null;
        string[] words = MakeText.Words(project.Makefile.Expand(line.Replace("$(Q)", "")));
        ConfigInput[] seed = [.. words.Where(word => word.StartsWith("KCONFIG_ALLCONFIG=", StringComparison.Ordinal))
            .Select(word => project.OpenOwn(word.Split('=')[1]))];
        return words.Where(word => word.EndsWith("config", StringComparison.Ordinal) && !word.Contains('=')).SelectMany(goal =>
            goal.EndsWith(".config", StringComparison.Ordinal) ? [Step.Merging(project.Fragments(goal))]
            : goal != "defconfig" && Enum.TryParse(goal, ignoreCase: true, out ConfMode mode) ? [Step.Reading(mode, seed)]
            : project.Defconfig(goal));
    }

    // MIPS's generic kernels: a base, an instruction set, a byte order, and each board whose stated needs those three meet.
    private Step[]? Generic(string goal, string? boards)
    {
        string isa = goal.Replace("_defconfig", ""), order = isa.EndsWith("el", StringComparison.Ordinal) ? "el" : "eb";
        isa = order == "el" ? isa[..^2] : isa;
        if (isa.Length == goal.Length || isa is "el" or "eb" || !project.Site.Tree.Exists($"{folder}/generic/{isa}.config"))
            return null;
        ConfigInput[] parts = [Open("generic_defconfig"), Open($"generic/{isa}.config"), Open($"generic/{order}.config")];
        return
        [
            Step.Reading(ConfMode.OldDefconfig, parts),
            new Step(ConfMode.OldDefconfig, bare =>
                [.. parts, .. MakeText.Words(boards ?? "").Select(board => Open($"generic/board-{board}.config")).Where(board => Suits(board, bare!))]),
        ];
    }

    private static bool Suits(ConfigInput board, Configuration bare) =>
        board.File.Text.Split('\n').Where(line => line.StartsWith("# require ", StringComparison.Ordinal)).Select(line => line.Split(' ', '='))
            .All(words => words is [_, _, var name, var value] && (bare.Tree.Find(name) is { } symbol && bare.ValueOf(symbol) == Tristate.Y) == (value == "y"));

    private ConfigInput Open(string name) => project.OpenOwn($"{folder}/{name}");
}
