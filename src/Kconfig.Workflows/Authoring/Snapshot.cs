using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Configuring;

namespace Kconfig.Workflows.Authoring;

/// <summary>The open files at one moment, with the tree and the values that they give.</summary>
internal sealed class Snapshot
{
    // A configuration works its values out on demand, so one thread at a time may read it.
    private readonly Lock gate;
    private readonly Document? openConfig;
    private readonly Configuration? current;
    private (Document Document, Configuration? Values)? lastRead;

    public Snapshot(LoadedTree loaded, IReadOnlyDictionary<string, Document> documents, Snapshot? previous)
    {
        Loaded = loaded;
        Documents = documents;
        openConfig = loaded.Reader.ConfigPath is { } path ? documents.GetValueOrDefault(path) : null;
        bool isAsBefore = previous?.Loaded == loaded && previous.openConfig == openConfig;
        gate = isAsBefore ? previous!.gate : new Lock();
        current = isAsBefore ? previous!.current : TryRead(openConfig);
    }

    public LoadedTree Loaded { get; }

    public IReadOnlyDictionary<string, Document> Documents { get; }

    /// <summary>The editor's text, or else the saved one.</summary>
    public Document? TextOf(string path, DocumentKind kind) =>
        Documents.GetValueOrDefault(path) ?? Document.Read(path, kind);

    /// <summary>
    /// Looks at the values that apply in a file: its own where it holds values, and else those of <c>.config</c>. They
    /// are null where they are not known.
    /// </summary>
    public T WithValues<T>(Document document, Func<Configuration?, T> look)
    {
        lock (gate)
        {
            if (!document.HoldsValues || document == openConfig)
                return look(current);
            if (lastRead?.Document != document)
                lastRead = (document, TryRead(document));
            return look(lastRead.Value.Values);
        }
    }

    /// <summary>The values of <c>.config</c>, for the caller to keep.</summary>
    public Configuration? CopyOfValues()
    {
        lock (gate)
            return current?.Clone();
    }

    /// <summary>Reads a file of values as the project's own tool would; a fragment, on top of <c>.config</c>.</summary>
    /// <exception cref="KconfigException">It includes a file that cannot be read.</exception>
    public ConfSession Read(Workspace workspace, Document document)
    {
        var input = workspace.Project.Input(document.AsSource(Loaded.NameOf(document.Path)), asMeant: false);
        var basis = document.Kind == DocumentKind.Fragment && !IsDotConfig(document) ? CopyOfValues() : null;
        if (basis is not null)
            return workspace.Run([Step.Reading(ConfMode.OldDefconfig, ConfigInput.Carrying(basis), input)]);
        // A step with variables of its own would load the saved tree.
        var step = document.Kind == DocumentKind.Defconfig
            ? workspace.Project.DefconfigFile(input) with { Variables = null }
            : Step.Reading(ConfMode.OldDefconfig, input);
        return workspace.Run([step]);
    }

    private bool IsDotConfig(Document document) => document.Path == Loaded.Reader.ConfigPath;

    private Configuration? TryRead(Document? document)
    {
        if (!Loaded.KnowsValues)
            return null;
        try
        {
            var workspace = Loaded.Workspace;
            return document is null ? CurrentConfig.Read(workspace) : Read(workspace, document).Configuration;
        }
        catch (KconfigException)
        {
            // The file's own problems say why.
            return null;
        }
    }
}
