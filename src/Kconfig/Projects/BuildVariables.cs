using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>The environment of a build's Kconfig tool. Each variable is worked out when asked for.</summary>
/// <param name="site">What the user has set.</param>
/// <param name="exported">Reads one variable off the Makefiles.</param>
/// <param name="unknown">Why the Makefiles as a whole may have been misread.</param>
/// <param name="doubt">Is told of each variable that the tree asks for and we cannot tell.</param>
internal sealed class BuildVariables(
    ProjectSite site, Func<string, string?> exported, Diagnostic? unknown, Action<Diagnostic> doubt)
{
    private readonly Dictionary<string, (string? Value, Diagnostic? Unknown)> known = [];
    private readonly HashSet<string> asked = [];

    /// <summary>The names that the tree, or the run of the tool, has asked for so far.</summary>
    public string[] Asked
    {
        get
        {
            lock (site.Make.Gate)
                return [.. asked];
        }
    }

    public string? Ask(string name)
    {
        lock (site.Make.Gate)
        {
            var (value, cause) = Find(name);
            if (asked.Add(name) && cause is not null)
                doubt(Doubt(name, cause));
            return value;
        }
    }

    /// <summary>
    /// Gives these names their values. One that we cannot tell is taken out, so that the tree has to ask for it.
    /// </summary>
    public void Put(IEnumerable<string> names, Dictionary<string, string> variables)
    {
        lock (site.Make.Gate)
        {
            foreach (string name in names.ToArray())
            {
                var (value, cause) = Find(name);
                bool isUntouched = value == site.Variables.GetValueOrDefault(name);
                if (value is not null && (cause is null || (isUntouched && cause == unknown)))
                    variables[name] = value;
                else
                    variables.Remove(name);
            }
        }
    }

    /// <summary>Those that have been worked out so far and that a line of a Makefile sets.</summary>
    public Dictionary<string, Fact> Facts(Func<string, Location?> placeOf)
    {
        Dictionary<string, Fact> facts = [];
        foreach (var (name, (value, _)) in known.ToArray())
        {
            bool isOfInterest = asked.Contains(name) || !site.Variables.ContainsKey(name);
            if (isOfInterest && value is not null && placeOf(name) is { } place)
                facts[name] = new Fact(value, $"{place}");
        }
        return facts;
    }

    private (string? Value, Diagnostic? Unknown) Find(string name)
    {
        if (known.TryGetValue(name, out var found))
            return found;
        found = site.Make.Watch(() => exported(name));
        if (found.Unknown is not null && site.Arguments.TryGetValue(name, out string? argument))
            found = (argument, null);
        // The tool's own settings are mostly unset, and no argument could say so.
        if (!site.Arguments.ContainsKey(name) && !IsSettingOfTool(name))
            found.Unknown ??= unknown;
        return known[name] = found;
    }

    public static bool IsSettingOfTool(string name) =>
        name.StartsWith("KCONFIG_", StringComparison.Ordinal) || name is "CONFIG_" or "srctree";

    private static Diagnostic Doubt(string name, Diagnostic cause)
    {
        string message = $"the tree reads {name}, and kconf cannot tell what the build sets it to: {cause.Message}";
        return Diagnostic.Warning("unknown-variable", message, cause.Location) with
        {
            Notes = [$"give it as an argument: kconf {name}=VALUE …"],
        };
    }
}
