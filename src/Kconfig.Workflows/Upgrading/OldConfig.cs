using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Workflows.Upgrading;

/// <summary>
/// The user's file, as the old tree reads it. Its lines count for more than their evaluation, since the file may have
/// been made with other compilers than this machine has.
/// </summary>
internal sealed class OldConfig
{
    private readonly Dictionary<string, Request> lineOf = [];

    public OldConfig(ConfSession session)
    {
        Configuration = session.Configuration;
        List<Request> readable = [.. session.Requests.Where(request => request.Fault is null)];
        foreach (var request in readable)
            lineOf[request.Name] = request;
        Lines = readable.FindAll(request => ReferenceEquals(lineOf[request.Name], request));
    }

    public Configuration Configuration { get; }

    public KconfigTree Tree => Configuration.Tree;

    /// <summary>The last line for each name, in the file's order.</summary>
    public IReadOnlyList<Request> Lines { get; }

    public static bool IsOn(Symbol? symbol, string? value) =>
        value is not (null or "") && (value != "n" || symbol is { IsLogical: false });

    public bool HasLine(string name) => lineOf.ContainsKey(name);

    /// <summary>Null where a complete <c>.config</c> would have no line for it.</summary>
    public string? ValueOf(Symbol symbol)
    {
        if (lineOf.TryGetValue(symbol.Name, out var line))
            return line.Value;
        return Configuration.IsWritten(symbol) ? Configuration.TextOf(symbol) : null;
    }

    /// <summary>The value was the user's to choose.</summary>
    public bool IsChosen(Symbol symbol) =>
        Configuration.VisibilityOf(symbol) != Tristate.N || (symbol.HasPrompt && !Holds(symbol));

    /// <summary>The old tree honours its line, if it has one.</summary>
    public bool Holds(Symbol symbol) =>
        !lineOf.TryGetValue(symbol.Name, out var line) || DroppedValues.Holds(Configuration, symbol, line.Value);
}
