using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>The one way in which a whole configuration reaches the disk, under whatever name.</summary>
/// <param name="host">Has the variables that give the header, or ask for writing in place.</param>
/// <param name="replacesLink">Replace a file that is a link, as the C tools do, rather than what it leads to.</param>
internal sealed class DotConfigFile(Host host, bool replacesLink)
{
    public ReadOnlyMemory<byte> Render(Configuration configuration)
    {
        var banners = new Banners(configuration, WritingTime.OfConfig(host, configuration.Tree.Dialect));
        return ConfigWriter.Under(banners.OfConfig(host.Variable("KCONFIG_CONFIG_HEADER")), configuration);
    }

    /// <summary>Returns false where the project's own tool would say that there was no change.</summary>
    /// <exception cref="KconfigException">The file cannot be written.</exception>
    public bool Write(Configuration configuration, string path)
    {
        var dialect = configuration.Tree.Dialect;
        var bytes = Render(configuration).Span;
        if (host.Variable("KCONFIG_OVERWRITECONFIG") is [_, ..])
        {
            SafeFile.Write(path, bytes, WriteOptions.InPlace);
            return true;
        }

        var options = WriteOptions.Backup | WriteOptions.Flush;
        if (dialect.BacksUpUnchanged)
            options |= WriteOptions.BackupUnchanged;
        if (replacesLink && dialect.WritesBanner)
            options |= WriteOptions.ReplaceLink;
        return SafeFile.Write(path, bytes, options) || dialect.BacksUpUnchanged;
    }
}
