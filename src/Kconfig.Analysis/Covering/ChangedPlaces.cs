namespace Kconfig.Analysis.Sources;

/// <summary>Decides what must be compiled for an edit to be put to the test.</summary>
internal sealed class ChangedPlaces
{
    private readonly List<CodePlace> places = [];

    public List<CodePlace> InOrder() =>
        [.. places.Distinct().OrderBy(place => place.Path, StringComparer.Ordinal).ThenBy(place => place.Line)];

    public void AddFile(string path) => places.Add(new CodePlace(path));

    /// <param name="now">The file as the tree has it.</param>
    /// <param name="before">The file as the edits found it.</param>
    /// <param name="edits">Those of one patch.</param>
    public void Add(FileVersion now, FileVersion before, List<FileVersion.Edit> edits)
    {
        foreach (var edit in edits)
        {
            // The patch that removes an added line again answers for it.
            var spots = edit.Added.Where(line => line.Survives).Select(line => SpotOfAdded(now, line.InTree)).ToList();
            if (edit.Added.Count == 0)
                spots.Add((NextTo(now, edit.After), new Spot(now.Outline, edit.After, IsGapAfter: true)));
            places.AddRange(spots.Select(added => new CodePlace(now.Path, added.Line) { Spot = added.Spot }));
            if (edit.Removed.Count == 0)
                continue;

            // Removed code is missed only by a configuration that compiled it, and its #if may have gone with it.
            HashSet<string> nestings = [.. spots.Select(added => added.Spot.Nesting())];
            foreach (int line in edit.Removed.Where(line => before.Outline.ConditionalAt(line) is null))
            {
                var spot = new Spot(before.Outline, line, IsGapAfter: false) { IsRemoved = true };
                if (nestings.Add(spot.Nesting()))
                    places.Add(new CodePlace(now.Path, NextTo(now, edit.After)) { Spot = spot });
            }
        }
    }

    // A new directive is tested by the arm that it opens or ends.
    private static (int Line, Spot Spot) SpotOfAdded(FileVersion now, int line) =>
        (line, now.Outline.ConditionalAt(line) switch
        {
            null => new Spot(now.Outline, line, IsGapAfter: false),
            DirectiveKind.Endif => new Spot(now.Outline, line - 1, IsGapAfter: true),
            _ => new Spot(now.Outline, line, IsGapAfter: true),
        });

    // Removed lines go by the name of the line that is now in their place.
    private static int NextTo(FileVersion now, int after) => Math.Min(after + 1, now.Lines.Count);
}
