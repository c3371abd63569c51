using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Sources;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Code;

/// <summary>When a file or line is compiled.</summary>
public sealed class PlaceFacts
{
    internal PlaceFacts(string condition, IReadOnlyList<Symbol> symbols)
    {
        Condition = condition;
        Symbols = symbols;
    }

    /// <summary>In Kconfig's syntax. What is not understood stands in braces.</summary>
    public string Condition { get; }

    /// <summary>Those that the condition tests.</summary>
    public IReadOnlyList<Symbol> Symbols { get; }

    /// <summary>Null where that rests on more than Kconfig.</summary>
    public bool? IsCompiled { get; internal init; }

    /// <summary>Some Makefile names the file, rather than another file including it.</summary>
    public bool IsListed { get; internal init; }

    /// <summary>For a file that is listed: whether it gets an object of its own. Null where that is unknown.</summary>
    public bool? HasOwnObject { get; internal init; }
}

/// <summary>What the Makefiles and the preprocessor say about a configuration's code.</summary>
public sealed class CodeFacts(Workspace workspace, Configuration configuration)
{
    private readonly CodeMap code = new(new BuildMap(workspace));

    /// <summary>The files and folders that the symbol switches directly.</summary>
    public IReadOnlyList<string> BuiltBy(Symbol symbol) => code.Build.BuiltBy(symbol);

    /// <exception cref="KconfigException">There is no such file or line.</exception>
    public PlaceFacts Of(CodePlace place)
    {
        var condition = place.ConditionIn(code);
        var listed = code.Build.ConditionOf(place.Path);
        return new PlaceFacts(condition.ToString(), [.. condition.Symbols])
        {
            IsCompiled = condition.HoldsIn(configuration),
            IsListed = listed is not null,
            HasOwnObject = listed?.HoldsIn(configuration),
        };
    }
}
