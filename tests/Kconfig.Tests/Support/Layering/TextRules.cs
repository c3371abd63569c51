using System.Xml;
using System.Xml.Linq;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Kconfig.Tests.Layering;

/// <summary>The rules that need no binding. Each words its violations as <c>file:line: text</c>.</summary>
internal sealed class TextRules(LayerTable table)
{
    private const int MostColumns = 120;

    public static IEnumerable<string> LongLines(RepositoryFile file)
    {
        foreach (var (index, line) in file.Text.Split('\n').Index())
        {
            int columns = line.EnumerateRunes().Count();
            if (columns > MostColumns)
                yield return $"{file.Name}:{index + 1}: {columns} columns, where the most is {MostColumns}";
        }
    }

    /// <summary>Takes a C# file or an MSBuild one.</summary>
    public IEnumerable<string> InternalsForFrontEnds(RepositoryFile file)
    {
        var frontEnds = table.Parts.Where(part => part.Role == Role.FrontEnd).Select(AssemblyOf);
        var friends = IsCSharp(file) ? FriendAttributes(file) : Items(file, "InternalsVisibleTo");
        return friends
            .Where(friend => frontEnds.Contains(friend.Name, StringComparer.OrdinalIgnoreCase))
            .Select(friend => $"{file.Name}:{friend.Line}: internals are visible to the front end {friend.Name}");
    }

    /// <summary>Takes a C# file or an MSBuild one.</summary>
    public static IEnumerable<string> ProjectWideUsings(RepositoryFile file)
    {
        var usings = IsCSharp(file) ? GlobalUsings(file) : Items(file, "Using");
        return usings
            .Where(used => used.Name.Split('.')[0] == "Kconfig")
            .Select(used => $"{file.Name}:{used.Line}: the whole project is given {used.Name}");
    }

    private static bool IsCSharp(RepositoryFile file) => Path.GetExtension(file.Name) == ".cs";

    private static string AssemblyOf(Part part)
    {
        string project = Path.GetFileName(part.Folder);
        var xml = XDocument.Parse(RepositoryFile.Read($"{part.Folder}/{project}.csproj").Text);
        return xml.Descendants("AssemblyName").FirstOrDefault()?.Value ?? project;
    }

    private static IEnumerable<Mention> Items(RepositoryFile file, string kind)
    {
        foreach (var item in XDocument.Parse(file.Text, LoadOptions.SetLineInfo).Descendants(kind))
        {
            string names = item.Attribute("Include")?.Value ?? "";
            foreach (string name in names.Split(';', StringSplitOptions.TrimEntries))
                yield return new Mention(name, ((IXmlLineInfo)item).LineNumber);
        }
    }

    private static IEnumerable<Mention> FriendAttributes(RepositoryFile file) => Root(file).AttributeLists
        .SelectMany(list => list.Attributes)
        .Where(attribute => attribute.Name.ToString().Contains("InternalsVisibleTo"))
        .Select(attribute => attribute.ArgumentList.Arguments[0])
        .Select(argument => new Mention(argument.GetFirstToken().ValueText, BoundSources.LineOf(argument)));

    private static IEnumerable<Mention> GlobalUsings(RepositoryFile file) => Root(file).Usings
        .Where(directive => directive.GlobalKeyword != default)
        .Select(directive => new Mention(directive.NamespaceOrType.ToString(), BoundSources.LineOf(directive)));

    private static CompilationUnitSyntax Root(RepositoryFile file) =>
        (CompilationUnitSyntax)BoundSources.Parse(file).GetRoot();

    private sealed record Mention(string Name, int Line);
}
