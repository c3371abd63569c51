namespace Kconfig.Make;

/// <summary>One run of make. With no <paramref name="Files"/>, it takes its folder's Makefile.</summary>
internal sealed record MakeCall(MakeStart Start, IReadOnlyList<string> Files)
{
    private static readonly Dictionary<string, char> LongOptions = new()
    {
        ["--directory"] = 'C',
        ["--file"] = 'f',
        ["--makefile"] = 'f',
        ["--include-dir"] = 'I',
    };

    /// <summary>Null for any other command.</summary>
    public static MakeCall? Of(TracedCommand command)
    {
        if (command.Program is not ("make" or "gmake"))
            return null;
        var parent = command.Recipe.Makefile;
        // Options and variables are handed down in MAKEFLAGS, unless the recipe replaces that.
        bool inherits = !command.Own.ContainsKey("MAKEFLAGS");
        var arguments = inherits ? new Dictionary<string, string>(parent.Start.Arguments) : [];
        List<string> flags = inherits ? [parent["MAKEFLAGS"] ?? ""] : [];
        List<string> goals = [];
        List<string> files = [];
        string folder = command.Folder;
        Queue<string> words = new(command.Words.Skip(1));
        while (words.TryDequeue(out string? word))
        {
            switch (OptionWithValue(word, words))
            {
                case ('C', var path):
                    folder = MakeContext.Resolve(folder, path);
                    break;
                case ('f', var path):
                    files.Add(path);
                    break;
                case ('I', var path):
                    flags.Add($"-I{path}");
                    break;
                case null when word is ['-', ..]:
                    flags.Add(word);
                    break;
                case null when word.Split('=', 2) is [var name, var value]:
                    arguments[name.TrimEnd(':', '+', '?')] = value;
                    break;
                case null when !word.All(char.IsAsciiDigit):
                    goals.Add(word);
                    break;
            }
        }
        var start = new MakeStart(folder, command.Variable)
        {
            Arguments = arguments,
            Goals = goals,
            Flags = string.Join(' ', flags),
            Level = parent.Start.Level + 1,
        };
        return new MakeCall(start, files);
    }

    // Such as `-C dir`, `-rf file`, `-Idir` or `--directory=dir`.
    private static (char Letter, string Value)? OptionWithValue(string word, Queue<string> rest)
    {
        string Following() => rest.TryDequeue(out string? next) ? next : "";

        string[] parts = word.Split('=', 2);
        if (LongOptions.TryGetValue(parts[0], out char letter))
            return (letter, parts.Length > 1 ? parts[1] : Following());
        int at = word is ['-', not '-', ..] ? word.AsSpan().IndexOfAny("CfIoW") : -1;
        if (at < 0)
            return null;
        return (word[at], at + 1 < word.Length ? word[(at + 1)..] : Following());
    }
}
