using Kconfig.Analysis.Checks;
using Kconfig.Text;

namespace Kconfig.Workflows.Findings;

/// <summary>What makes a finding the same in a later run, although the lines around it have moved.</summary>
internal sealed record FindingKey(string? Rule, string? Symbol, string? Selector, string? File, string? Source)
{
    public static FindingKey Of(Finding finding)
    {
        string file = RawText.Unicode(finding.File);
        return Of(finding.Rule, finding.Symbol, finding.Selector, file, RawText.Unicode(finding.Source));
    }

    /// <summary>A finding about a whole symbol stays the same finding wherever the symbol moves.</summary>
    public static FindingKey Of(string? rule, string? symbol, string? selector, string? file, string? source) =>
        FindingRules.IsAboutSymbol(rule)
            ? new FindingKey(rule, symbol, selector, File: null, Source: null)
            : new FindingKey(rule, symbol, selector, file, source);

    /// <summary>FNV-1a. Alerts are tracked by this number, so it must be the same in every release.</summary>
    public ulong Digest()
    {
        const ulong Prime = 0x100000001b3;
        ulong hash = 0xcbf29ce484222325;
        foreach (byte b in RawText.Encode(string.Join('\n', Rule, Symbol, Selector, File, Source)))
            hash = (hash ^ b) * Prime;
        return hash;
    }
}
