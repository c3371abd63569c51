using Kconfig.Text;

namespace Kconfig.Workflows.Formatting;

/// <summary>How one project indents its Kconfig files. Widths are in columns, with tab stops 8 apart.</summary>
public sealed record FormatStyle
{
    internal const int TabWidth = 8;

    private FormatStyle(string name) => Name = name;

    /// <summary>Entries at the margin, attributes after a tab, and help texts after a tab and two spaces.</summary>
    public static FormatStyle Kernel { get; } = new("kernel");

    /// <summary>Four spaces for each level, and every block is a level.</summary>
    public static FormatStyle EspIdf { get; } = new("esp-idf")
    {
        Step = 4,
        HelpStep = 4,
        NestingBlocks = ["mainmenu", "menu", "choice", "if"],
    };

    /// <summary>The kernel's, ESP-IDF's, Buildroot's, NuttX's and Klipper's.</summary>
    public static IReadOnlyList<FormatStyle> All { get; } =
    [
        Kernel,
        EspIdf,
        new("buildroot") { MayIndentSources = true },
        new("nuttx") { HelpStep = TabWidth },
        new("klipper") { Step = 4, HelpStep = 4, NestingBlocks = ["choice"] },
    ];

    public string Name { get; }

    /// <summary>From an entry to its attributes, and from a nesting block to what it holds.</summary>
    internal int Step { get; private init; } = TabWidth;

    /// <summary>From <c>help</c> to its text.</summary>
    internal int HelpStep { get; private init; } = 2;

    /// <summary>The keywords of the blocks whose content is indented.</summary>
    internal string[] NestingBlocks { get; private init; } = [];

    /// <summary>A <c>source</c> line that is indented stays so, as in the lists of packages.</summary>
    internal bool MayIndentSources { get; private init; }

    private bool UsesTabs => Step == TabWidth;

    /// <exception cref="KconfigException">No style has that name.</exception>
    public static FormatStyle Named(string name) => Find(name) ?? throw new KconfigException(
        "unknown-style",
        $"no style is named '{name}'",
        null,
        $"there are {Wording.List(All.Select(style => style.Name))}");

    public override string ToString() => Name;

    internal static FormatStyle? Find(string? name) =>
        All.FirstOrDefault(style => style.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    internal string Indent(int width) =>
        UsesTabs ? new string('\t', width / TabWidth) + new string(' ', width % TabWidth) : new string(' ', width);

    /// <summary>Whether a help line may keep its blanks, in a text that starts at <paramref name="margin"/>.</summary>
    internal bool Allows(string indent, int margin) => UsesTabs
        ? indent.TakeWhile(blank => blank == '\t').Count() >= margin / TabWidth && !indent.Contains(" \t")
        : !indent.Contains('\t');
}
