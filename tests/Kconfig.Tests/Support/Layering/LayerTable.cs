namespace Kconfig.Tests.Layering;

internal enum Role
{
    Library,
    FrontEndSupport,
    FrontEnd,
}

/// <summary>
/// A folder of <c>src</c> and its layers, lowest first. Those joined by <c>|</c> stand side by side, and may not use
/// each other.
/// </summary>
internal sealed record Part(string Folder, Role Role, string[] Layers)
{
    public const string RootFiles = ".";
    public const string Everything = "**";
}

/// <summary>One of a part's folders. Its rank is its height in the whole table.</summary>
internal sealed record Layer(Part Part, string Name, int Rank)
{
    public bool Holds(string folder) => Name switch
    {
        Part.RootFiles => folder == Part.Folder,
        Part.Everything => folder == Part.Folder || folder.StartsWith($"{Part.Folder}/", StringComparison.Ordinal),
        _ => folder == $"{Part.Folder}/{Name}",
    };

    public bool MayUse(Layer other)
    {
        if (other.Part.Role == Role.FrontEnd && other.Part != Part)
            return false;
        return other == this || other.Rank < Rank;
    }
}

internal sealed class LayerTable
{
    private readonly List<Layer> layers = [];

    public LayerTable(params Part[] parts)
    {
        Parts = parts;
        int rank = 0;
        foreach (var part in parts)
        {
            foreach (string level in part.Layers)
            {
                foreach (string name in level.Split('|'))
                    layers.Add(new Layer(part, name, rank));
                rank++;
            }
        }
    }

    public IReadOnlyList<Part> Parts { get; }

    /// <summary>Null for a folder that the table lacks.</summary>
    public Layer LayerOf(string folder) => layers.Find(layer => layer.Holds(folder));

    public Part PartOf(string file) =>
        Parts.FirstOrDefault(part => file.StartsWith($"{part.Folder}/", StringComparison.Ordinal));
}
