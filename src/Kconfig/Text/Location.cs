namespace Kconfig.Text;

/// <summary>A place in a file. Prints as <c>file:line</c>.</summary>
public readonly record struct Location(SourceFile File, int Offset)
{
    public int Line => File.LineOf(Offset);

    /// <summary>Counts characters from 1; a tab is one.</summary>
    public int Column => File.Slice(File.StartOfLine(Offset), Offset).Length + 1;

    public string LineText => File.Slice(File.StartOfLine(Offset), File.EndOfLine(Offset));

    public override string ToString() => $"{File.Name}:{Line}";
}
