using System.CommandLine;
using System.Globalization;
using Kconfig.Analysis;
using Kconfig.Text;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary>The options of the commands that change <c>.config</c> through a <see cref="FixChooser"/>.</summary>
internal sealed class FixOptions
{
    private readonly Option<bool> yes = new("--yes", "-y") { Description = "Apply the best way without asking" };
    private readonly Option<bool> dryRun = Flag("--dry-run", "Show the ways, and write nothing");
    private readonly Option<double?> timeout = TimeoutOption();
    private readonly Option<bool> json = JsonFlag();

    public Option[] All => [yes, dryRun, timeout, json];

    public FixChooser From(Settings settings, ParseResult parsed) => new(settings)
    {
        Yes = parsed.GetValue(yes),
        DryRun = parsed.GetValue(dryRun),
        Json = parsed.GetValue(json),
        Deadline = parsed.GetDeadline(timeout),
    };
}

/// <summary>Shows the ways to reach a goal, lets the user pick one, and writes it.</summary>
internal sealed class FixChooser(Settings settings)
{
    public bool Yes { get; init; }

    public bool DryRun { get; init; }

    public bool Json { get; init; }

    public CancellationToken Deadline { get; init; }

    /// <summary>With <c>--yes</c> only the best is used, so no time goes on others.</summary>
    public int Alternatives => Yes && !DryRun ? 1 : 3;

    private Terminal Terminal => settings.Terminal;

    /// <summary>Returns the exit status.</summary>
    public int Offer(Solution solution)
    {
        if (!Json)
        {
            if (solution.Conflict is { } conflict)
                Terminal.Print(conflict);
            Terminal.Print(solution.Fixes);
        }
        var chosen = Choose(solution.Fixes);
        if (chosen is not null)
            Apply(chosen);
        if (Json)
            WriteJson(solution, wrote: chosen is not null);
        return solution.Fixes.Count == 0 ? ExitStatus.Findings : ExitStatus.Done;
    }

    /// <summary>The way to apply, or null for none. No one is asked where nothing else must change.</summary>
    public Fix? Choose(IReadOnlyList<Fix> fixes)
    {
        if (DryRun || fixes.Count == 0)
            return null;
        if (Yes || fixes is [{ Needed: [], UnmetSelects: [] }])
            return fixes[0];
        if (Terminal.InputIsTerminal && !Json)
            return Ask(fixes);
        string obstacle = Json ? "--json asks no questions" : "there is no terminal on which to ask";
        throw new KconfigException("needs-answer", $"other symbols must change too, and {obstacle}", null,
            "add --yes to apply the first way, or --dry-run only to look");
    }

    public void Apply(Fix fix) => settings.Workspace.Write(fix.Result, Terminal, settings.Silent || Json);

    private Fix? Ask(IReadOnlyList<Fix> fixes)
    {
        while (true)
        {
            Terminal.Write(fixes.Count == 1 ? "Apply this? [Y/n] " : $"Apply which? [1-{fixes.Count}, or n for none; Enter takes 1] ");
            string? answer = Terminal.ReadLine()?.Trim().ToLowerInvariant();
            if (answer is null or "n" or "no" or "q")
                return null;
            if (answer is "" or "y" or "yes")
                return fixes[0];
            if (int.TryParse(answer, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= fixes.Count)
                return fixes[number - 1];
        }
    }

    private void WriteJson(Solution solution, bool wrote) => Terminal.WriteJson(json =>
    {
        json.WriteBoolean("possible", solution.Fixes.Count > 0);
        json.Text("written", wrote ? settings.Workspace.ConfigPath : null);
        json.Objects("alternatives", solution.Fixes, json.Fix);
        if (solution.Conflict is { } conflict)
            json.Object("conflict", () => json.Cause(conflict));
    });
}
