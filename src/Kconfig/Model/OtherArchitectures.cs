using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Model;

/// <summary>
/// Which architectures define or select a name in the files that this tree did not read. Those are scanned as plain
/// text, and only once a message needs them.
/// </summary>
internal sealed class OtherArchitectures
{
    private const int MostNames = 3;

    private readonly IFileSystem files;
    private readonly string top;
    private readonly Lazy<Names> names;

    public OtherArchitectures(KconfigTree tree, Host host)
    {
        files = host.Files;
        top = host.Variables.GetValueOrDefault("srctree", "");
        names = new(() => Scan(tree));
    }

    /// <summary>In any case of letters, and without the prefix.</summary>
    public IReadOnlyList<string> Defining(string name) => names.Value.Defined.GetValueOrDefault(name) ?? [];

    public IReadOnlyList<string> Selecting(string name) => names.Value.Selected.GetValueOrDefault(name) ?? [];

    /// <summary>Such as "another architecture: arm64".</summary>
    public static string Describe(IReadOnlyList<string> architectures)
    {
        string kind = architectures.Count == 1 ? "another architecture" : "other architectures";
        return $"{kind}: {Wording.List(architectures, most: MostNames)}";
    }

    private static void Note(Dictionary<string, List<string>> table, string name, string architecture)
    {
        table.TryAdd(name, []);
        if (!table[name].Contains(architecture))
            table[name].Add(architecture);
    }

    private Names Scan(KconfigTree tree)
    {
        var found = new Names();
        var read = tree.Files.Select(file => file.Name).ToHashSet();
        var folders = files.List(Path.Combine(top, "arch")).Order(StringComparer.Ordinal).ToList();
        bool isReadByArchitecture = folders.Exists(folder => read.Contains($"arch/{folder}/Kconfig"));
        if (!isReadByArchitecture)
            return found;
        foreach (string architecture in folders)
        {
            // User-mode Linux keeps a part of itself in the folder of each host.
            var hosted = architecture == "um" ? folders.Select(folder => $"arch/{folder}/um/Kconfig") : [];
            Scan(architecture, new Stack<string>([.. hosted, $"arch/{architecture}/Kconfig"]), [.. read], found);
        }
        return found;
    }

    private void Scan(string architecture, Stack<string> open, HashSet<string> seen, Names found)
    {
        while (open.TryPop(out string? path))
        {
            if (!seen.Add(path))
                continue;
            foreach (string line in TextOf(path).Split('\n'))
            {
                switch (line.Split('#')[0].Split([' ', '\t', '"'], StringSplitOptions.RemoveEmptyEntries))
                {
                    case ["source", var sourced]:
                        open.Push(sourced);
                        break;
                    case ["config" or "menuconfig", var name]:
                        Note(found.Defined, name, architecture);
                        break;
                    case ["select" or "imply", var target, ..]:
                        Note(found.Selected, target, architecture);
                        break;
                }
            }
        }
    }

    // A file that cannot be read only makes a message less helpful.
    private string TextOf(string path)
    {
        try
        {
            return RawText.Decode(files.Read(Path.Combine(top, path)));
        }
        catch (KconfigException)
        {
            return "";
        }
    }

    private sealed class Names
    {
        public Dictionary<string, List<string>> Defined { get; } = new(StringComparer.OrdinalIgnoreCase);

        public Dictionary<string, List<string>> Selected { get; } = [];
    }
}
