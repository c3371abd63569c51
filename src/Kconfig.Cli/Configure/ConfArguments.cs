using Kconfig.Conf;
using Kconfig.Text;

namespace Kconfig.Cli.Configure;

/// <summary>The reference's command line, read by getopt's rules.</summary>
internal sealed class ConfArguments
{
    private readonly Queue<string> rest;

    public ConfArguments(string[] args)
    {
        rest = new Queue<string>(args);
        while (rest.TryDequeue(out string? arg) && arg != "--")
        {
            if (arg is ['-', '-', .. var option])
                TakeLong(option);
            else if (arg is ['-', _, ..])
                TakeLetters(arg);
            else
                Operands.Add(arg);
        }
        Operands.AddRange(rest);
        if (Mode == ConfMode.SaveDefconfig && File is null)
            throw new KconfigException("usage", "--savedefconfig needs a file");
    }

    public List<string> Operands { get; } = [];

    public ConfMode Mode { get; private set; } = ConfMode.OldAskConfig;

    /// <summary>The argument of the mode's option.</summary>
    public string? File { get; private set; }

    public bool IsSilent { get; private set; }

    public bool WantsHelp { get; private set; }

    private void TakeLetters(string arg)
    {
        if (arg.AsSpan(1).ContainsAnyExcept('s', 'h'))
            throw new KconfigException("usage", $"there is no option {arg}");
        IsSilent |= arg.Contains('s');
        WantsHelp |= arg.Contains('h');
    }

    private void TakeLong(string arg)
    {
        string[] parts = arg.Split('=', 2);
        string option = Complete(parts[0]);
        IsSilent |= option == "silent";
        WantsHelp |= option == "help";
        if (option is "silent" or "help")
            return;

        Mode = Enum.Parse<ConfMode>(option, ignoreCase: true);
        File = parts.ElementAtOrDefault(1);
        // Older tools take `--defconfig Kconfig` with no file, so the last word is never taken for one.
        bool hasSpareWord = Operands.Count > 0 || rest.Count > 1;
        bool wantsFile = Mode == ConfMode.SaveDefconfig || (Mode == ConfMode.Defconfig && hasSpareWord);
        if (File is null && wantsFile && rest.TryDequeue(out string? file))
            File = file;
    }

    // Any unambiguous start of a name will do, but the older names only in full.
    private static string Complete(string start)
    {
        if (start == "silentoldconfig")
            return "syncconfig";
        if (start == "oldnoconfig")
            return "olddefconfig";
        List<string> names = [.. Enum.GetNames<ConfMode>().Select(name => name.ToLowerInvariant()), "help", "silent"];
        if (names.Contains(start))
            return start;
        var matches = names.FindAll(name => name.StartsWith(start, StringComparison.Ordinal));
        if (matches is [var only])
            return only;

        static string Dashed(string name) => "--" + name;
        string message = matches.Count == 0
            ? $"there is no option --{start}{NearestNames.Hint(Dashed(start), names.Select(Dashed))}"
            : $"--{start} could be {Wording.List(matches.Select(Dashed), "or")}";
        throw new KconfigException("usage", message);
    }
}
