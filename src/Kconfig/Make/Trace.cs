using Kconfig.Text;

namespace Kconfig.Make;

/// <summary>What make would run for a goal, in order.</summary>
internal sealed class Trace
{
    public List<TracedCommand> Commands { get; } = [];

    /// <summary>The first recipe that is sure to fail, with what it prints.</summary>
    public Diagnostic? Failure { get; set; }

    /// <summary>Why these may not be the commands that make runs.</summary>
    public Diagnostic? Unknown { get; set; }

    /// <summary>Some rule has a recipe for the goal, in the last make that was asked for it.</summary>
    public bool HasRule { get; set; }

    /// <summary>The files that the commands so far leave, or remove.</summary>
    public Dictionary<string, bool> Files { get; } = [];
}

/// <summary>One program that a recipe starts.</summary>
/// <param name="Words">The program and its arguments.</param>
/// <param name="Folder">Where it runs.</param>
/// <param name="Recipe">Where it is written, and for what.</param>
/// <param name="Own">The variables that the recipe's shell gives it; null for one that the shell unsets.</param>
internal sealed record TracedCommand(
    string[] Words, string Folder, RecipeSite Recipe, IReadOnlyDictionary<string, string?> Own)
{
    /// <summary>False where it hangs on a test whose answer we cannot tell.</summary>
    public bool IsCertain { get; init; } = true;

    /// <summary>With an absolute path.</summary>
    public ShellOutput? Output { get; init; }

    public bool ReadsPipe { get; init; }

    /// <summary>The file that the recipe's shell has read before it, which may set any variable.</summary>
    public string? Sourced { get; init; }

    public string Program => Path.GetFileName(Words[0]);

    public Location Location => Recipe.Location;

    /// <summary>As a message shows it.</summary>
    public string Text => string.Join(' ', Words).Replace($"{ShellExpansion.Unknown}", "…");

    public string PathOf(string word) => MakeContext.Resolve(Folder, word);

    /// <summary>What it finds in its environment.</summary>
    public string? Variable(string name)
    {
        string? value = Own.TryGetValue(name, out string? own) ? own : Recipe.Exported(name);
        if (Sourced is not null && Recipe.Mentions(Sourced, name))
            Recipe.Context.CannotTell($"the recipe reads {Recipe.Context.Shorten(Sourced)} first", Location);
        if (value is null || !value.Contains(ShellExpansion.Unknown))
            return value;
        Recipe.Context.CannotTell("the recipe takes it from the output of a command", Location);
        return value.Replace($"{ShellExpansion.Unknown}", "");
    }

    /// <summary>The line that gives a variable its value; null for one that no line touches.</summary>
    public Location? PlaceOf(string name)
    {
        if (Own.ContainsKey(name))
            return Location;
        return Recipe.Makefile.PlaceOf(name) ?? Recipe.Caller?.PlaceOfPassed(name);
    }

    private Location? PlaceOfPassed(string name) =>
        Words.Any(word => word.StartsWith($"{name}=", StringComparison.Ordinal)) ? Location : PlaceOf(name);
}

/// <summary>A line of a recipe, in the make that runs it. <paramref name="Caller"/> started that make.</summary>
internal sealed record RecipeSite(
    MakeContext Context, MakeVariables Makefile, RecipeSetting Setting, Location Location, TracedCommand? Caller)
{
    /// <summary>It runs to bring an included file into being, before any goal.</summary>
    public bool IsForInclude { get; init; }

    public string? Exported(string name) => Makefile.Exported(name, Setting);

    /// <summary>A file that is not there yet may come to hold any name but those of the tool's own settings.</summary>
    public bool Mentions(string file, string name) =>
        Context.Tree.Read(file) is { } bytes
            ? RawText.Decode(bytes).Contains(name)
            : !name.StartsWith("KCONFIG_", StringComparison.Ordinal) && name is not ("CONFIG_" or "srctree");
}
