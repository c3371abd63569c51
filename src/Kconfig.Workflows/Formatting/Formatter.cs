using System.Text;
using Kconfig.Dialects;
using Kconfig.Projects;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Workflows.Formatting;

/// <summary>
/// Formats one Kconfig file at a time. It changes blanks alone, and adds or removes no line. No macro is expanded and
/// no command is run.
/// </summary>
/// <param name="style">By default, the kernel's.</param>
/// <param name="dialect">Without one, the result must keep its meaning both in Linux and in Kconfiglib.</param>
public sealed class Formatter(FormatStyle? style = null, Dialect? dialect = null)
{
    private const char ByteOrderMark = '\uFEFF';

    private readonly Dialect[] readers =
        dialect is null ? [DialectCatalog.Latest, DialectCatalog.Named("kconfiglib")] : [dialect];

    public FormatStyle Style { get; } = style ?? FormatStyle.Kernel;

    /// <summary>The formatter of the project that a file lies in.</summary>
    /// <param name="path">The file, which need not exist.</param>
    /// <param name="options">Only a dialect that they name is used.</param>
    /// <exception cref="KconfigException">They name a dialect that is not known.</exception>
    public static Formatter For(string path, WorkspaceOptions? options = null) =>
        new ProjectStyles(options).FormatterFor(Path.GetFullPath(path));

    /// <summary>Each line keeps its own line end, and a last line without one is given one.</summary>
    /// <param name="text">As <see cref="RawText.Decode"/> gives it, where the file is not UTF-8.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <exception cref="KconfigException">The text is not clear enough to be sure that its meaning stays.</exception>
    public string Format(string text, string name = "Kconfig")
    {
        if (text.Contains('\0') || text.StartsWith('\x1F'))
            throw Unsure($"{name} is not plain text, but UTF-16, compressed or binary", null);
        if (text.Contains('\r') && !text.Contains('\n'))
            throw Unsure($"the lines of {name} end with CR alone", null);

        var before = new SourceFile(name, RawText.Encode(text));
        var lines = new Layout(Style, readers[0]).Of(Parse(before, readers[0]));
        string formatted = WithLineEnds(lines, text);
        if (formatted == text)
            return text;
        var after = new SourceFile(name, RawText.Encode(formatted));
        foreach (var reader in readers)
            RequireSameMeaning(Parse(before, reader), Parse(after, reader), name);
        return formatted;
    }

    internal static KconfigException Unsure(string reason, Location? place) =>
        new("cannot-format", reason, place, "the file is left as it is");

    private static SyntaxFile Parse(SourceFile file, Dialect reader)
    {
        try
        {
            return new SyntaxFile(file, reader);
        }
        catch (KconfigException e)
        {
            throw Unsure(e.Diagnostics[0].Message, e.Diagnostics[0].Location);
        }
    }

    private static string WithLineEnds(List<Line> lines, string original)
    {
        string[] old = original.Split('\n');
        var text = new StringBuilder(original.Length);
        if (original.StartsWith(ByteOrderMark))
            text.Append(ByteOrderMark);
        for (int i = 0; i < lines.Count; i++)
        {
            bool lacksEnd = i == old.Length - 1;
            string model = lacksEnd && i > 0 ? old[i - 1] : old[i];
            int returns = model.Length - model.AsSpan().TrimEnd('\r').Length;
            text.Append(lines[i].Indent).Append(lines[i].Content).Append('\r', returns).Append('\n');
        }
        return text.ToString();
    }

    // The layout is meant to be safe by itself. This catches the file for which it is not.
    private static void RequireSameMeaning(SyntaxFile before, SyntaxFile after, string name)
    {
        var old = before.Statements.SelectMany(tokens => tokens).ToList();
        var now = after.Statements.SelectMany(tokens => tokens).ToList();
        int same = old.Zip(now).TakeWhile(pair => Meaning(pair.First) == Meaning(pair.Second)).Count();
        if (same == old.Count && same == now.Count)
            return;
        var place = old.ElementAtOrDefault(same)?.Location;
        throw Unsure($"a new layout could change the meaning of {name}", place);
    }

    private static (SyntaxKind Kind, string Text) Meaning(SyntaxToken token) =>
        (token.Kind, token is { Kind: SyntaxKind.Help, Text: [_, ..] } ? HelpText.Layout(token.Text) : token.Text);
}
