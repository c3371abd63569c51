using Kconfig.Dialects;

namespace Kconfig.Projects;

/// <summary>The dialect of a project, and how it was chosen.</summary>
/// <param name="Dialect">Null where only the tree's syntax can tell.</param>
/// <param name="Evidence">The reasons, worded for the user.</param>
internal sealed record DialectChoice(Dialect? Dialect, IReadOnlyList<string> Evidence);
