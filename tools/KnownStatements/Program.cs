// Adds copies of the tools to those that kconf accounts for. Run it at the top of the repository, and only for a copy
// whose results kconf reproduces. --config-only leaves out the code that writes the headers and auto.conf.
using Kconfig.Hosting;
using Kconfig.Tools;

const string List = "src/Kconfig/Tools/KnownStatements.txt";
const string ConfigOnly = "--config-only";

var entries = new SortedSet<string>(File.ReadLines(List), StringComparer.Ordinal);
foreach (string folder in args.Where(arg => arg != ConfigOnly))
{
    if (ToolCopy.At(new DiskFileSystem("."), folder) is not { } copy)
    {
        Console.Error.WriteLine($"{folder} holds neither symbol.c nor {ToolCopy.Kconfiglib}");
        return 1;
    }
    int before = entries.Count;
    entries.UnionWith(KnownStatements.EntriesOf(copy, withGenerated: !args.Contains(ConfigOnly)));
    Console.WriteLine($"{folder}: {entries.Count - before} new");
}
File.WriteAllText(List, string.Concat(entries.Select(entry => entry + "\n")));
return 0;
