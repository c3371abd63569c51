using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>
/// Notes what a run's keys were made of and which commands it ran, so that a miss can be explained by what differs
/// from the run before. No answer rests on it. Each line of its file is a kind, a number and a text.
/// </summary>
internal sealed class ProbeJournal
{
    private const int MostReasonsOfAKind = 8;
    private const int LongestCommand = 100;

    private readonly Lock gate = new();
    private readonly HashSet<Entry> facts = [];
    private readonly HashSet<string> cautions = [];
    private readonly HashSet<string> recalled = [];
    private readonly HashSet<string> missed = [];

    // By command: why its answer is not remembered.
    private readonly Dictionary<string, string> refusals = [];

    public bool IsEmpty
    {
        get
        {
            lock (gate)
                return recalled.Count + missed.Count + refusals.Count == 0;
        }
    }

    public static CacheUse? UseIn(string file)
    {
        var entries = Parse(file);
        if (entries is not [{ Kind: "recalled" } recalled, { Kind: "ran" } ran, ..])
            return null;
        var reasons = entries.Where(entry => entry.Kind == "reason").Select(entry => entry.Text);
        return new CacheUse(recalled.Number, ran.Number, [.. reasons]);
    }

    public void NoteFile(string path, Sum sum) => Note(facts, Fact("file", path, sum));

    public void NoteVariable(string name, Sum sum) => Note(facts, Fact("variable", $"the variable {name}", sum));

    /// <summary>Something has made every variable count.</summary>
    public void NoteCaution(string cause) => Note(cautions, cause);

    public void NoteRecalled(string command) => Note(recalled, command);

    public void NoteMissed(string command) => Note(missed, command);

    public void NoteRefusal(string command, string cause)
    {
        lock (gate)
            refusals[command] = cause;
    }

    /// <summary>The text of the file, given that of the run before.</summary>
    public string Render(string earlierFile)
    {
        lock (gate)
        {
            string[] reasons = [.. WhyMissed(earlierFile), .. WhyRefused()];
            Entry[] entries =
            [
                new("recalled", recalled.Except(missed).Count(), ""),
                new("ran", missed.Union(refusals.Keys).Count(), ""),
                .. reasons.Select(reason => new Entry("reason", 0, reason.Replace('\n', ' '))),
            ];
            var lines = entries.Select(LineOf).Concat(facts.Select(LineOf).Order(StringComparer.Ordinal));
            return string.Concat(lines);
        }
    }

    // A few bits show a change, and do not give away the value of a variable.
    private static Entry Fact(string kind, string name, Sum sum) =>
        new(kind, (int)((sum.Value ?? 0) % 1_000_003), name.Replace('\n', ' '));

    private static string LineOf(Entry entry) => $"{entry.Kind} {entry.Number} {entry.Text}\n";

    private static List<Entry> Parse(string file)
    {
        List<Entry> entries = [];
        foreach (string line in file.Split('\n'))
        {
            if (line.Split(' ', 3) is [var kind, var number, var text])
                entries.Add(new Entry(kind, (int)CNumber.Parse(number, 10).Saturated, text));
        }
        return entries;
    }

    private void Note<T>(HashSet<T> set, T item)
    {
        lock (gate)
            set.Add(item);
    }

    private string[] WhyMissed(string earlierFile)
    {
        if (missed.Count == 0)
            return [];
        var earlier = Parse(earlierFile).Where(entry => entry.Kind is "file" or "variable").ToHashSet();
        if (earlier.Count == 0)
            return ["the cache had no record of an earlier run"];
        var changedVariables = FirstFew(Changes(earlier, "variable"));
        string[] changes = [.. changedVariables, .. FirstFew(Changes(earlier, "file"))];
        if (changes is [])
            return [$"the cache had no answer for {Sample(missed)}"];
        if (changedVariables is [])
            return changes;
        return [.. changes, .. FirstFew(cautions.Select(cause => $"every variable counts, because {cause}"))];
    }

    // A file that only one of the runs looked at has not changed; one that came or went shows in its folder.
    private IEnumerable<string> Changes(HashSet<Entry> earlier, string kind)
    {
        var namesBefore = earlier.Select(entry => entry.Text).ToHashSet();
        var namesNow = facts.Select(entry => entry.Text).ToHashSet();
        foreach (var fact in facts.Where(fact => fact.Kind == kind && !earlier.Contains(fact)))
        {
            if (namesBefore.Contains(fact.Text))
                yield return $"{Plain(fact.Text)} changed";
            else if (kind == "variable")
                yield return $"{fact.Text} is new";
        }
        if (kind != "variable")
            yield break;
        foreach (var fact in earlier.Where(fact => fact.Kind == kind && !namesNow.Contains(fact.Text)))
            yield return $"{fact.Text} is gone";
    }

    // gcc names one folder in several roundabout ways.
    private static string Plain(string name) => name.StartsWith('/') ? Posix.RealPath(name) : name;

    private string[] WhyRefused() => FirstFew(refusals
        .GroupBy(refusal => refusal.Value, refusal => refusal.Key)
        .Select(commands => $"not remembered, because {commands.Key}: {Sample([.. commands])}"));

    private static string Sample(HashSet<string> commands)
    {
        string first = commands.Min(StringComparer.Ordinal)!;
        string shown = first.Length > LongestCommand ? $"`{first[..LongestCommand]}...`" : $"`{first}`";
        return commands.Count == 1 ? shown : $"{shown} and {commands.Count - 1} more";
    }

    private static string[] FirstFew(IEnumerable<string> reasons)
    {
        string[] all = [.. reasons.Distinct().Order(StringComparer.Ordinal)];
        int rest = all.Length - MostReasonsOfAKind;
        return rest > 1 ? [.. all[..MostReasonsOfAKind], $"and {rest} more like these"] : all;
    }

    private sealed record Entry(string Kind, int Number, string Text);
}
