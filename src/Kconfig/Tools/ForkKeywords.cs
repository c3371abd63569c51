using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Tools;

/// <summary>Tells a keyword that a fork has added from a slip of the pen.</summary>
internal static class ForkKeywords
{
    /// <summary>The error, reworded if it is about a word that only the tree's own tool knows.</summary>
    public static Diagnostic Explain(Diagnostic error, ToolCopy tool)
    {
        if (error is not { Id: "unknown-statement" or "unknown-option" or "syntax", Location: { } at })
            return error;
        string rest = at.File.Slice(at.Offset, at.File.EndOfLine(at.Offset));
        string word = string.Concat(rest.TakeWhile(letter => char.IsAsciiLetter(letter) || letter is '_' or '-'));
        if (word.Length < 2 || Keywords.All.Contains(word) || tool.FindKeyword(word) is not { } source)
            return error;
        return error with
        {
            Message = $"'{word}' is a keyword of this project's own, which kconf does not have",
            Notes = [$"its tool adds it at {source}"],
        };
    }
}
