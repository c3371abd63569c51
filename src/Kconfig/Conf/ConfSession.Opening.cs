using Kconfig.ConfigFiles;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Conf;

// Which files a run reads.
internal sealed partial class ConfSession
{
    /// <summary>The present <c>.config</c>, or what the tree says to start from when there is none.</summary>
    public ConfigInput? OpenCurrent()
    {
        if (InputPath is not null)
            return host.Open(InputPath) is { } named ? new ConfigInput(named) : null;
        if (host.Open(ConfigPath) is { } file)
            return new ConfigInput(file, AsMeant: !Exact);
        if (OpenFirst(DefconfigList()) is not { } fallback)
            return null;
        Say($"using defaults found in {fallback.Name}");
        return new ConfigInput(fallback);
    }

    /// <summary>Opens the file of <c>--defconfig</c>; null asks for the dialect's own default.</summary>
    public ConfigInput OpenDefconfig(string? path)
    {
        path ??= Expand(dialect.DefaultDefconfig ?? "");
        if (host.Open(path) is { } file)
            return new ConfigInput(file);
        throw new KconfigException("missing-file", $"there is no configuration {path}{host.WhyMissing(path)}")
            .Announced($"***\n*** Can't find default configuration \"{path}\"!\n***");
    }

    private ConfigInput[] OpenSeed()
    {
        string? name = host.Variable("KCONFIG_ALLCONFIG");
        if (!dialect.ReadsSeed || (name is null && (dialect.SeedNeedsVariable || UsesPlainGenerator)))
            return [];
        string[] names = name is null or "" or "1" ? [UsualSeed(), "all.config"] : [name];
        if (OpenFirst(names) is { } file)
            return [new ConfigInput(file, AsMeant: !Exact)];
        if (name is null)
            return [];
        string message = $"KCONFIG_ALLCONFIG is set, but there is no {Wording.List(names, "or")}";
        string conf = names.Length == 1
            ? $"*** Can't read seed configuration \"{name}\"!"
            : $"*** KCONFIG_ALLCONFIG set, but no \"{names[0]}\" or \"all.config\" file found";
        throw new KconfigException("missing-file", message).Announced(conf);
    }

    private string UsualSeed() => mode switch
    {
        ConfMode.AllNoConfig => "allno.config",
        ConfMode.AllYesConfig => "allyes.config",
        ConfMode.AllModConfig => "allmod.config",
        ConfMode.AllDefConfig => "alldef.config",
        _ => "allrandom.config",
    };

    private string[] DefconfigList()
    {
        if (tree.DefconfigList is { } list)
        {
            var active = list.Defaults.Where(line => Configuration.Evaluate(line.Condition) != Tristate.N);
            var paths = active.Select(line => line.Value).OfType<Symbol>();
            return [.. paths.Select(path => Expand(Configuration.TextOf(path)))];
        }
        if (dialect.FallbackConfigs.Length > 0)
            return [.. dialect.FallbackConfigs.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Expand)];
        string? names = dialect.Has(Feature.BareModules) ? host.Variable("KCONFIG_DEFCONFIG_LIST") : null;
        return names?.Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries) ?? [];
    }

    private SourceFile? OpenFirst(IEnumerable<string> paths) =>
        paths.Select(host.Open).FirstOrDefault(found => found is not null);

    private string Expand(string path) => dialect.Has(Feature.Macros)
        ? DollarNames.Replace(path, braces: false, host.Variable)
        : EarlyValues.Expand(path, tree, host);
}
