using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Kconfig.Projects;

namespace Kconfig.Cli;

/// <summary>The commands and their shared options. Each group of commands declares its own in its own file.</summary>
internal sealed class CommandLine
{
    private readonly Terminal terminal;
    private readonly Dictionary<Command, string[]> examples = [];
    private readonly Dictionary<string, string> variables;
    private readonly Command root = new("kconf", "Configures a Kconfig tree exactly as the project's own tools do, and explains it.");
    private readonly Option<string> tree = Global("-C", "TREE", "The source tree [default: the working folder]");
    private readonly Option<string> output = Global("-O", "BUILD", "Where .config and the generated files live [default: the tree]");
    private readonly Option<string> arch = Global("--arch", "ARCH", "The architecture, as make spells it [default: $ARCH, or this machine's]");
    private readonly Option<string> dialect = Global("--dialect", "NAME", "Such as linux-6.1 or u-boot [default: $KCONF_DIALECT, or read from the tree]");
    private readonly Option<string> kconfig = Global("--kconfig", "ROOT", "The top Kconfig file, from the top of the tree");
    private readonly Option<string> config = Global("--config", "FILE", "The file to use as .config");
    private readonly Option<bool> noCache = new("--no-cache") { Description = "Run every compiler probe, and remember none", Recursive = true };
    private readonly Option<bool> noShell = new("--no-shell") { Description = "Run no command, for a tree that you do not trust", Recursive = true };
    private readonly Option<bool> silent = new("--silent", "-s") { Description = "Print no \"configuration written\" messages", Recursive = true };

    private CommandLine(Terminal terminal)
    {
        this.terminal = terminal;
        variables = new Dictionary<string, string>(terminal.Variables);
        var help = new HelpOption();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, examples);
        foreach (var option in (Option[])[tree, output, arch, dialect, kconfig, config, noCache, noShell, silent, help, new VersionOption()])
            root.Options.Add(option);
        examples[root] = ["kconf -O build defconfig", "kconf ARCH=arm64 LLVM=1 -C linux -O build defconfig", "kconf defconfig --help"];
        ConfigureCommands.Add(this);
        MenuConfigCommand.Add(this);
        LookupCommands.Add(this);
        ReasonCommands.Add(this);
        FindingsCommand.AddCheck(this);
        SourceCommands.Add(this);
        BatchCommand.Add(this);
        StatusCommands.Add(this);
        Add("conf", "Be the project's own conf: its flags, variables, prompts and exit status.", [], [], (_, _) => ExitStatus.BadInput);
    }

    public static int Run(string[] args, Terminal terminal)
    {
        var line = new CommandLine(terminal);
        if (args is ["complete", .. var typed, var start])
            return line.Complete(typed, start);
        var (before, rest) = line.Split(args);
        if (rest is ["conf", .. var confArgs])
            return new ConfCommand(terminal, line.SettingsFrom(line.Parse(before))).Run(confArgs);
        if (rest is [var name, ..] && line.root.Subcommands.All(command => command.Name != name))
        {
            // As in `make imx_v6_v7_defconfig` and `make debug.config`.
            string? implied = name.EndsWith("_defconfig", StringComparison.Ordinal)
                ? "defconfig" : name.EndsWith(".config", StringComparison.Ordinal) ? "merge" : null;
            rest = [implied ?? throw new KconfigException("usage",
                $"there is no command '{name}'{NearestNames.Hint(name, line.root.Subcommands.Select(c => c.Name))}",
                null, "`kconf --help` lists the commands"), .. rest];
        }
        var parsed = line.Parse(args.Length == 0 ? ["--help"] : [.. before, .. rest]);
        if (parsed.Errors is [var error, ..])
            throw new KconfigException("usage", error.Message, null, $"see `kconf {(rest is [var command, ..] ? command + " " : "")}--help`");
        using var text = new StringWriter();
        int status = parsed.Invoke(new InvocationConfiguration { Output = text, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        terminal.Write(text.ToString());
        return status;
    }

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<bool> Json() => Flag("--json", "Print the result as JSON");

    public static Option<T> Value<T>(string name, string placeholder, string description) => new(name) { HelpName = placeholder, Description = description };

    public static Argument<string[]> Words(string name, string description, int least, int most = 100_000)
    {
        var words = new Argument<string[]>(name)
        {
            Description = description,
            Arity = new ArgumentArity(least, most),
            CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
        };
        words.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
                result.AddError($"there is no option {unknown.Value}");
        });
        return words;
    }

    public void Add(string name, string description, string[] commandExamples, System.CommandLine.Symbol[] inputs, Func<Settings, ParseResult, int> run)
    {
        var command = new Command(name, description);
        foreach (var input in inputs)
        {
            if (input is Option option)
                command.Options.Add(option);
            else
                command.Arguments.Add((Argument)input);
        }
        command.SetAction(parsed =>
        {
            using var settings = SettingsFrom(parsed);
            return run(settings, parsed);
        });
        examples[command] = commandExamples;
        root.Subcommands.Add(command);
    }

    private static Option<string> Global(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description, Recursive = true };

    // For the shells' completion scripts.
    private int Complete(string[] typed, string start)
    {
        var (before, rest) = Split(typed);
        bool wantsPath = typed is [.., var last] && root.Options.Any(option => option is Option<string> && option.Name == last);
        if (!wantsPath && Parse(before) is var parsed && parsed.Errors.All(error => error.SymbolResult is not OptionResult))
            terminal.Write(string.Concat(Completer.Offer(root, rest.FirstOrDefault(), start, SettingsFrom(parsed).Options).Select(word => word + "\n")));
        return ExitStatus.Done;
    }

    private ParseResult Parse(IReadOnlyList<string> args) => root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });

    /// <summary>Parts the options before the command from the rest, and takes make's <c>NAME=VALUE</c> words out of them.</summary>
    private (List<string> Before, string[] After) Split(string[] args)
    {
        List<string> before = [];
        int i = 0;
        for (; i < args.Length && (args[i].StartsWith('-') || args[i].Contains('=')); i++)
        {
            if (args[i] is not ['-', ..] && args[i].Split('=', 2) is [var name, var value])
                before.AddRange(name == "O" ? ["-O", value] : Assign(name, value));
            else if (root.Options.Any(option => option is Option<string> && option.Name == args[i]) && i + 1 < args.Length)
                before.AddRange(args[i], args[++i]);
            else
                before.Add(args[i]);
        }
        return (before, args[i..]);

        string[] Assign(string name, string value)
        {
            variables[name] = value;
            return [];
        }
    }

    private Settings SettingsFrom(ParseResult parsed)
    {
        string? FullPath(Option<string> option) => parsed.GetValue(option) is { } path ? Path.Combine(terminal.Folder, path) : null;
        return new Settings(terminal)
        {
            Options = new WorkspaceOptions
            {
                Tree = FullPath(tree) ?? terminal.Folder,
                Variables = variables,
                Output = FullPath(output),
                Architecture = parsed.GetValue(arch),
                Dialect = parsed.GetValue(dialect),
                Root = parsed.GetValue(kconfig),
                Config = FullPath(config),
                NoShell = parsed.GetValue(noShell),
            },
            NoCache = parsed.GetValue(noCache),
            Silent = parsed.GetValue(silent),
        };
    }

    private sealed class HelpWithExamples(HelpAction standard, Dictionary<Command, string[]> examples) : SynchronousCommandLineAction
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
