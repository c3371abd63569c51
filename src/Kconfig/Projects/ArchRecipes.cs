using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Make;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>
/// The configurations that an architecture's Makefile puts together from several files, such as
/// <c>ppc64le_defconfig</c>.
/// </summary>
internal sealed class ArchRecipes(KbuildProject project)
{
    private const string BoardsPrefix = "BOARDS=";

    private readonly string folder = project.DefconfigFolders.First();

    /// <summary>Null where the goal is an ordinary file, or nothing.</summary>
    /// <exception cref="KconfigException">There is such a goal, but its recipe needs make.</exception>
    public IReadOnlyList<Step>? Find(string goal)
    {
        if (Generic(goal, project.Value("BOARDS")) is { } generic)
            return generic;
        // MIPS keeps its old names as `ocelot_defconfig-y := 32r2el_defconfig BOARDS=ocelot`.
        string[] oldName = MakeText.Words(project.Value($"{goal}-y") ?? "");
        if (oldName is [var newName, var boards] && boards.StartsWith(BoardsPrefix, StringComparison.Ordinal))
            return Generic(newName, boards[BoardsPrefix.Length..]);
        return FromRule(goal);
    }

    private IReadOnlyList<Step>? FromRule(string goal)
    {
        var rules = project.RulesFor(goal);
        if (rules.FirstOrDefault(rule => rule.Location.File.Name.Contains("arch/")) is not { } found)
            return null;
        if (found.Recipe.Count == 0)
        {
            string[] prerequisites = MakeText.Words(found.Prerequisites);
            return prerequisites is [var alias] && alias != goal ? project.Defconfig(alias) : null;
        }

        List<Step> steps = [];
        foreach (string line in found.Recipe)
        {
            if (MergeCall(line) is { } merge)
            {
                steps.Add(merge);
            }
            else if (line.Contains("$(MAKE)"))
            {
                steps.AddRange(SubMake(line));
            }
            else
            {
                string message = $"the recipe of {goal} is more than kconf can follow";
                throw new KconfigException("needs-make", message, found.Location, $"run `make {goal}`");
            }
        }
        return steps;
    }

    // A line such as `$(call merge_into_defconfig,BASE,FRAGMENTS)`; null for any other.
    private Step? MergeCall(string line)
    {
        var firstCall = MakeText.Pieces(line)
            .Where(piece => piece.IsReference)
            .Select(piece => MakeText.AsCall(piece.Text))
            .FirstOrDefault(call => call is not null);
        if (firstCall is not ("call", [var macro, var basis, var names]))
            return null;
        if (!macro.StartsWith("merge_into_defconfig", StringComparison.Ordinal))
            return null;
        var fragments = MakeText.Words(names).Select(name => Open($"{name}.config"));
        return Step.Reading(ConfMode.OldDefconfig, [Open(basis.Trim()), .. fragments]);
    }

    // A line that runs make again, for other *config goals.
    private IEnumerable<Step> SubMake(string line)
    {
        string[] words = MakeText.Words(project.Expand(line.Replace("$(Q)", "")));
        var allConfig = words
            .Where(word => word.StartsWith("KCONFIG_ALLCONFIG=", StringComparison.Ordinal))
            .Select(word => project.OpenOwn(word.Split('=')[1]))
            .ToArray();
        var goals = words.Where(word => word.EndsWith("config", StringComparison.Ordinal) && !word.Contains('='));
        return goals.SelectMany(goal => StepsOf(goal, allConfig));
    }

    private IReadOnlyList<Step> StepsOf(string goal, ConfigInput[] allConfig)
    {
        if (goal.EndsWith(".config", StringComparison.Ordinal))
            return [Step.Merging(project.Fragments(goal))];
        if (goal != "defconfig" && Enum.TryParse(goal, ignoreCase: true, out ConfMode mode))
            return [Step.Reading(mode, allConfig)];
        return project.Defconfig(goal);
    }

    // MIPS's generic kernels: a base, an instruction set, a byte order, and each board whose stated needs those three
    // meet.
    private Step[]? Generic(string goal, string? boardNames)
    {
        string stem = goal.Replace("_defconfig", "");
        bool isLittleEndian = stem.EndsWith("el", StringComparison.Ordinal);
        string isa = isLittleEndian ? stem[..^2] : stem;
        string order = isLittleEndian ? "el" : "eb";
        // The byte orders have files in the same folder as the instruction sets.
        if (isa == goal || isa is "el" or "eb" || !project.Site.Tree.Exists($"{folder}/generic/{isa}.config"))
            return null;

        ConfigInput[] parts =
        [
            Open("generic_defconfig"),
            Open($"generic/{isa}.config"),
            Open($"generic/{order}.config"),
        ];
        var boards = MakeText.Words(boardNames ?? "").Select(name => Open($"generic/board-{name}.config"));
        return
        [
            Step.Reading(ConfMode.OldDefconfig, parts),
            new Step(ConfMode.OldDefconfig, bare => [.. parts, .. boards.Where(board => Suits(board, bare!))]),
        ];
    }

    private static bool Suits(ConfigInput board, Configuration bare) =>
        board.File.Text.Split('\n')
            .Where(line => line.StartsWith("# require ", StringComparison.Ordinal))
            .All(requirement => IsMet(requirement, bare));

    // A requirement reads `# require NAME=VALUE`.
    private static bool IsMet(string requirement, Configuration bare)
    {
        if (requirement.Split(' ', '=') is not [_, _, var name, var value])
            return false;
        bool isOn = bare.Tree.Find(name) is { } symbol && bare.ValueOf(symbol) == Tristate.Y;
        return isOn == (value == "y");
    }

    private ConfigInput Open(string name) => project.OpenOwn($"{folder}/{name}");
}
