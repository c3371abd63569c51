using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>Turns Kconfig files into a <see cref="KconfigTree"/>.</summary>
public static class TreeLoader
{
    /// <exception cref="KconfigException">The tree has errors; all of them are listed.</exception>
    public static KconfigTree Load(Host host, LoadOptions? options = null)
    {
        options ??= new LoadOptions();
        return options.Dialect is { } dialect ? Load(host, options, dialect) : LoadNewestThatFits(host, options);
    }

    private static KconfigTree Load(Host host, LoadOptions options, Dialect dialect)
    {
        var diagnostics = new DiagnosticBag(options.Report);
        options.Cancellation.ThrowIfCancellationRequested();
        var top = host.OpenKconfig(options.Root) ?? throw MissingRoot(host, options.Root);
        var root = new MenuNode(NodeKind.Menu, null, null, new Location(top, 0));
        var tree = new KconfigTree(dialect, PrefixOf(dialect, host), root, host);
        var builder = new TreeBuilder(tree);
        var parser = new Parser(builder, host, diagnostics)
        {
            NamesProbes = options.NamesProbes,
            Cancellation = options.Cancellation,
        };
        parser.ParseTree(top);
        var nodes = builder.Finish();
        var builtInDefaults = BuiltIns.Define(tree, host);
        new Linker(tree, nodes, diagnostics).Link(builtInDefaults);
        new Validator(tree, diagnostics).Check(nodes);
        tree.Loops = new LoopFinder(tree).Find();
        if (!options.AllowLoops)
            ReportLoops(tree, diagnostics);
        options.Built?.Invoke(tree);
        diagnostics.ThrowIfErrors();
        return tree;
    }

    private static KconfigException MissingRoot(Host host, string root) =>
        new KconfigException("missing-file", $"there is no Kconfig file {root}{host.WhyMissing(root)}")
            .Announced($"can't find file {root}");

    private static string PrefixOf(Dialect dialect, Host host) =>
        dialect.PrefixFromVariable && host.Variable("CONFIG_") is { } prefix ? prefix : dialect.Prefix;

    private static void ReportLoops(KconfigTree tree, DiagnosticBag diagnostics)
    {
        var severity = tree.Dialect.LoopsAreErrors ? Severity.Error : Severity.Warning;
        foreach (var loop in tree.Loops)
            diagnostics.Add(LoopFinder.Describe(loop, severity, tree.Dialect));
    }

    private static KconfigTree LoadNewestThatFits(Host host, LoadOptions options)
    {
        var attempts = new Attempts(host.Shell, options.Report);
        var replayingHost = host with { Shell = host.Shell is null ? null : attempts };
        var dialects = DialectCatalog.Guesses.DistinctBy(dialect => dialect.Features);
        FailedAttempt? best = null;
        foreach (var dialect in dialects)
        {
            var warnings = attempts.Begin();
            try
            {
                var tree = Load(replayingHost, options with { Report = warnings.Add }, dialect);
                // A dialect that skips what it does not know has not really accepted the tree.
                if (warnings.Exists(BlamesDialect))
                    continue;
                attempts.Report(warnings);
                return tree;
            }
            catch (KconfigException failure)
            {
                if (best is null || failure.Diagnostics.Count < best.Failure.Diagnostics.Count)
                    best = new FailedAttempt(failure, warnings);
                bool anotherMayFit = failure.Diagnostics.Concat(warnings).Any(BlamesDialect);
                if (!anotherMayFit)
                    break;
            }
        }
        attempts.Report(best!.Warnings);
        throw best.Failure;
    }

    private static bool BlamesDialect(Diagnostic diagnostic) => diagnostic.Id == OtherDialects.Id;

    private sealed record FailedAttempt(KconfigException Failure, List<Diagnostic> Warnings);

    /// <summary>
    /// Keeps a second attempt from running the commands of the first again, or repeating its messages.
    /// </summary>
    private sealed class Attempts(IShell? shell, Action<Diagnostic>? report) : IShell
    {
        private readonly List<(string Command, byte[] Output)> log = [];
        private readonly HashSet<string> reported = [];
        private List<Diagnostic> pending = [];
        private int next;

        public List<Diagnostic> Begin()
        {
            next = 0;
            pending = [];
            return pending;
        }

        public void Report(List<Diagnostic> warnings)
        {
            foreach (var warning in warnings)
            {
                if (reported.Add(warning.ToString()))
                    report?.Invoke(warning);
            }
        }

        public byte[] Run(string command)
        {
            if (next == log.Count || log[next].Command != command)
            {
                // The command may print too, and messages keep their order.
                Report(pending);
                log.Insert(next, (command, shell!.Run(command)));
            }
            return log[next++].Output;
        }
    }
}
