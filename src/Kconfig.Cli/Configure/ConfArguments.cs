using Kconfig.Conf;
using Kconfig.Text;
using Kconfig.Workflows.Configuring;

namespace Kconfig.Cli.Configure;

/// <summary>The reference's command line, read by getopt's rules.</summary>
internal sealed class ConfArguments
{
    private readonly Queue<string> rest;
    private readonly Lazy<bool> lettersAreModes;

    /// <param name="args">The words after <c>conf</c>.</param>
    /// <param name="takesLetterModes">Tells what <c>-s</c> and <c>-r</c> mean. Only asked where that is open.</param>
    public ConfArguments(string[] args, Func<bool> takesLetterModes)
    {
        bool hasLongOption = args.Any(arg => arg is ['-', '-', _, ..]);
        lettersAreModes = new(() => !hasLongOption && takesLetterModes());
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
        if (Call is { Mode: ConfMode.SaveDefconfig, File: null })
            throw new KconfigException("usage", "--savedefconfig needs a file");
    }

    public List<string> Operands { get; } = [];

    public ConfCall Call { get; private set; } = new();

    public bool IsSilent { get; private set; }

    public bool WantsHelp { get; private set; }

    private static ConfMode? ModeOf(char letter) => letter switch
    {
        'o' => ConfMode.OldConfig,
        's' => ConfMode.SyncConfig,
        'd' or 'D' => ConfMode.Defconfig,
        'n' => ConfMode.AllNoConfig,
        'm' => ConfMode.AllModConfig,
        'y' => ConfMode.AllYesConfig,
        'r' => ConfMode.RandConfig,
        _ => null,
    };

    private void TakeLetters(string arg)
    {
        for (int i = 1; i < arg.Length; i++)
        {
            char letter = arg[i];
            var mode = ModeOf(letter) is { } named && lettersAreModes.Value ? named : (ConfMode?)null;
            if ((letter, mode) is ('D', not null) or ('r' or 'w', null))
            {
                TakeFile(letter, attached: arg[(i + 1)..]);
                return;
            }
            if (mode is not null)
                Call = Call with { Mode = mode.Value };
            else if (letter is not ('s' or 'h'))
                throw new KconfigException("usage", $"there is no option {arg}");
            IsSilent |= letter == 's' && mode is null;
            WantsHelp |= letter == 'h';
        }
    }

    private void TakeFile(char letter, string attached)
    {
        string? file = attached;
        if (attached.Length == 0 && !rest.TryDequeue(out file))
            throw new KconfigException("usage", $"-{letter} needs a file");
        Call = letter switch
        {
            'D' => Call with { Mode = ConfMode.Defconfig, File = file },
            'r' => Call with { Input = file },
            _ => Call with { Output = file },
        };
    }

    private void TakeLong(string arg)
    {
        string[] parts = arg.Split('=', 2);
        if (parts[0] == "fatalrecursive")
        {
            Call = Call with { LoopsAreFatal = true };
            return;
        }
        string option = Complete(parts[0]);
        IsSilent |= option == "silent";
        WantsHelp |= option == "help";
        if (option is "silent" or "help")
            return;

        var mode = Enum.Parse<ConfMode>(option, ignoreCase: true);
        string? file = parts.ElementAtOrDefault(1);
        // Older tools take `--defconfig Kconfig` with no file, so the last word is never taken for one.
        bool hasSpareWord = Operands.Count > 0 || rest.Count > 1;
        bool wantsFile = mode == ConfMode.SaveDefconfig || (mode == ConfMode.Defconfig && hasSpareWord);
        if (file is null && wantsFile)
            rest.TryDequeue(out file);
        Call = Call with { Mode = mode, File = file };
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
