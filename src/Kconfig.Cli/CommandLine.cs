using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Kconfig.Cli.Adopt;
using Kconfig.Cli.Configure;
using Kconfig.Cli.Input;
using Kconfig.Cli.Inspect;
using Kconfig.Cli.LookUp;
using Kconfig.Cli.Output;
using Kconfig.Cli.Reason;
using Kconfig.Cli.Status;
using Kconfig.Text;

namespace Kconfig.Cli;

/// <summary>Parses the arguments, and runs the command that they name. Each is declared beside its code.</summary>
internal sealed class CommandLine
{
    private readonly UserTerminal terminal;
    private readonly GlobalOptions globals;
    private readonly Dictionary<Command, string[]> examples = [];
    private readonly Dictionary<Command, Subcommand> declarations = [];
    private readonly HashSet<string> takingAssignments = [];
    private readonly Command root =
        new("kconf", "Configures a Kconfig tree exactly as the project's own tools do, and explains it.");

    private CommandLine(UserTerminal terminal)
    {
        this.terminal = terminal;
        globals = new GlobalOptions(terminal);
        foreach (var option in globals.All)
        {
            option.Recursive = true;
            root.Options.Add(option);
        }
        var help = new HelpOption();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, examples);
        root.Options.Add(help);
        root.Options.Add(new VersionOption());
        examples[root] =
        [
            "kconf -O build defconfig",
            "kconf ARCH=arm64 LLVM=1 -C linux -O build defconfig",
            "kconf defconfig debug.config savedefconfig O=build",
            "kconf defconfig --help",
        ];
        foreach (var command in Commands())
            Add(command);
    }

    public static int Run(string[] args, UserTerminal terminal)
    {
        var line = new CommandLine(terminal);
        return args switch
        {
            [] => line.Dispatch(["--help"]),
            ["complete", .. var typed, var start] => line.Complete(typed, start),
            _ => line.Dispatch(args),
        };
    }

    private static Subcommand[] Commands() =>
    [
        .. DefconfigCommands.Declare(),
        .. GoalCommands.Declare(),
        MenuConfigCommand.Declare(),
        LookUpCommands.DeclareGet(),
        ShowCommand.Declare(),
        LookUpCommands.DeclareSearch(),
        DiffCommand.Declare(),
        WhyCommand.Declare(),
        SetCommand.Declare(),
        UpgradeCommand.Declare(),
        ExportCommand.Declare(),
        .. FindingsCommands.Declare(),
        FormatCommand.Declare(),
        CoverCommand.Declare(),
        InitCommand.Declare(),
        VerifyCommand.Declare(),
        .. LocalModulesCommand.Declare(),
        BatchCommand.Declare(),
        LanguageServerCommand.Declare(),
        InfoCommand.Declare(),
        CacheCommand.Declare(),
        // Only for the list in the help, since it parses its own arguments.
        new("conf", "Be the project's own conf: its flags, variables, prompts and exit status.")
        {
            Examples = [],
            Run = (_, _) => ExitStatus.BadInput,
        },
    ];

    private void Add(Subcommand declared)
    {
        var command = new Command(declared.Name, declared.Description);
        foreach (var input in declared.Inputs)
        {
            if (input is Option option)
                command.Options.Add(option);
            else
                command.Arguments.Add((Argument)input);
        }
        declarations[command] = declared;
        examples[command] = declared.Examples;
        if (declared.TakesAssignments)
            takingAssignments.Add(declared.Name);
        root.Subcommands.Add(command);
    }

    private int Dispatch(string[] args)
    {
        var words = new SortedWords(args, root, takingAssignments, terminal);
        if (words.FirstWord == "conf")
            return ConfCommand.Run(words.Literal, SharedSettings(words));
        var goals = new GoalSplitter(root, terminal.Folder, () => SharedSettings(words).Options).Split(words);
        if (goals.Count == 0)
            goals.Add([]);

        // A mistake in a later goal is found before an earlier one writes.
        var parses = goals.ConvertAll(goal => ParseOrRefuse(words.SharedOptions, goal));
        if (parses.Find(parsed => parsed.Action is not null) is { } asked)
            return PrintHelpOrVersion(asked);
        foreach (string variable in words.SymbolLike)
        {
            string message = $"{variable} is a variable, as with make; to set the symbol, use `kconf set {variable}`";
            terminal.Report(new Diagnostic(Severity.Warning, "usage", message));
        }
        foreach (var parsed in parses)
        {
            int status = RunCommand(parsed, words, isFollowed: parsed != parses[^1]);
            if (status != ExitStatus.Done)
                return status;
        }
        return ExitStatus.Done;
    }

    private Settings SharedSettings(SortedWords words)
    {
        var parsed = Parse(words.SharedOptions);
        if (globals.AreUnclear(parsed))
            throw CommandInputs.Usage(Describe(parsed.Errors.First(error => error.SymbolResult is OptionResult)));
        return globals.SettingsFrom(parsed, words.Arguments);
    }

    private ParseResult ParseOrRefuse(string[] options, List<string> goal)
    {
        var parsed = Parse([.. options, .. goal]);
        if (parsed.Errors is not [var error, ..])
            return parsed;
        string asked = goal.Count == 0 ? "kconf" : $"kconf {goal[0]}";
        throw CommandInputs.Usage(Describe(error), $"see `{asked} --help`");
    }

    private int RunCommand(ParseResult parsed, SortedWords words, bool isFollowed)
    {
        var declared = declarations[parsed.CommandResult.Command];
        terminal.ReservesOutput = declared.ReservesOutput;
        using var settings = globals.SettingsFrom(parsed, words.Arguments);
        settings.IsFollowed = isFollowed;
        settings.Options = settings.Options with
        {
            KeepsArchitecture = !CommandKinds.StartsAfresh(declared.Name, parsed),
            OnlyReads = !CommandKinds.WritesConfig(declared.Name, parsed),
        };
        return declared.Run(settings, parsed);
    }

    private int PrintHelpOrVersion(ParseResult parsed)
    {
        using var help = new StringWriter();
        int status = parsed.Invoke(new InvocationConfiguration
        {
            Output = help,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
        terminal.Write(help.ToString());
        return status;
    }

    // The parser's own message would name a .NET type.
    private static string Describe(ParseError error)
    {
        if (error.SymbolResult is not OptionResult { Tokens: [var given] } result)
            return error.Message;
        bool isNumber = result.Option is Option<int> or Option<int?> or Option<double?>;
        return isNumber ? $"{result.Option.Name} needs a number, not '{given.Value}'" : error.Message;
    }

    // The shells' scripts pass the words before the cursor, and then the start of the word under it.
    private int Complete(string[] typed, string start)
    {
        try
        {
            var words = new SortedWords(typed, root, takingAssignments, terminal);
            var completer = new Completer(root, words.FirstWord, SharedSettings(words).Options);
            foreach (string word in completer.Offer(typed.LastOrDefault(), start))
                terminal.WriteLine(word);
        }
        catch (KconfigException)
        {
            // What is typed so far names no tree, so the shell offers files.
        }
        return ExitStatus.Done;
    }

    private ParseResult Parse(IReadOnlyList<string> args) =>
        root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });

    private sealed class HelpWithExamples(HelpAction standard, Dictionary<Command, string[]> examples)
        : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            standard.Invoke(parseResult);
            var lines = examples[parseResult.CommandResult.Command].Select(example => $"  {example}\n");
            parseResult.InvocationConfiguration.Output.Write($"Examples:\n{string.Concat(lines)}");
            return ExitStatus.Done;
        }
    }
}
