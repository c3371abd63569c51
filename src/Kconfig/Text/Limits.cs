namespace Kconfig.Text;

/// <summary>Bounds on input, all far above any real tree. Passing one is an error, never a crash.</summary>
internal static class Limits
{
    public const int FileBytes = 128 << 20;
    public const int SourceDepth = 200;
    public const int BlockDepth = 250;
    public const int ExpressionDepth = 1000;
    public const int MacroDepth = 200;
    public const int MacroLength = 1 << 20;
    public const int Errors = 200;

    // These hold for a whole tree, since a few lines that each repeat the last can ask for any amount.
    public const int MacroCalls = 1_000_000;
    public const int MacroText = 64 << 20;
    public const int RepeatedSources = 10_000;
    public const int RepeatedSourceBytes = 16 << 20;

    /// <summary>The files that one configuration or Makefile includes.</summary>
    public const int Includes = 1000;
}
