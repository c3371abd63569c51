using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>Brings the header, <c>auto.conf</c> and their companions up to date, where the <c>KCONFIG_*</c> variables say.</summary>
internal sealed class GeneratedFiles(Configuration configuration, Host host, DiskFileSystem disk)
{
    private const string UsualFolder = "include/config";

    private readonly Dialect dialect = configuration.Tree.Dialect;
    private long? newestInput;

    public string AutoConfPath => host.Variable("KCONFIG_AUTOCONFIG") ?? $"{UsualFolder}/auto.conf";

    /// <summary><paramref name="config"/> is the path of the <c>.config</c>, than which <c>make</c> wants these files newer.</summary>
    public void Write(string config)
    {
        var text = new GeneratedText(configuration, dialect.HonoursNegatives && host.Variable("KCONFIG_NEGATIVES") is not null);
        if (dialect.WritesAutoConf)
        {
            string dependencies = dialect.DependenciesFollowAutoConf && !IsDevice(AutoConfPath) ? AutoConfPath + ".cmd" : $"{UsualFolder}/auto.conf.cmd";
            if (!IsDevice(AutoConfPath))
            {
                Update(dependencies, text.Dependencies(AutoConfPath));
                TouchStamps(text);
            }
            if (dialect.WritesTristateConf)
                Update(host.Variable("KCONFIG_TRISTATE") ?? $"{UsualFolder}/tristate.conf", text.TristateConf());
            if (dialect.WritesRustcCfg)
                Update(host.Variable("KCONFIG_RUSTCCFG") ?? "include/generated/rustc_cfg", text.RustcCfg());
        }
        Update(host.Variable("KCONFIG_AUTOHEADER") ?? (dialect.WritesAutoConf ? "include/generated/autoconf.h" : "config.h"),
            text.CHeader(host.Variable("KCONFIG_AUTOHEADER_HEADER")));
        // Last, because it records which stamps are done: a run that is cut short is made good by the next.
        if (dialect.WritesAutoConf)
            Update(AutoConfPath, text.AutoConf());

        void Update(string path, ReadOnlyMemory<byte> bytes)
        {
            path = disk.Resolve(path);
            // An unchanged file keeps its time, unless make would then find it stale and configure again for ever.
            if (!SafeFile.Write(path, bytes.Span) && dialect.WritesAutoConf && FileStatus.Of(path).Modified < (newestInput ??= NewestInput(config)))
                SafeFile.Touch(path);
        }
    }

    private bool IsDevice(string path) => FileStatus.Of(disk.Resolve(path)).Kind == FileKind.Special;

    private long NewestInput(string config) =>
        configuration.Tree.Files.Select(file => disk.Exists(file.Name) ? file.Name : $"{host.Variable("srctree")}/{file.Name}")
            .Append(config).Max(path => FileStatus.Of(disk.Resolve(path)).Modified);

    // Each object file depends on the stamps of the symbols that it names, so only those whose value changed are touched.
    private void TouchStamps(GeneratedText text)
    {
        string prefix = configuration.Tree.Prefix;
        Dictionary<string, string> former = [];
        foreach (string line in RawText.Decode(disk.Read(AutoConfPath)).Split('\n'))
        {
            if (line is not ['#', ..] && line.StartsWith(prefix, StringComparison.Ordinal) && line.IndexOf('=') is var equals && equals > prefix.Length)
                former[line[prefix.Length..equals]] = line[(equals + 1)..];
        }
        List<string> changed = [.. text.AutoConfValues().Where(now => !former.Remove(now.Name, out string? was) || was != now.Value).Select(now => now.Name)];
        string folder = (dialect.HonoursNegatives ? host.Variable("KCONFIG_SPLITCONFIG") : null)
            ?? (dialect.StampsFollowAutoConf ? AutoConfPath[..(AutoConfPath.LastIndexOf('/') + 1)] : UsualFolder + "/");
        // A name comes from a file or a macro, and must not lead out of the folder.
        foreach (string name in changed.Concat(former.Keys).Where(name => !name.Contains('/') && name is not ("." or "..")))
            SafeFile.Touch(disk.Resolve(folder + (dialect.NestedStamps ? name.ToLowerInvariant().Replace("..", "").Replace('_', '/') + ".h" : name)));
    }
}
