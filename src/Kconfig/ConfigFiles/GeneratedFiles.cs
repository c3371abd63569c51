using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>
/// Brings the header, <c>auto.conf</c> and their companions up to date, where the <c>KCONFIG_*</c> variables say.
/// </summary>
internal sealed class GeneratedFiles(Configuration configuration, Host host, DiskFileSystem disk)
{
    private const string UsualFolder = "include/config";

    private readonly Dialect dialect = configuration.Tree.Dialect;
    private long? newestInput;

    public string AutoConfPath => host.Variable("KCONFIG_AUTOCONFIG") ?? $"{UsualFolder}/auto.conf";

    private string HeaderPath => host.Variable("KCONFIG_AUTOHEADER") ?? dialect.HeaderFile;

    private string DependenciesPath => dialect.DependencyFile
        ?? (dialect.DependenciesFollowAutoConf ? AutoConfPath + ".cmd" : $"{UsualFolder}/auto.conf.cmd");

    private string TristatePath => host.Variable("KCONFIG_TRISTATE") ?? $"{UsualFolder}/tristate.conf";

    private string RustcCfgPath => host.Variable("KCONFIG_RUSTCCFG") ?? "include/generated/rustc_cfg";

    /// <summary>
    /// <paramref name="config"/> is the path of the <c>.config</c>, than which <c>make</c> wants these files newer.
    /// </summary>
    public void Write(string config)
    {
        if (dialect.HeaderFile.Length == 0)
            return;
        if (dialect.HeaderFollowsConfig)
        {
            WriteMenuHeader(config);
            return;
        }
        bool negatives = dialect.HonoursNegatives && host.Variable("KCONFIG_NEGATIVES") is not null;
        var text = new GeneratedText(configuration, negatives, WritingTime.OfGenerated(host, dialect));
        if (dialect.WritesAutoConf)
            WriteCompanions(text, config);
        Update(HeaderPath, text.CHeader(host.Variable("KCONFIG_AUTOHEADER_HEADER")), config);
        // Last, because it records which stamps are done: a run that is cut short is made good by the next.
        if (dialect.WritesAutoConf)
            Update(AutoConfPath, text.AutoConf(), config);
    }

    private void WriteMenuHeader(string config)
    {
        if (DependenciesPath.Length > 0)
            Update(DependenciesPath, new GeneratedText(configuration).Dependencies(AutoConfPath), config);
        Update(dialect.HeaderFile, new MenuHeader(configuration).Render(WritingTime.OfConfig(host, dialect)), config);
    }

    private void WriteCompanions(GeneratedText text, string config)
    {
        if (!IsDevice(AutoConfPath))
        {
            if (DependenciesPath.Length > 0)
                Update(DependenciesPath, text.Dependencies(AutoConfPath), config);
            TouchStamps(text);
        }
        if (dialect.WritesTristateConf)
            Update(TristatePath, text.TristateConf(), config);
        if (dialect.WritesRustcCfg)
            Update(RustcCfgPath, text.RustcCfg(), config);
    }

    private void Update(string path, ReadOnlyMemory<byte> bytes, string config)
    {
        path = disk.Resolve(path);
        bool changed = SafeFile.Write(path, bytes.Span);
        bool isMadeByMake = dialect.WritesAutoConf || dialect.HeaderFollowsConfig;
        if (changed || !isMadeByMake)
            return;
        // An unchanged file keeps its time, unless make would then find it stale and configure again for ever.
        long modified = FileStatus.Of(path).Modified;
        newestInput ??= NewestInput(config);
        if (modified < newestInput)
            SafeFile.Touch(path);
    }

    private bool IsDevice(string path) => FileStatus.Of(disk.Resolve(path)).Kind == FileKind.Special;

    private long NewestInput(string config)
    {
        var inputs = configuration.Tree.Files.Select(file => SourcePath(file.Name)).Append(config);
        return inputs.Max(path => FileStatus.Of(disk.Resolve(path)).Modified);
    }

    private string SourcePath(string name) => disk.Exists(name) ? name : $"{host.Variable("srctree")}/{name}";

    // Each object file depends on the stamps of the symbols that it names, so only those that changed are touched.
    private void TouchStamps(GeneratedText text)
    {
        var changed = ChangedNames(text).Except(dialect.BuiltInSymbols.Split(' '));
        string folder = StampFolder();
        foreach (string name in changed)
        {
            // A name comes from a file or a macro, and must not lead out of the folder.
            if (!name.Contains('/') && name is not ("." or ".."))
                SafeFile.Touch(disk.Resolve(folder + StampName(name)));
        }
    }

    private List<string> ChangedNames(GeneratedText text)
    {
        var former = FormerValues();
        List<string> changed = [];
        foreach (var (name, value) in text.AutoConfValues())
        {
            former.Remove(name, out string? formerValue);
            if (formerValue != value)
                changed.Add(name);
        }
        // What is left had a value, and now has none.
        changed.AddRange(former.Keys);
        return changed;
    }

    private Dictionary<string, string> FormerValues()
    {
        string prefix = configuration.Tree.Prefix;
        Dictionary<string, string> values = [];
        foreach (string line in RawText.Decode(disk.Read(AutoConfPath)).Split('\n'))
        {
            if (line is ['#', ..] || !line.StartsWith(prefix, StringComparison.Ordinal))
                continue;
            int equals = line.IndexOf('=');
            if (equals > prefix.Length)
                values[line[prefix.Length..equals]] = line[(equals + 1)..];
        }
        return values;
    }

    private string StampFolder()
    {
        if (dialect.HonoursNegatives && host.Variable("KCONFIG_SPLITCONFIG") is { } folder)
            return folder;
        return dialect.StampsFollowAutoConf ? AutoConfPath[..(AutoConfPath.LastIndexOf('/') + 1)] : UsualFolder + "/";
    }

    private string StampName(string name)
    {
        if (!dialect.NestedStamps)
            return name;
        return name.ToLowerInvariant().Replace("..", "").Replace('_', '/') + ".h";
    }
}
