using System.Text.RegularExpressions;
using Kconfig.Model;

namespace Kconfig.Workflows.Upgrading;

/// <summary>What can show that two symbols of different trees are one option.</summary>
internal sealed partial class Portrait(Symbol symbol, BuiltCode code)
{
    public Symbol Symbol => symbol;

    public HashSet<string> Name { get; } = Words(symbol.Name);

    public HashSet<string> Prompt { get; } = Words(symbol.Prompt);

    public HashSet<string> Help { get; } = HelpOf(symbol);

    public HashSet<string> Paths { get; } = [.. code.PathsOf(symbol)];

    /// <summary>The last part of each of <see cref="Paths"/>, which a move leaves as it is.</summary>
    public HashSet<string> FileNames => field ??= [.. Paths.Select(path => Path.GetFileName(path.TrimEnd('/')))];

    /// <summary>The options that it depends on.</summary>
    public HashSet<string> Needs { get; } = [.. symbol.Dependencies?.Symbols().Where(IsOption).Select(NameOf) ?? []];

    public HashSet<string> Selects { get; } = [.. Selected(symbol).Select(NameOf)];

    public string File => symbol.Location!.Value.File.Name;

    public string Menu => field ??= string.Join('\n', symbol.Nodes.First().Path());

    /// <summary>Another entry of its menu has the same help, which then says little about this one.</summary>
    public bool SharesHelp => symbol.Nodes.First().Parent!.Children
        .Any(node => node.Symbol is { } other && other != symbol && HelpOf(other).SetEquals(Help));

    /// <summary>Its words and files, by which candidates are looked up.</summary>
    public IEnumerable<string> Keys =>
        Name.Concat(Prompt).Concat(Help).Concat(FileNames).Concat(Paths).Append($"prompt {symbol.Prompt}").Distinct();

    public static IEnumerable<Symbol> Selected(Symbol symbol) =>
        symbol.Properties.Where(line => line.Kind == PropertyKind.Select).Select(line => line.Value).OfType<Symbol>();

    private static bool IsOption(Symbol symbol) => symbol.HasPrompt && symbol is not Choice;

    private static string NameOf(Symbol symbol) => symbol.Name;

    private static HashSet<string> HelpOf(Symbol symbol) =>
        Words(string.Join(' ', symbol.Nodes.Select(node => node.Help)));

    private static HashSet<string> Words(string? text) =>
        [.. Word().Matches(text?.ToLowerInvariant() ?? "").Select(match => match.Value)];

    [GeneratedRegex(@"[^\x00-/:-@\[-`{-\x7f]+")]
    private static partial Regex Word();
}
