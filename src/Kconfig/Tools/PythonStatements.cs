using Kconfig.Text;

namespace Kconfig.Tools;

/// <summary>Takes each line of code in the functions of a Python file for a statement.</summary>
internal static class PythonStatements
{
    /// <summary>Stands as the function of the lines at the margin, such as the table of keywords.</summary>
    public const string Module = "its tables";

    private const string Docstring = "\"\"\"";

    public static List<ToolStatement> Read(SourceFile file)
    {
        List<ToolStatement> statements = [];
        string function = Module;
        bool inDocstring = false;
        for (int start = 0; start < file.Length; start = file.EndOfLine(start) + 1)
        {
            string line = file.Slice(start, file.EndOfLine(start));
            string code = line.Trim();
            int quotes = code.AsSpan().Count(Docstring);
            bool isProse = inDocstring || code.TrimStart('r').StartsWith(Docstring, StringComparison.Ordinal);
            inDocstring ^= quotes % 2 == 1;
            if (isProse || code is "" or ['#', ..])
                continue;

            if (code.StartsWith("def ", StringComparison.Ordinal))
                function = code["def ".Length..].Split('(')[0];
            else if (!char.IsWhiteSpace(line[0]))
                function = Module;
            byte[] words = RawText.Encode(code.Split("  #")[0].Replace(" ", "").Replace('\'', '"'));
            uint sum = StatementSum.Add(StatementSum.Empty, words);
            statements.Add(new ToolStatement(function, sum, new Location(file, start)));
        }
        return statements;
    }
}
