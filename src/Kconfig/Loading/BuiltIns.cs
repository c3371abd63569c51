using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>The string symbols that older tools define themselves, each from the variable of the same name.</summary>
internal static class BuiltIns
{
    private const string KernelRelease = "UNAME_RELEASE";

    /// <summary>Null where the name is no built-in, or its variable is not set.</summary>
    public static string? ValueOf(string name, KconfigTree tree, Host host)
    {
        if (!NamesIn(tree).Contains(name))
            return null;
        return name == KernelRelease ? DollarNames.KernelRelease(host) : host.Variable(name);
    }

    /// <summary>
    /// Defines them once the tree is read. Returns their defaults, which come before any that the tree gives them.
    /// </summary>
    public static List<Property> Define(KconfigTree tree, Host host)
    {
        List<Property> defaults = [];
        var top = tree.Root.Location;
        foreach (string name in NamesIn(tree))
        {
            if (!tree.Dialect.WritesBuiltIns && tree.Table.Find(name) is null)
                continue;
            var symbol = tree.Table.Named(RawText.Encode(name));
            var node = new MenuNode(NodeKind.Config, symbol, null, top);
            if (!symbol.IsDefined)
                tree.BuiltInList.Add(symbol);
            symbol.FirstNode ??= node;
            symbol.Type = SymbolType.String;
            symbol.IsNeverWritten |= !tree.Dialect.WritesBuiltIns;
            if (ValueOf(name, tree, host) is { } value)
                defaults.Add(new Property(PropertyKind.Default, node, top, tree.Table.Constant(value), null));
        }
        return defaults;
    }

    private static string[] NamesIn(KconfigTree tree) =>
        tree.Dialect.BuiltInSymbols.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
