using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Kconfig.Analysis.Formulas;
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
    private readonly HashSet<Command> takingAssignments = [];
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
        ExportCommand.Declare(),
        .. FindingsCommands.Declare(),
        CoverCommand.Declare(),
        .. LocalModulesCommand.Declare(),
        BatchCommand.Declare(),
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
        command.SetAction(parsed =>
        {
            terminal.ReservesOutput = declared.ReservesOutput;
            using var settings = globals.SettingsFrom(parsed);
            return declared.Run(settings, parsed);
        });
        examples[command] = declared.Examples;
        if (declared.TakesAssignments)
            takingAssignments.Add(command);
        root.Subcommands.Add(command);
    }

    private int Dispatch(string[] args)
    {
        var (options, rest) = globals.TakeLeading(args);
        if (rest is ["conf", .. var confArgs])
            return ConfCommand.Run(confArgs, globals.SettingsFrom(Parse(options)));
        if (rest is [var name, ..] && root.Subcommands.All(command => command.Name != name))
            rest = [CommandImpliedBy(name), .. rest];

        var parsed = Parse([.. options, .. rest]);
        if (StrayVariable(parsed) is { } variable)
        {
            string remedy = $"a variable goes before the command: `kconf ARCH=arm {rest[0]}`";
            throw CommandInputs.Usage($"{rest[0]} takes no {variable}", remedy);
        }
        if (parsed.Errors is [var error, ..])
        {
            string asked = rest.Length == 0 ? "kconf" : $"kconf {rest[0]}";
            throw CommandInputs.Usage(Describe(error), $"see `{asked} --help`");
        }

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

    // Make allows one after the goal. Here it would be taken for a file, or could be meant as a symbol's value.
    private string? StrayVariable(ParseResult parsed)
    {
        static bool IsNameLetter(char c) => char.IsAsciiLetterUpper(c) || char.IsAsciiDigit(c) || c == '_';
        static bool IsVariable(string word) => word.Split('=') is [[_, ..] name, _, ..] && name.All(IsNameLetter);

        if (takingAssignments.Contains(parsed.CommandResult.Command))
            return null;
        var tokens = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens);
        return tokens.Select(token => token.Value).Concat(parsed.UnmatchedTokens).FirstOrDefault(IsVariable);
    }

    // The parser's own message would name a .NET type.
    private static string Describe(ParseError error)
    {
        if (error.SymbolResult is not OptionResult { Tokens: [var given] } result)
            return error.Message;
        bool isNumber = result.Option is Option<int> or Option<int?> or Option<double?>;
        return isNumber ? $"{result.Option.Name} needs a number, not '{given.Value}'" : error.Message;
    }

    // As in `make imx_v6_v7_defconfig` and `make debug.config`.
    private string CommandImpliedBy(string word)
    {
        if (word.EndsWith("_defconfig", StringComparison.Ordinal))
            return "defconfig";
        if (word.EndsWith(".config", StringComparison.Ordinal))
            return "merge";
        string hint = NearestNames.Hint(word, root.Subcommands.Select(command => command.Name));
        throw CommandInputs.Usage($"there is no command '{word}'{hint}", "`kconf --help` lists the commands");
    }

    // The shells' scripts pass the words before the cursor, and then the start of the word under it.
    private int Complete(string[] typed, string start)
    {
        var (options, rest) = globals.TakeLeading(typed);
        var parsed = Parse([.. options, .. rest]);
        var faulty = parsed.Errors.Select(error => error.SymbolResult).OfType<OptionResult>();
        bool treeIsUnclear = faulty.Any(result => globals.All.Contains(result.Option));
        if (treeIsUnclear)
            return ExitStatus.Done;
        var completer = new Completer(root, rest.FirstOrDefault(), globals.SettingsFrom(parsed).Options);
        foreach (string word in completer.Offer(typed.LastOrDefault(), start))
            terminal.WriteLine(word);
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
