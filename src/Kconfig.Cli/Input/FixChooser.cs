using System.CommandLine;
using System.Globalization;
using Kconfig.Analysis;
using Kconfig.Cli.Output;
using Kconfig.Text;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Input;

/// <summary>The options of the commands that change <c>.config</c> through a <see cref="FixChooser"/>.</summary>
internal sealed class FixOptions
{
    private readonly Option<bool> yes = new("--yes", "-y") { Description = "Apply the best way without asking" };
    private readonly Option<bool> dryRun = Flag("--dry-run", "Show the ways, and write nothing");
    private readonly Option<double?> timeout = TimeoutOption();
    private readonly Option<bool> json = JsonFlag();

    public Option[] All => [yes, dryRun, timeout, json];

    public FixChooser From(Settings settings, ParseResult parsed)
    {
        if (parsed.GetValue(json))
            settings.ReserveOutputForJson();
        return new FixChooser(settings.Terminal)
        {
            Yes = parsed.GetValue(yes),
            DryRun = parsed.GetValue(dryRun),
            Json = parsed.GetValue(json),
            Deadline = parsed.GetDeadline(timeout),
        };
    }
}

/// <summary>Lets the user pick one of the ways to a goal.</summary>
internal sealed class FixChooser(UserTerminal terminal)
{
    public bool Yes { get; init; }

    public bool DryRun { get; init; }

    public bool Json { get; init; }

    public CancellationToken Deadline { get; init; }

    /// <summary>With <c>--yes</c> only the best is used, so no time goes on others.</summary>
    public int Alternatives => Yes && !DryRun ? 1 : 3;

    /// <summary>
    /// The way to apply, or null for none. Where nothing else must change, only a person at a terminal is asked, and
    /// only before options are lost.
    /// </summary>
    public Fix? Choose(IReadOnlyList<Fix> fixes)
    {
        if (DryRun || fixes.Count == 0)
            return null;
        if (Yes)
            return fixes[0];
        if (fixes is [{ Needed: [], UnmetSelects: [] } plain])
            return plain.Losses.Count > 0 && terminal.IsInteractive && !Json ? Ask(fixes) : plain;
        if (terminal.InputIsTerminal && !Json)
            return Ask(fixes);

        string obstacle = Json ? "--json asks no questions" : "there is no terminal on which to ask";
        const string Remedy = "add --yes to apply the first way, or --dry-run only to look";
        throw new KconfigException("needs-answer", $"other symbols must change too, and {obstacle}", null, Remedy);
    }

    private Fix? Ask(IReadOnlyList<Fix> fixes)
    {
        string question = fixes.Count == 1
            ? "Apply this? [Y/n] "
            : $"Apply which? [1-{fixes.Count}, or n for none; Enter takes 1] ";
        while (true)
        {
            terminal.Write(question);
            string? answer = terminal.ReadLine()?.Trim().ToLowerInvariant();
            if (answer is null or "n" or "no" or "q")
                return null;
            if (answer is "" or "y" or "yes")
                return fixes[0];
            bool isNumber = int.TryParse(answer, CultureInfo.InvariantCulture, out int number);
            if (isNumber && number >= 1 && number <= fixes.Count)
                return fixes[number - 1];
        }
    }
}
