using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Syntax;

namespace Kconfig.ConfigFiles;

/// <summary>The comments with which written files open.</summary>
/// <param name="configuration">Has the version that a banner may show.</param>
/// <param name="time">Null for no date.</param>
internal sealed class Banners(Configuration configuration, WritingTime? time)
{
    private readonly Dialect dialect = configuration.Tree.Dialect;

    /// <summary>For <c>.config</c> and <c>auto.conf</c>.</summary>
    /// <param name="header">Takes the banner's place, in a dialect that has none.</param>
    public string OfConfig(string? header = null)
    {
        if (!dialect.WritesBanner)
            return header ?? "";
        return $"#\n# {dialect.ConfigBanner}\n{Subject("# ")}{Date("# ")}#\n";
    }

    /// <inheritdoc cref="OfConfig" path="/param"/>
    public string OfHeader(string? header = null)
    {
        if (!dialect.WritesBanner)
            return header ?? "";
        string pad = dialect.PaddedHeaderBanner ? " *\n" : "";
        string date = dialect.HeaderDatedByMacro ? "" : Date(" * ");
        string macro = dialect.HeaderDatedByMacro ? $"#define AUTOCONF_TIMESTAMP \"{time?.WithZone}\"\n" : "";
        return $"/*\n{pad} * {dialect.HeaderBanner}\n{Subject(" * ")}{date}{pad} */\n{macro}{dialect.HeaderOpening}";
    }

    private string Subject(string margin) => dialect.BannerLine switch
    {
        null => $"{margin}{configuration.Tree.Title}\n",
        "" => "",
        var line => $"{margin}{DollarNames.Replace(line, braces: false, TextOf)}\n",
    };

    private string Date(string margin) => time is null ? "" : $"{margin}{time.Spelled}\n";

    // The text of an undefined symbol is its name.
    private string TextOf(string name) =>
        configuration.Tree.Defined(name) is { } symbol ? configuration.TextOf(symbol) : name;
}
