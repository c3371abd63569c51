using Kconfig.Conf;
using Kconfig.Make;
using Kconfig.Tools;

namespace Kconfig.Projects;

/// <summary>A command of the build that runs its Kconfig tool.</summary>
/// <param name="Command">With its folder and its environment.</param>
/// <param name="Program">The tool, as the recipe names it.</param>
/// <param name="Mode">Null for a menu.</param>
internal sealed record ToolCall(TracedCommand Command, string Program, ConfMode? Mode)
{
    private static readonly string[] Menus = ["mconf", "nconf", "qconf", "gconf", "menuconfig", "guiconfig"];

    private static readonly string[] Scripts =
    [
        "menuconfig", "guiconfig", "oldconfig", "olddefconfig", "defconfig", "savedefconfig", "genconfig", "setconfig",
        "allnoconfig", "allyesconfig", "allmodconfig", "alldefconfig", "listnewconfig",
    ];

    private static readonly string[] ScriptOptionsWithValue =
        ["--kconfig", "--out", "--header-path", "--config-out", "--sync-deps", "--file-list", "--env-list"];

    /// <summary>The top Kconfig file, as the recipe names it.</summary>
    public string? Root { get; private init; }

    /// <summary>The defconfig that it reads or saves.</summary>
    public string? File { get; private init; }

    /// <summary>The header that it is told to write.</summary>
    public string? Header { get; private init; }

    /// <summary>A word of the call whose effect we do not know.</summary>
    public string? Unknown { get; private init; }

    /// <summary>Whether a path names one of the C tools.</summary>
    public static bool IsProgram(string path) => NameOf(path) is "conf" or "mconf" or "nconf" or "qconf" or "gconf";

    /// <summary>Null for any other command.</summary>
    public static ToolCall? Of(TracedCommand command, ToolCopy? tool, KnownProject? known)
    {
        string[] words = [.. command.Words.SkipWhile((word, index) => IsLauncher(command.Words, index))];
        if (words is not [var program, .. var arguments])
            return null;
        if (IsProgram(program))
            return OfConf(new ToolCall(command, program, ConfMode.OldAskConfig), arguments, tool);
        if (Scripts.Contains(NameOf(program)))
            return OfScript(new ToolCall(command, program, ModeNamed(NameOf(program))), arguments);
        if (MakeVariables.Plain(program) != known?.StandIn || arguments is not [['-', var letter]])
            return null;
        return new ToolCall(command, program, letter == 'd' ? ConfMode.AllDefConfig : ModeOf(letter, tool));
    }

    private static string NameOf(string path)
    {
        string name = Path.GetFileName(path);
        name = Path.GetExtension(name) is ".py" or ".exe" ? Path.GetFileNameWithoutExtension(name) : name;
        // kconfig-frontends installs them under longer names.
        return name.StartsWith("kconfig-", StringComparison.Ordinal) ? name["kconfig-".Length..] : name;
    }

    // Such as `python3 -B -m`, or `kconf` before `conf`.
    private static bool IsLauncher(string[] words, int index)
    {
        string name = Path.GetFileName(words[index]);
        if (name is "kconf" or "kconfig")
            return words.ElementAtOrDefault(index + 1) is "conf" or "mconf";
        return name.StartsWith("python", StringComparison.Ordinal) || (index > 0 && name is ['-', ..]);
    }

    private static ConfMode? ModeNamed(string name) => name switch
    {
        "silentoldconfig" or "genconfig" => ConfMode.SyncConfig,
        "oldnoconfig" => ConfMode.OldDefconfig,
        _ when name.All(char.IsAsciiLetterOrDigit) && name.EndsWith("config", StringComparison.Ordinal) =>
            Enum.TryParse(name, ignoreCase: true, out ConfMode mode) ? mode : null,
        _ => null,
    };

    private static ConfMode? ModeOf(char letter, ToolCopy? tool) => letter switch
    {
        'a' => ConfMode.OldAskConfig,
        'o' => ConfMode.OldConfig,
        's' => ConfMode.SyncConfig,
        'd' when tool is not null && tool.Has("conf.c", "olddefconfig") => ConfMode.OldDefconfig,
        'd' or 'D' => ConfMode.Defconfig,
        'S' => ConfMode.SaveDefconfig,
        'n' => ConfMode.AllNoConfig,
        'm' => ConfMode.AllModConfig,
        'y' => ConfMode.AllYesConfig,
        'A' => ConfMode.AllDefConfig,
        'r' => ConfMode.RandConfig,
        'l' => ConfMode.ListNewConfig,
        _ => null,
    };

    private static ToolCall OfConf(ToolCall call, string[] arguments, ToolCopy? tool)
    {
        // Since the tools have had long options, -s only silences them.
        bool hasLetters = !arguments.Any(word => word is ['-', '-', ..])
            && (tool is null || !tool.Has("conf.c", "getopt_long") || tool.Has("conf.c", "getopt("));
        Queue<string> rest = new(arguments);
        string? Following() => rest.TryDequeue(out string? next) ? next : null;

        while (Following() is { } word)
        {
            string[] parts = word.Split('=', 2);
            call = parts[0] switch
            {
                not ['-', ..] when call.Root is null => call with { Root = word },
                "--savedefconfig" or "--defconfig" when parts.Length == 1 && rest.Count > 1 =>
                    call with { Mode = ModeNamed(word[2..]), File = Following() },
                ['-', '-', .. var name] when ModeNamed(name) is { } mode =>
                    call with { Mode = mode, File = parts.ElementAtOrDefault(1) },
                ['-', var letter] when hasLetters && ModeOf(letter, tool) is { } mode =>
                    call with { Mode = mode, File = letter is 'D' or 'S' ? Following() : null },
                "-s" or "--silent" => call,
                _ => call with { Unknown = call.Unknown ?? word, Root = null },
            };
        }
        return Menus.Contains(NameOf(call.Program)) ? call with { Mode = null } : call;
    }

    private static ToolCall OfScript(ToolCall call, string[] arguments)
    {
        Dictionary<string, string> options = [];
        List<string> operands = [];
        for (int i = 0; i < arguments.Length; i++)
        {
            string[] parts = arguments[i].Split('=', 2);
            if (!ScriptOptionsWithValue.Contains(parts[0]))
                operands.Add(arguments[i]);
            else if (parts.Length > 1 || i + 1 < arguments.Length)
                options[parts[0]] = parts.Length > 1 ? parts[1] : arguments[++i];
        }
        if (call.Mode == ConfMode.SaveDefconfig)
            operands.Insert(0, options.GetValueOrDefault("--out", "defconfig"));
        bool namesFile = call.Mode is ConfMode.Defconfig or ConfMode.SaveDefconfig;
        bool isStrange = call.Mode is null && !Menus.Contains(NameOf(call.Program));
        string? operand = operands.FirstOrDefault();
        return call with
        {
            Root = options.GetValueOrDefault("--kconfig") ?? (namesFile || isStrange ? null : operand) ?? "Kconfig",
            File = namesFile ? operand : null,
            Header = options.GetValueOrDefault("--header-path"),
            Unknown = isStrange ? call.Program : operands.ElementAtOrDefault(1),
        };
    }
}
