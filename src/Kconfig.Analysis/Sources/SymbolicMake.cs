using Kconfig.Make;

namespace Kconfig.Analysis.Sources;

/// <summary>A word of a Makefile's value, which is there only under a condition.</summary>
internal readonly record struct Word(string Text, Condition When, Location Origin)
{
    /// <summary>Stands in a word for what could not be worked out, such as the output of a command.</summary>
    public const char Hole = '\u0001';

    public bool IsKnown => !Text.Contains(Hole);
}

/// <summary>A rule. Of its recipe, only the lines that run <c>$(MAKE) $(build)=FOLDER GOAL</c> are kept.</summary>
internal sealed record SymbolicRule(List<Word> Targets, List<Word> Prerequisites, List<(Word Folder, Word Goal)> SubMakes)
{
    /// <summary>What <c>$@</c> is taken to be.</summary>
    public const string OwnTarget = "<target>";
}

/// <summary>
/// Reads a Makefile for all configurations at once: every value is a list of words with their conditions, and both arms of a conditional
/// are taken. It runs no command.
/// </summary>
/// <param name="tree">Gives <c>CONFIG_</c> variables their meaning.</param>
/// <param name="files">The sources, from the top of the tree.</param>
/// <param name="conditions">Shared by all the Makefiles of a tree.</param>
/// <param name="given">Variables as if from the command line.</param>
/// <param name="parent">The Makefile whose exported variables this one sees.</param>
internal sealed partial class SymbolicMake(KconfigTree tree, DiskFileSystem files, Conditions conditions, Func<string, string?> given, SymbolicMake? parent)
{
    private const int MostAlternatives = 64, MostDepth = 40, MostSteps = 2_000_000, MostWords = 50_000;
    private static readonly string Hole = Word.Hole.ToString();

    private readonly Dictionary<string, Variable> variables = [];
    private readonly HashSet<string> exported = [];
    private readonly List<(string Name, List<Word> Value)> locals = [];
    private Condition active = Condition.Always;
    private Location here;
    private int depth, steps;

    public List<SymbolicRule> Rules { get; } = [];

    /// <summary>Something that might have added to any list could not be followed.</summary>
    public bool HasGaps { get; private set; }

    /// <summary>The start of the Makefile, once it is read.</summary>
    public Location? Origin { get; private set; }

    public List<Word> this[string name] => Value(name);

    public bool Defines(string name) => variables.ContainsKey(name);

    public bool Read(string path)
    {
        if (files.Read(path) is not { } bytes)
            return false;
        var file = new SourceFile(Paths.Normalize(path), bytes);
        Origin ??= new Location(file, 0);
        Execute(MakeParser.Parse(file), active);
        return true;
    }

    public List<Word> Expand(string text)
    {
        List<Word> words = [];
        if (!text.Contains('$'))
        {
            foreach (string word in MakeText.Words(text.Replace("\n", " \r ")))
                words.Add(Plain(word));
            return words;
        }
        if (++steps > MostSteps || depth > MostDepth)
            return [Plain(Hole)];
        depth++;
        // The pieces of the word being read, which no blank has ended yet.
        List<List<Word>> joined = [];
        foreach (var (piece, isReference) in MakeText.Pieces(text))
        {
            string[] parts = isReference ? [] : piece.Replace("\n", " \r ").Split(' ', '\t');
            if (isReference)
                joined.Add(Resolve(piece));
            for (int i = 0; i < parts.Length; i++)
            {
                if (i > 0)
                    EndWord(joined, words);
                if (parts[i].Length > 0)
                    joined.Add([Plain(parts[i])]);
            }
        }
        EndWord(joined, words);
        depth--;
        // A list that is assigned to itself twice over doubles each time.
        return words.Count > MostWords ? [Plain(Hole)] : words;
    }

    private Word Plain(string text) => new(text, Condition.Always, here);

    private void EndWord(List<List<Word>> joined, List<Word> words)
    {
        if (joined is [var only])
            words.AddRange(only);
        else if (joined.Count > 1)
            words.AddRange(Combine(joined, texts => string.Concat(texts)));
        joined.Clear();
    }

    /// <summary>Applies a function of whole texts to every combination that the conditions allow.</summary>
    private IEnumerable<Word> Combine(IEnumerable<List<Word>> arguments, Func<string[], string> apply) =>
        Combinations(arguments).SelectMany(combination => MakeText.Words(apply(combination.Texts)).Select(text => new Word(text, combination.When, here)));

    private List<(string[] Texts, Condition When)> Combinations(IEnumerable<List<Word>> arguments)
    {
        List<(string[] Texts, Condition When)> all = [([], Condition.Always)];
        foreach (var alternatives in arguments.Select(Alternatives))
        {
            var options = all.Count * alternatives.Count > MostAlternatives * 4 ? [(Hole, Condition.Always)] : alternatives;
            all = [.. all.SelectMany(some =>
                options.Select(option => (Texts: (string[])[.. some.Texts, option.Text], When: conditions.And(some.When, option.When))))
                .Where(combination => combination.When != Condition.Never)];
        }
        return all;
    }

