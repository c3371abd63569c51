using Kconfig.Hosting;
using Kconfig.Make;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>
/// Gives a tree's commands the variables that the build exports. To work out all of them would run the build's own
/// commands, such as <c>date</c>, so a command gets those that it or its scripts name.
/// </summary>
/// <param name="shell">Has the user's variables and those of the toolchain.</param>
/// <param name="folder">Where it runs.</param>
/// <param name="exported">Gives any other variable.</param>
internal sealed class ExportingShell(IShell shell, DiskFileSystem folder, Func<string, string?> exported) : IShell
{
    private const int LongestScript = 256 << 10;

    public byte[] Run(string command)
    {
        var scripts = command.Split(' ', ';').Where(IsScript).Select(path => RawText.Decode(folder.Read(path)));
        var exports =
            from name in scripts.Prepend(command).SelectMany(NamesIn).Distinct()
            let value = exported(name)
            where value is not null
            select $"export {name}={ShellText.Quote(value)}; ";
        return shell.Run(string.Concat(exports) + command);
    }

    private bool IsScript(string word) =>
        word.Contains('/') && FileStatus.Of(folder.Resolve(word)) is { Kind: FileKind.Regular, Size: < LongestScript };

    // `$NAME` and `${NAME}`, and for other languages a name in capitals between quotes or braces.
    private static IEnumerable<string> NamesIn(string text)
    {
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] is not ('$' or '{' or '"' or '\''))
                continue;
            string name = text.Substring(at + 1, ShellExpansion.LengthOfName(text.AsSpan(at + 1)));
            bool isOfShell = text[at] == '$' || (at > 0 && text[at - 1] == '$');
            if (ShellExpansion.IsName(name) && (isOfShell || !name.Any(char.IsAsciiLetterLower)))
                yield return name;
        }
    }
}
