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
        var top = host.OpenKconfig(options.Root) ?? throw new KconfigException("missing-file", $"there is no Kconfig file {options.Root}");
        string prefix = (dialect.PrefixFromVariable ? host.Variable("CONFIG_") : null) ?? dialect.Prefix;
        var tree = new KconfigTree(dialect, prefix, new MenuNode(NodeKind.Menu, null, null, new Location(top, 0)));
        var builder = new TreeBuilder(tree);
        new Parser(builder, host, diagnostics) { NamesProbes = options.NamesProbes, Cancellation = options.Cancellation }.ParseTree(top);
        var nodes = builder.Finish();
        new Linker(tree, nodes, diagnostics).Link();
        new Validator(tree, diagnostics).Check(nodes);
        tree.Loops = new LoopFinder(tree).Find();
        foreach (var loop in options.AllowLoops ? [] : tree.Loops)
            diagnostics.Add(LoopFinder.Describe(loop, dialect.LoopsAreErrors ? Severity.Error : Severity.Warning));
        diagnostics.ThrowIfErrors();
        return tree;
    }

    private static KconfigTree LoadNewestThatFits(Host host, LoadOptions options)
    {
        var attempts = new Attempts(host.Shell, options.Report);
        (KconfigException Failure, List<Diagnostic> Warnings)? best = null;
        foreach (var dialect in DialectCatalog.LinuxNames.Select(DialectCatalog.Named).DistinctBy(d => d.Features))
        {
            var warnings = attempts.Begin();
            try
            {
                var tree = Load(host with { Shell = host.Shell is null ? null : attempts }, options with { Report = warnings.Add }, dialect);
                // A dialect that skips what it does not know has not really accepted the tree.
                if (warnings.Exists(warning => warning.Id == OtherDialects.Id))
                    continue;
                attempts.Report(warnings);
                return tree;
            }
            catch (KconfigException failure)
            {
                if (best is null || failure.Diagnostics.Count < best.Value.Failure.Diagnostics.Count)
                    best = (failure, warnings);
                if (failure.Diagnostics.Concat(warnings).All(diagnostic => diagnostic.Id != OtherDialects.Id))
                    break;
            }
        }
        attempts.Report(best!.Value.Warnings);
        throw best.Value.Failure;
    }

    /// <summary>Keeps a second attempt from running the commands of the first again, or repeating its messages.</summary>
    private sealed class Attempts(IShell? shell, Action<Diagnostic>? report) : IShell
    {
        private readonly List<(string Command, byte[] Output)> log = [];
        private readonly HashSet<string> reported = [];
        private List<Diagnostic> pending = [];
        private int next;

        public List<Diagnostic> Begin()
        {
            next = 0;
            return pending = [];
        }

        public void Report(List<Diagnostic> warnings)
        {
            foreach (var warning in warnings.Where(warning => reported.Add(warning.ToString())))
                report?.Invoke(warning);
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
