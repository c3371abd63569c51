using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Make;

/// <summary>
/// Goes through a line of a recipe as the shell would, but only notes the programs. A status is true for success,
/// and null where we cannot tell.
/// </summary>
/// <param name="trace">Knows the files that earlier commands leave.</param>
/// <param name="site">The first line.</param>
/// <param name="found">Receives each program, in order.</param>
internal sealed class RecipeShell(Trace trace, RecipeSite site, Action<TracedCommand> found)
{
    private const int MostNestedSubstitutions = 8;

    // These are run for their status. Any other program is taken to succeed, unless an `if` asks.
    private static readonly string[] Questions = ["grep", "egrep", "cmp", "diff", "which", "type", "command", "hash"];

    private State state = new(site.Makefile.Start.Folder, [], []);
    private string? sourced;
    private bool stopsOnError;
    private bool hasExited;
    private int commands;
    private int substitutions;

    private ShellExpansion Expansion => new(Variable, state.Folder, OutputOf);

    /// <summary>A further line finds the folder and the variables as the last one left them.</summary>
    public bool? Run(string line, Location at, bool isCertain)
    {
        site = site with { Location = at };
        return Run(ShellParser.Parse(line), new Flow(isCertain));
    }

    private string? Variable(string name) =>
        state.Variables.TryGetValue(name, out string? value) ? value : site.Exported(name);

    // We can tell it where the commands only test, change folder and print.
    private string OutputOf(string text)
    {
        string unknown = $"{ShellExpansion.Unknown}";
        if (substitutions >= MostNestedSubstitutions)
            return unknown;
        List<TracedCommand> run = [];
        var inner = new RecipeShell(trace, site, run.Add) { state = state, substitutions = substitutions + 1 };
        inner.RunApart(ShellParser.Parse(text), new Flow(IsCertain: true));
        var printed = run.Where(command => command.Output is null).Select(command => command switch
        {
            { IsCertain: true, Words: ["pwd"] } => command.Folder,
            { IsCertain: true, Words: ["echo", not ['-', ..], ..] } => string.Join(' ', command.Words[1..]),
            _ => unknown,
        });
        return string.Join(' ', printed);
    }

    private bool? Run(ShellList list, Flow flow)
    {
        bool? status = true;
        foreach (var (index, step) in list.Steps.Index())
        {
            if (hasExited)
                break;
            bool? runs = step.Joint switch
            {
                "&&" => status,
                "||" => !status,
                _ => true,
            };
            if (runs == false)
                continue;
            string next = index + 1 < list.Steps.Count ? list.Steps[index + 1].Joint : ";";
            var inner = flow.If(runs) with { ReadsPipe = step.Joint == "|", Output = next == "|" ? null : flow.Output };
            bool? own = Run(step.Command, inner);
            own = step.IsNegated ? !own : own;
            status = step.Joint switch
            {
                "&&" => status & own,
                "||" => status | own,
                _ => own,
            };
            hasExited |= stopsOnError && own == false && next == ";" && inner is { IsCertain: true, IsTest: false };
        }
        return status;
    }

    private bool? Run(ShellCommand command, Flow flow)
    {
        if (++commands > Limits.MacroCalls)
            throw new KconfigException("makefile", "this recipe runs too many commands", site.Location);
        if (command.Output is { } output)
        {
            // The file is emptied once, and each command inside adds to it.
            var file = output with { Path = PathOf(Expansion.Text(output.Path)) };
            if (!file.Appends)
                Note([":"], [], flow with { Output = file });
            flow = flow with { Output = file with { Appends = true } };
        }
        switch (command)
        {
            case ShellSimple simple:
                return Run(simple, flow);
            case ShellGroup { IsSubshell: true } group:
                return RunApart(group.Body, flow);
            case ShellGroup group:
                return Run(group.Body, flow);
            case ShellIf choice:
                return Run(choice, flow);
            case ShellFor loop:
                Run(loop, flow);
                return true;
            case ShellUnsure unsure:
                unsure.Parts.ForEach(part => Run(part, flow.If(null)));
                return true;
            default:
                return true;
        }
    }

    private bool? RunApart(ShellList list, Flow flow)
    {
        var outer = state;
        state = new State(outer.Folder, new(outer.Variables), [.. outer.Exported]);
        bool? status = Run(list, flow);
        state = outer;
        hasExited = false;
        return status;
    }

    private bool? Run(ShellIf choice, Flow flow)
    {
        bool isOpen = false;
        foreach (var (test, body) in choice.Branches)
        {
            bool? holds = Run(test, flow with { IsTest = true });
            if (holds == false)
                continue;
            bool? status = Run(body, flow.If(holds));
            if (holds == true)
                return isOpen ? true : status;
            isOpen = true;
            flow = flow.If(null);
        }
        bool? last = Run(choice.Else, flow);
        return isOpen ? true : last;
    }

