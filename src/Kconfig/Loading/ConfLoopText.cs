using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>Loops of dependencies and of <c>source</c> lines, as the reference <c>conf</c> prints them.</summary>
internal static class ConfLoopText
{
    public static ConfText Of(DependencyLoop loop, ConfWording wording)
    {
        List<LoopLink> links = [.. loop.Links];
        // The reference starts from the choice, and so comes to the member last.
        if (links[0].Kind == LinkKind.MemberOf)
            links = [.. links.Skip(1), links[0]];

        string Place(LoopLink link) => wording.LoopsHavePlaces ? $"{PlaceOf(link)}:" : "";
        List<string> lines = [$"{Place(links[0])}error: recursive dependency detected!"];
        string manual = $"For a resolution refer to Documentation/kbuild/kconfig-language.{wording.ManualExtension}\n"
            + "subsection \"Kconfig recursive dependency limitations\"";
        foreach (var link in links)
        {
            if (wording.LoopsCiteManual && !wording.ManualComesLast)
                lines.Add(manual);
            lines.Add($"{Place(link)}\t{Describe(link, wording)}");
        }
        if (wording.ManualComesLast)
            lines.Add(manual + "\n");
        return new ConfText(string.Join('\n', lines));
    }

    /// <param name="path">The file that is open already.</param>
    /// <param name="sources">The <c>source</c> lines that are being followed, innermost first.</param>
    /// <param name="wording">The dialect's.</param>
    public static ConfText OfSources(string path, List<Location> sources, ConfWording wording)
    {
        int count = wording.InclusionReachesTop ? sources.Count : sources.FindIndex(at => at.File.Name == path) + 1;
        string quote = wording.InclusionIsBare ? "" : "'";
        string opening = wording.InclusionIsBare
            ? "Recursive inclusion detected.\nInclusion path:"
            : $"{sources[0]}: recursive inclusion detected. Inclusion path:";
        var steps = sources.Take(count).Select(at => $"  included from: {quote}{at}{quote}");
        return new ConfText(string.Join('\n', [opening, $"  current file : {quote}{path}{quote}", .. steps]));
    }

    private static Location PlaceOf(LoopLink link) => link.Kind switch
    {
        LinkKind.PromptCondition or LinkKind.DefaultCondition or LinkKind.DefaultValue or LinkKind.RangeCondition =>
            link.Location,
        _ => link.From.Location ?? link.Location,
    };

    private static string Describe(LoopLink link, ConfWording wording)
    {
        string from = NameOf(link.From);
        string to = NameOf(link.To);
        bool isOfChoice = link.From is Choice || link.From.Choice is not null;
        string Conditional(string property) => wording.LoopsNameConditions
            ? $"symbol {from} {property} is visible depending on {to}"
            : $"symbol {from} depends on {to}";

        return link.Kind switch
        {
            _ when link.From is Choice && wording.LoopsHavePlaces => $"choice {from} contains symbol {to}",
            LinkKind.MemberOf when wording.LoopsHavePlaces => $"symbol {from} is part of choice {to}",
            LinkKind.HasMember => Conditional("unknown"),
            LinkKind.MemberOf => $"symbol {from} is part of choice block at {link.To.Location}",
            LinkKind.SelectedBy or LinkKind.SelectCondition => $"symbol {from} is selected by {to}",
            LinkKind.ImpliedBy or LinkKind.ImplyCondition => $"symbol {from} is implied by {to}",
            LinkKind.DefaultValue => $"symbol {from} default value contains {to}",
            LinkKind.PromptCondition => Conditional("prompt"),
            LinkKind.DependsOn when isOfChoice && !wording.LoopsHavePlaces => Conditional("prompt"),
            LinkKind.DefaultCondition => Conditional("default"),
            LinkKind.RangeCondition => Conditional("range"),
            _ => $"symbol {from} depends on {to}",
        };
    }

    private static string NameOf(Symbol symbol) => symbol.Name.Length > 0 ? symbol.Name : "<choice>";
}
