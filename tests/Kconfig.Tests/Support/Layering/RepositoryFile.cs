namespace Kconfig.Tests.Layering;

/// <summary>A file, named by its path from the top of the repository.</summary>
internal sealed record RepositoryFile(string Name, string Text)
{
    public string Folder => Path.GetDirectoryName(Name);

    public static RepositoryFile Read(string name) =>
        new(name, File.ReadAllText(Path.Combine(Sandbox.Repository, name)));

    /// <summary>The files with these extensions, at any depth.</summary>
    public static List<RepositoryFile> Under(string folder, params string[] extensions) =>
        Directory.EnumerateFiles(Path.Combine(Sandbox.Repository, folder), "*", SearchOption.AllDirectories)
            .Where(path => extensions.Contains(Path.GetExtension(path)))
            .Select(path => Path.GetRelativePath(Sandbox.Repository, path))
            .Where(name => !IsBuildOutput(name))
            .Order(StringComparer.Ordinal)
            .Select(Read)
            .ToList();

    private static bool IsBuildOutput(string name) => name.Contains("/obj/") || name.Contains("/bin/");
}
