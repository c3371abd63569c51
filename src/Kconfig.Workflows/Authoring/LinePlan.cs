using Kconfig.Analysis;
using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Sources;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>The smallest change to <c>.config</c> that has one line compiled.</summary>
public sealed class LinePlan
{
    private const int MostNamed = 8;

    private readonly Workspace workspace;
    private readonly Fix fix;

    private LinePlan(Workspace workspace, Fix fix)
    {
        this.workspace = workspace;
        this.fix = fix;
    }

    /// <summary>The line is compiled as things are.</summary>
    public bool ChangesNothing => fix is { Requested: [], Needed: [], Follows: [] };

    /// <summary>Such as "NET=y and WIFI=m".</summary>
    public string Changes => Listed(fix.Requested.Concat(fix.Needed).Select(each => each.Symbol.Assignment(each.To)));

    /// <summary>The options that would go off, which the user should agree to; null where there are none.</summary>
    public string? Losses => fix.Losses.Count == 0 ? null : Listed(fix.Losses.Select(loss => loss.Symbol.Name));

    public string ConfigPath => workspace.ConfigPath;

    /// <summary>Writes <c>.config</c>, and keeps the last one as <c>.config.old</c>.</summary>
    /// <exception cref="KconfigException">A file cannot be written.</exception>
    public void Write() => workspace.Write(fix.Result);

    internal static bool Applies(LoadedTree loaded, Document document, int line)
    {
        if (loaded.NameOf(document.Path).StartsWith("../", StringComparison.Ordinal))
            return false;
        return document.Kind == DocumentKind.Makefile
            ? Switches(loaded.Tree, document, line).Any()
            : document.Kind == DocumentKind.Code && Paths.IsCode(document.Path);
    }

    internal static LinePlan Make(Snapshot snapshot, Document document, int line, CancellationToken cancellation)
    {
        var loaded = snapshot.Loaded;
        if (!loaded.KnowsValues)
            throw Refusal($"no values are known: {loaded.WhyNoValues}");
        if (loaded.ErrorCount > 0 || snapshot.CopyOfValues() is not { } values)
            throw Refusal("the Kconfig files or .config have errors");
        // What is written must suit the files that the build will read.
        var bearing = snapshot.Documents.Values.Where(open =>
            open.Path == loaded.Reader.ConfigPath || open.Kind is DocumentKind.Kconfig or DocumentKind.Makefile);
        if (bearing.FirstOrDefault(open => !open.IsSaved()) is { } unsaved)
            throw Refusal($"save {loaded.NameOf(unsaved.Path)} first");

        var fixes = document.Kind == DocumentKind.Makefile
            ? ForMakefile(Switches(loaded.Tree, document, line).Distinct(), values, cancellation)
            : ForCode(loaded, document, line, values, cancellation);
        return fixes is [var best, ..]
            ? new LinePlan(loaded.Workspace, best)
            : throw Refusal("no configuration of this architecture compiles this line");
    }

    private static IReadOnlyList<Fix> ForCode(
        LoadedTree loaded, Document code, int line, Configuration values, CancellationToken cancellation)
    {
        string name = loaded.NameOf(code.Path);
        var outline = new Outline(name, code.AsSource(name).Text);
        var place = new CodePlace(name, line + 1) { Spot = new Spot(outline, line + 1, IsGapAfter: false) };
        var coverage = Coverer.Cover(loaded.Workspace!, values, [place], alternatives: 1, cancellation);
        return coverage.Coverings is [var only] ? only.Fixes : [];
    }

    private static IReadOnlyList<Fix> ForMakefile(
        IEnumerable<Symbol> switches, Configuration values, CancellationToken cancellation)
    {
        var requests = switches.Select(symbol => (symbol, values.TextOf(symbol) == "m" ? "m" : "y"));
        return Fixer.Solve(values, [.. requests], alternatives: 1, cancellation).Fixes;
    }

    // The symbols that a line such as `obj-$(CONFIG_X) += x.o` needs on.
    private static IEnumerable<Symbol> Switches(KconfigTree tree, Document makefile, int line) =>
        from mention in Mentions.InLine(makefile, line, tree)
        where makefile.Before(mention.Word.Start).EndsWith("-$(", StringComparison.Ordinal)
        let symbol = tree.Defined(mention.Name)
        where symbol is { IsLogical: true }
        select symbol;

    private static string Listed(IEnumerable<string> items) => RawText.Printable(Wording.List(items, most: MostNamed));

    private static KconfigException Refusal(string reason) => new("cover", reason);
}