    /// <summary>The whole texts that a list can be. Exactly one of them holds.</summary>
    private List<(string Text, Condition When)> Alternatives(List<Word> words)
    {
        List<(string Text, Condition When)> all = [("", Condition.Always)];
        foreach (var word in words)
        {
            all = [.. all.SelectMany(some => new[]
            {
                (Text: some.Text.Length == 0 ? word.Text : $"{some.Text} {word.Text}", When: conditions.And(some.When, word.When)),
                (some.Text, When: conditions.And(some.When, conditions.Not(word.When))),
            }).Where(option => option.When != Condition.Never)];
            if (all.Count > MostAlternatives)
                return [(Hole, Condition.Always)];
        }
        return all;
    }

    private Condition IsNotEmpty(List<Word> words, string what) =>
        conditions.Any(words.Select(word => word.Text == Hole ? conditions.And(word.When, Conditions.Unknown(what)) : word.When));

    private List<Word> Under(Condition condition, IEnumerable<Word> words, List<Word>? into = null)
    {
        into ??= [];
        foreach (var word in words)
        {
            if (conditions.And(condition, word.When) is var when && when != Condition.Never)
                into.Add(word with { When = when });
        }
        return into;
    }

    private void Execute(List<MakeStatement> statements, Condition condition)
    {
        var outer = active;
        foreach (var statement in condition == Condition.Never || depth++ > MostDepth ? [] : statements)
        {
            (active, here) = (condition, statement.Location);
            Execute(statement);
        }
        (active, depth) = (outer, depth - (condition == Condition.Never ? 0 : 1));
    }

    private void Execute(MakeStatement statement)
    {
        switch (statement)
        {
            case MakeAssignment assignment:
                foreach (var (name, when) in NamesOf(assignment.Name))
                    Assign(name, assignment, conditions.And(active, when));
                break;
            case MakeConditional conditional:
                var (test, outer) = (Test(conditional), active);
                Execute(conditional.Then, conditions.And(outer, conditional.IsNegated ? conditions.Not(test) : test));
                Execute(conditional.Else, conditions.And(outer, conditional.IsNegated ? test : conditions.Not(test)));
                break;
            case MakeExport export:
                exported.UnionWith(Expand(export.Names).Select(word => word.Text));
                break;
            case MakeInclude include:
                Include(include);
                break;
            case MakeRule rule:
                Rules.Add(new SymbolicRule(Under(active, Expand(rule.Targets)), Expand(rule.Prerequisites), [.. rule.Recipe.SelectMany(SubMakes)]));
                break;
            case MakeExpansion expansion:
                Expand(expansion.Text);
                break;
        }
    }

    private IEnumerable<(Word, Word)> SubMakes(string line) => line.Split("$(build)=") is [_, var call] && MakeText.Words(call) is [var folder, var goal]
        ? Expand(folder).SelectMany(where => Expand(goal).Select(what => (where, what))).Where(pair => pair.where.IsKnown && pair.what.IsKnown)
        : [];

    // `obj-$(call as-option,…)` is most likely obj-y or nothing.
    private IEnumerable<(string Name, Condition When)> NamesOf(string name)
    {
        int dollar = name.IndexOf('$');
        if (dollar < 0)
            return [(name, Condition.Always)];
        // Nearly every line of a Kbuild file has this one form, which needs none of the machinery.
        if (name.AsSpan(dollar) is ['$', '(', .. var inner, ')'] && inner.StartsWith("CONFIG_") && inner.ToString() is var variable
            && tree.Find(variable) is { IsLogical: true } symbol && given(variable) is null && !Defines(variable))
        {
            string stem = name[..dollar];
            return [(stem + "y", conditions.Is(symbol, Condition.Y)),
                (stem + "m", conditions.Is(symbol, Condition.M)), (stem, conditions.Is(symbol, Condition.N))];
        }
        return Alternatives(Expand(name))
            .Select(option => option.Text.Contains(Word.Hole)
                ? (option.Text.Replace(Word.Hole, 'y'), conditions.And(option.When, Conditions.Unknown(name)))
                : option);
    }

    private Condition Test(MakeConditional test)
    {
        if (test.Right is null)
            return conditions.Any(Alternatives(Expand(test.Left))
                .Select(name => conditions.And(name.When, IsNotEmpty(name.Text.Contains(Word.Hole) ? [Plain(Hole)] : Value(name.Text), test.Left))));
        var (left, right) = (Expand(test.Left), Expand(test.Right));
        string what = $"{test.Left} = {test.Right}";
        if (left.Count == 0 || right.Count == 0)
            return conditions.Not(IsNotEmpty([.. left, .. right], $"{test.Left}{test.Right}"));
        return conditions.Any(Combinations([left, right]).Select(pair =>
            conditions.And(pair.When, pair.Texts.Any(text => text.Contains(Word.Hole))
                ? Conditions.Unknown(what) : pair.Texts[0] == pair.Texts[1] ? Condition.Always : Condition.Never)));
    }

