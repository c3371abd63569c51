using Kconfig.Text;

namespace Kconfig.Syntax;

/// <summary>
/// Text that stays in its file until someone wants it, as most prompts and nearly all help texts do.
/// </summary>
internal readonly struct TextSlice
{
    // The file, or else the text itself.
    private readonly object? source;
    private readonly int start;
    private readonly int end;

    public TextSlice(SourceFile file, int start, int end)
    {
        source = file;
        this.start = start;
        this.end = end;
    }

    public TextSlice(string text) => source = text;

    public bool Exists => source is not null;

    public ReadOnlySpan<byte> Bytes =>
        source is SourceFile file ? file.Bytes[start..end] : RawText.Encode((string?)source);

    public string? Text => source is SourceFile file ? file.Slice(start, end) : (string?)source;
}
