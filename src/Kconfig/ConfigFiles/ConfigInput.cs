using Kconfig.Evaluation;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>A configuration to read.</summary>
/// <param name="File">Its text.</param>
/// <param name="AsMeant">
/// Read lines as people type them. Otherwise the result is the project's own tool's, and such lines only warn.
/// </param>
internal sealed record ConfigInput(SourceFile File, bool AsMeant = false)
{
    /// <summary>Stands as the place of the values that come from no file.</summary>
    public static SourceFile StepBefore { get; } = new("(the step before)", [(byte)'\n']);

    /// <summary>Opens what an <c>#include</c> line names, in the projects whose defconfigs have them.</summary>
    public Func<string, SourceFile?>? Include { get; init; }

    /// <summary>The result of an earlier step, whose values take the place of a file's lines.</summary>
    public Configuration? Carried { get; private init; }

    public static ConfigInput Carrying(Configuration configuration) => new(StepBefore) { Carried = configuration };
}
