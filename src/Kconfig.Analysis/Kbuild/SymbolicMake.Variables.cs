using Kconfig.Analysis.Presence;
using Kconfig.Make;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Kbuild;

// Assignments, and the values of variables.
internal sealed partial class SymbolicMake
{
    private const int MostDefaults = WordLogic.MostAlternatives / 2;

    private readonly Dictionary<string, Variable> variables = [];
    private readonly HashSet<string> exported = [];
    private readonly List<Local> locals = [];

    private SymbolicMake? Parent => parent;

    public bool Defines(string name) => variables.ContainsKey(name);

    public List<Word> Value(string name)
    {
        int index = locals.FindLastIndex(local => local.Name == name);
        if (index >= 0)
            return locals[index].Value;
        if (given(name) is { } text)
            return Expand(text);
        if (!variables.TryGetValue(name, out var variable))
            return Inherited(name);
        var outer = here;
        List<Word> words = [];
        // A copy, since an $(eval) on the way may append to this very variable.
        foreach (var chunk in variable.Chunks.ToArray())
        {
            here = chunk.Origin;
            conditions.Under(chunk.When, chunk.Words ?? Expand(chunk.Text), into: words);
        }
        here = outer;
        return words;
    }

    // The value of a name that was itself expanded, and so may be unknown.
    private List<Word> Lookup(string name) => Word.HasHole(name) ? Unknown() : Value(name);

    private void Assign(string name, MakeAssignment assignment, Condition when)
    {
        if (when == Condition.Never)
            return;
        if (assignment.IsExported)
            exported.Add(name);
        var old = variables.GetValueOrDefault(name);
        bool appends = assignment.Operator == "+=";
        bool isSimple = assignment.Operator == ":=" || (appends && old?.IsSimple == true);
        if (assignment.Operator == "?=")
            when = conditions.And(when, conditions.Not(IsDefined(name, old)));
        // `!=` runs a command. Compiler flags are long, and hardly ever decide what is built.
        bool isOpaque = assignment.Operator == "!=" || name.Contains("flags", StringComparison.OrdinalIgnoreCase);
        List<Word>? words = null;
        if (isOpaque)
            words = Unknown();
        else if (isSimple)
            words = Expand(assignment.Text);
        var chunk = new Chunk(when, assignment.Text, words, here);

        var chunks = old?.Chunks ?? InheritedChunks(name);
        if (!appends || isOpaque)
            chunks = Unless(when, chunks);
        chunks.Add(chunk);
        if (chunks != old?.Chunks)
            variables[name] = new Variable(chunks, isSimple);
    }

    // An assignment defines a variable even if it leaves it empty.
    private Condition IsDefined(string name, Variable? variable)
    {
        var ownChunks = variable?.Chunks.Where(chunk => !chunk.IsInherited) ?? [];
        var isAssigned = conditions.Any(ownChunks.Select(chunk => chunk.When));
        var hasValue = conditions.IsNotEmpty(Value(name), name);
        return conditions.Or(isAssigned, hasValue);
    }

    // What is left of the chunks after an assignment that replaces them under a condition.
    private List<Chunk> Unless(Condition replaced, List<Chunk> chunks)
    {
        List<Chunk> left = [];
        foreach (var chunk in chunks)
        {
            var when = conditions.And(chunk.When, conditions.Not(replaced));
            if (when != Condition.Never)
                left.Add(chunk with { When = when });
        }
        return left;
    }

    private List<Chunk> InheritedChunks(string name)
    {
        var words = Inherited(name);
        return words.Count > 0 ? [new Chunk(Condition.Always, "", words, here, IsInherited: true)] : [];
    }

    private List<Word> Inherited(string name)
    {
        for (var outer = parent; outer is not null; outer = outer.Parent)
        {
            if (outer.exported.Contains(name))
                return outer.Value(name);
        }
        return name.StartsWith(BuildMap.Prefix, StringComparison.Ordinal) ? FromAutoConf(name) : [];
    }

    private List<Word> FromAutoConf(string name)
    {
        if (tree.Find(name) is not { } symbol)
            return [new Word("y", conditions.Absent(name[BuildMap.Prefix.Length..]), here)];
        var isSet = conditions.Is(symbol, Condition.Y);
        if (symbol.IsLogical)
        {
            var yes = new Word("y", isSet, here);
            var module = new Word("m", conditions.Is(symbol, Condition.M), here);
            // This drops the m of a bool.
            return conditions.Under(Condition.Always, [yes, module]);
        }
        if (PossibleTexts(symbol) is not { } texts)
            return [new Word(Word.Hole, isSet, here)];
        string quote = symbol.Type == SymbolType.String && tree.Dialect.QuotesAutoConf ? "\"" : "";
        var words =
            from text in texts
            from part in MakeText.Words(quote + text + quote)
            select new Word(part, conditions.And(isSet, conditions.HasText(symbol, text)), here);
        return [.. words];
    }

    // A string or number is known only where it must be one of a few constant defaults. Null otherwise.
    private static List<string>? PossibleTexts(Symbol symbol)
    {
        static string TextOf(Property line) =>
            line.Value is Symbol { IsDefined: false } constant ? constant.Name : Word.Hole;

        if (symbol.HasPrompt || !symbol.Ranges.IsEmpty)
            return null;
        List<string> texts = [.. symbol.Defaults.Select(TextOf).Distinct()];
        return texts.Count > MostDefaults || texts.Contains(Word.Hole) ? null : texts;
    }

    private List<Word> With(List<Local> bindings, Func<List<Word>> expand)
    {
        locals.AddRange(bindings);
        var words = expand();
        locals.RemoveRange(locals.Count - bindings.Count, bindings.Count);
        return words;
    }

    /// <summary>
    /// What one assignment added. <c>Words</c> is null while the text waits to be expanded at each use.
    /// </summary>
    private sealed record Chunk(
        Condition When, string Text, List<Word>? Words, Location Origin, bool IsInherited = false);

    private sealed record Variable(List<Chunk> Chunks, bool IsSimple);

    /// <summary>The variable of a <c>$(foreach)</c>, or a parameter of a <c>$(call)</c>.</summary>
    private readonly record struct Local(string Name, List<Word> Value);
}
