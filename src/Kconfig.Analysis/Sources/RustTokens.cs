using System.Text.RegularExpressions;

namespace Kconfig.Analysis.Sources;

/// <summary>A word, a literal or one sign of Rust.</summary>
/// <param name="Text">As it is written.</param>
/// <param name="Line">Where it ends, from 1.</param>
/// <param name="FollowsBlank">Tells "less than" from the start of generics, in code as rustfmt leaves it.</param>
internal readonly record struct RustToken(string Text, int Line, bool FollowsBlank);

internal static partial class RustTokens
{
    /// <summary>All but the comments.</summary>
    public static List<RustToken> Read(string text)
    {
        List<RustToken> tokens = [];
        int line = 1;
        int at = 0;
        while (Token().Match(text, at) is { Success: true } token)
        {
            int end = token.Value == "/*" ? EndOfComment(text, token.Index) : token.Index + token.Length;
            line += text.AsSpan(at..end).Count('\n');
            if (token.Value is not ['/', '/' or '*', ..])
                tokens.Add(new RustToken(token.Value, line, FollowsBlank: token.Index > at));
            at = end;
        }
        return tokens;
    }

    // Rust's comments nest.
    private static int EndOfComment(string text, int start)
    {
        int depth = 0;
        for (var sign = CommentSign().Match(text, start); sign.Success; sign = sign.NextMatch())
        {
            depth += sign.Value == "/*" ? 1 : -1;
            if (depth == 0)
                return sign.Index + sign.Length;
        }
        return text.Length;
    }

    [GeneratedRegex("""
        //.* | /\*
        | [bc]?r(?<hashes>\#*)"(?s:.*?)(?:"\k<hashes>|\z)
        | "(?:[^"\\]|\\(?s:.))*"?
        | '(?:[^'\\\n]|\\.[^'\n]*)'
        | (?:r\#)?\w+ | -> | => | \S
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();

    [GeneratedRegex(@"/\*|\*/")]
    private static partial Regex CommentSign();
}