    private void Include(MakeInclude include)
    {
        var outer = active;
        foreach (var word in Expand(include.Text))
        {
            string path = Paths.Normalize(word.Text);
            active = conditions.And(outer, word.When);
            HasGaps |= !word.IsKnown;
            // The generated configuration is what is being left open, and the build system's own helpers only run commands.
            if (word.IsKnown && active != Condition.Never && !path.StartsWith("include/config", StringComparison.Ordinal)
                && !path.StartsWith("scripts/", StringComparison.Ordinal))
                Read(path);
        }
        active = outer;
    }

    private void Assign(string name, MakeAssignment assignment, Condition when)
    {
        if (when == Condition.Never)
            return;
        if (assignment.IsExported)
            exported.Add(name);
        var old = variables.GetValueOrDefault(name);
        bool appends = assignment.Operator == "+=", isSimple = assignment.Operator == ":=" || (appends && old?.IsSimple == true);
        if (assignment.Operator == "?=")
            when = conditions.And(when, conditions.Not(IsNotEmpty(Value(name), name)));
        // Compiler flags are long, and hardly ever decide what is built.
        bool opaque = assignment.Operator == "!=" || name.Contains("flags", StringComparison.OrdinalIgnoreCase);
        var chunk = new Chunk(when, assignment.Text, opaque ? [Plain(Hole)] : isSimple ? Expand(assignment.Text) : null, here);
        List<Chunk> kept = old?.Chunks ?? (Inherited(name) is [_, ..] inherited ? [new Chunk(Condition.Always, "", inherited, here)] : []);
        if (!appends || opaque)
            kept = [.. kept.Select(former => former with { When = conditions.And(former.When, conditions.Not(when)) })
                .Where(former => former.When != Condition.Never)];
        kept.Add(chunk);
        if (kept != old?.Chunks)
            variables[name] = new Variable(kept, appends && old is not null ? old.IsSimple : isSimple);
    }

    private List<Word> Value(string name)
    {
        if (locals.FindLastIndex(local => local.Name == name) is >= 0 and var index)
            return locals[index].Value;
        if (given(name) is { } text)
            return Expand(text);
        if (!variables.TryGetValue(name, out var variable))
            return Inherited(name);
        var outer = here;
        List<Word> words = [];
        foreach (var chunk in variable.Chunks.ToArray())
        {
            here = chunk.Origin;
            Under(chunk.When, chunk.Words ?? Expand(chunk.Text), words);
        }
        here = outer;
        return words;
    }

    private List<Word> Inherited(string name)
    {
        for (var outer = parent; outer is not null; outer = outer.Parent)
        {
            if (outer.exported.Contains(name))
                return outer.Value(name);
        }
        if (!name.StartsWith("CONFIG_", StringComparison.Ordinal))
            return [];
        if (tree.Find(name) is not { } symbol)
            return [new Word("y", conditions.Absent(name["CONFIG_".Length..]), here)];
        if (symbol.IsLogical)
            return Under(Condition.Always, [new Word("y", conditions.Is(symbol, Condition.Y), here), new Word("m", conditions.Is(symbol, Condition.M), here)]);
        List<string> texts = [.. symbol.Defaults.Select(line => line.Value is Symbol { IsDefined: false } constant ? constant.Name : Hole).Distinct()];
        if (symbol.HasPrompt || texts.Count > MostAlternatives / 2 || texts.Contains(Hole) || !symbol.Ranges.IsEmpty)
            return [new Word(Hole, conditions.Is(symbol, Condition.Y), here)];
        string quote = symbol.Type == SymbolType.String && tree.Dialect.QuotesAutoConf ? "\"" : "";
        return [.. texts.SelectMany(text => MakeText.Words(quote + text + quote)
            .Select(part => new Word(part, conditions.And(conditions.Is(symbol, Condition.Y), conditions.HasText(symbol, text)), here)))];
    }

    private SymbolicMake? Parent => parent;

    private List<Word> Guarded(Condition condition, Func<List<Word>> expand)
    {
        var outer = active;
        active = conditions.And(outer, condition);
        var words = condition == Condition.Never ? [] : Under(condition, expand());
        active = outer;
        return words;
    }

    private List<Word> With(List<(string, List<Word>)> bindings, Func<List<Word>> expand)
    {
        locals.AddRange(bindings);
        var words = expand();
        locals.RemoveRange(locals.Count - bindings.Count, bindings.Count);
        return words;
    }

    /// <summary>What one assignment added. <c>Words</c> is null while the text waits to be expanded at each use.</summary>
    private sealed record Chunk(Condition When, string Text, List<Word>? Words, Location Origin);

    private sealed record Variable(List<Chunk> Chunks, bool IsSimple);
}