    private void Run(ShellFor loop, Flow flow)
    {
        foreach (string word in loop.Words.SelectMany(Expansion.Words).ToArray())
        {
            bool isKnown = !word.Contains(ShellExpansion.Unknown) && !Glob.IsPattern(word);
            Assign(loop.Name, isKnown ? word : $"{ShellExpansion.Unknown}", flow);
            Run(loop.Body, flow.If(isKnown ? true : null));
        }
    }

    private bool? Run(ShellSimple command, Flow flow)
    {
        Dictionary<string, string?> prefixes = [];
        int first = 0;
        for (; first < command.Words.Count; first++)
        {
            string word = command.Words[first];
            if (AsAssignment(word) is var (name, value))
                prefixes[name] = Expansion.Text(value);
            else if (word is not ("env" or "exec"))
                break;
        }
        if (command.Words.Skip(first).ToArray() is ["export", .. var exported])
            return Export(exported, flow);
        string[] words = [.. command.Words.Skip(first).SelectMany(Expansion.Words)];
        if (words.Length > 0)
            return Run(words, prefixes, flow);
        foreach (var (name, value) in prefixes)
            Assign(name, value, flow);
        return true;
    }

    private bool? Run(string[] words, Dictionary<string, string?> prefixes, Flow flow)
    {
        switch (words)
        {
            case [":" or "true" or "trap" or "umask" or "ulimit", ..]:
                return true;
            case ["false" or "/bin/false", ..]:
                return false;
            case ["exit", .. var code]:
                hasExited = flow.IsCertain;
                return code is [] or ["0"];
            case ["set", .. var options]:
                stopsOnError |= options is [['-', ..] letters, ..] && letters.Contains('e');
                return true;
            case ["unset", .. var names]:
                Array.ForEach(names, name => Assign(name, null, flow));
                return true;
            case ["." or "source", var file, ..]:
                sourced = PathOf(file);
                return true;
            case ["cd", .., var folder]:
                state = state with { Folder = PathOf(flow.IsCertain ? folder : $"{ShellExpansion.Unknown}") };
                return true;
            case ["test", .. var test]:
                return new ShellTest(OfFile).Holds(test);
            case ["[", .. var test, "]"]:
                return new ShellTest(OfFile).Holds(test);
            default:
                Note(words, prefixes, flow);
                return flow.IsTest || Questions.Contains(Path.GetFileName(words[0])) ? null : true;
        }
    }

    private static (string Name, string Value)? AsAssignment(string word) =>
        word.Split('=', 2) is [var name, var value] && ShellExpansion.IsName(name) ? (name, value) : null;

    private bool Export(string[] words, Flow flow)
    {
        foreach (string word in words)
        {
            if (AsAssignment(word) is var (name, value))
                Assign(name, Expansion.Text(value), flow);
            state.Exported.Add(word.Split('=')[0]);
        }
        return true;
    }

    private void Assign(string name, string? value, Flow flow) =>
        state.Variables[name] = flow.IsCertain ? value : $"{ShellExpansion.Unknown}";

    private string PathOf(string word) => MakeContext.Resolve(state.Folder, word);

    private bool? OfFile(string option, string word)
    {
        string path = PathOf(word);
        var status = FileStatus.Of(path);
        bool? isLeft = trace.Files.TryGetValue(path, out bool exists) ? exists : null;
        return option switch
        {
            _ when isLeft == false => false,
            "-e" or "-r" or "-w" or "-x" => isLeft ?? status.Kind != FileKind.Missing,
            "-f" => isLeft ?? status.Kind == FileKind.Regular,
            "-d" => status.Kind == FileKind.Folder,
            "-s" => status.Kind != FileKind.Missing && status.Size > 0,
            "-L" or "-h" => new FileInfo(path).LinkTarget is not null,
            _ => null,
        };
    }

    private void Note(string[] words, Dictionary<string, string?> prefixes, Flow flow)
    {
        foreach (var (name, value) in state.Variables)
        {
            if (state.Exported.Contains(name) || site.Exported(name) is not null)
                prefixes.TryAdd(name, value);
        }
        var command = new TracedCommand(words, state.Folder, site, prefixes)
        {
            IsCertain = flow.IsCertain,
            Output = flow.Output,
            ReadsPipe = flow.ReadsPipe,
            Sourced = sourced,
        };
        if (flow.IsCertain)
            NoteFiles(command);
        found(command);
    }

    private void NoteFiles(TracedCommand command)
    {
        if (command.Output is { } output)
            trace.Files[output.Path] = true;
        var operands = command.Words.Skip(1).Where(word => word is not ['-', ..]);
        var touched = command.Program switch
        {
            "touch" or "rm" => operands,
            "cp" or "mv" => operands.TakeLast(1),
            _ => [],
        };
        foreach (string word in touched)
            trace.Files[PathOf(word)] = command.Program != "rm";
    }

    private sealed record State(string Folder, Dictionary<string, string?> Variables, HashSet<string> Exported);

    // What the commands around one decide for it.
    private readonly record struct Flow(
        bool IsCertain, bool IsTest = false, bool ReadsPipe = false, ShellOutput? Output = null)
    {
        public Flow If(bool? runs) => this with { IsCertain = IsCertain && runs == true };
    }
}
