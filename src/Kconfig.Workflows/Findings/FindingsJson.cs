using System.Text.Json;
using Kconfig.Analysis.Checks;
using Kconfig.Json;

namespace Kconfig.Workflows.Findings;

/// <summary>A report as JSON, which is also the form of a <see cref="Baseline"/>.</summary>
public static class FindingsJson
{
    internal const int Version = 1;

    /// <param name="report">What was found.</param>
    /// <param name="witnessFolder">The folder given to <see cref="Witnesses.Write"/>, if any.</param>
    public static ReadOnlyMemory<byte> Of(Report report, string? witnessFolder = null) => JsonWriting.Document(json =>
    {
        json.WriteNumber("version", Version);
        json.Objects("findings", report.Findings, finding => Write(json, finding, witnessFolder));
        json.Objects("undecided", report.Undecided, finding => Write(json, finding, witnessFolder));
        json.Object("counts", () =>
        {
            foreach (var (name, count) in report.Counts)
                json.WriteNumber(name, count);
        });
    });

    private static void Write(Utf8JsonWriter json, Finding finding, string? witnessFolder)
    {
        json.Text("rule", finding.Rule);
        json.Text("symbol", finding.Symbol);
        json.Text("selector", finding.Selector);
        json.Text("file", finding.File);
        json.WriteNumber("line", finding.Line);
        json.Text("message", finding.Message);
        json.Texts("notes", finding.Notes);
        json.Text("scope", finding.Scope.Slug());
        json.Text("source", finding.Source);
        json.Text("witness", witnessFolder is null ? null : Witnesses.PathOf(finding, witnessFolder));
        if (finding.Architectures.Count > 0)
            json.Texts("arches", finding.Architectures);
    }
}
