using System.Text.RegularExpressions;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Analysis;

/// <summary>
/// Finds out why the probes in an explanation answered as they did: which program is missing, or which version it has.
/// A tree throws away what its probes say, so each that failed is run once more, and heard.
/// </summary>
/// <param name="workspace">Where the explanation's tree was loaded.</param>
public sealed partial class ProbeInquiry(Workspace workspace)
{
    private const int MostLines = 3;
    private const int LongestText = 300;
    private const int LongestScript = 256 << 10;

    // The variables in which Makefiles name a program.
    private static readonly string[] ProgramVariables =
    [
        "CC", "CXX", "CPP", "AS", "LD", "AR", "NM", "OBJCOPY", "OBJDUMP", "READELF", "HOSTCC", "HOSTCXX", "HOSTLD",
        "RUSTC", "BINDGEN", "PAHOLE", "PYTHON", "PYTHON3", "PERL", "DTC",
    ];

    private readonly Dictionary<string, List<string>> heard = [];

    /// <summary>The same explanation, with what was found under each probe.</summary>
    public Cause Deepen(Cause cause)
    {
        if (cause.Expansion is { Command: { } command } probe)
            return cause with { Because = [.. Findings(probe, command).Select(text => new Cause(text, null, null))] };
        return cause with { Because = [.. cause.Because.Select(Deepen)] };
    }

    private static string Shortened(string text) => text.Length > LongestText ? $"{text[..LongestText]}..." : text;

    private IEnumerable<string> Findings(Expansion probe, string command)
    {
        if (probe.Value.Name == "y")
            yield break;
        string test = SuccessWrapper().Match(command) is { Success: true } wrapped ? wrapped.Groups[1].Value : command;
        yield return $"it runs: {Shortened(test)}";
        if (probe.Value.Name is "n" or "0" or "" && Complaints(test, probe.Value.Name) is [_, ..] said)
            yield return $"that says: {Shortened(string.Join(' ', said))}";
        foreach (var variable in probe.Variables.Where(variable => ProgramVariables.Contains(variable.Name)))
            yield return Program(variable);
        foreach (string note in OverruledVariables(probe, test))
            yield return note;
    }

    // People export a variable to choose a program, and as under make, that loses to the Makefile.
    private IEnumerable<string> OverruledVariables(Expansion probe, string test)
    {
        string program = workspace.Disk.Resolve(test.Split(' ')[0]);
        bool isScript = FileStatus.Of(program) is { IsProgram: true, Size: < LongestScript };
        string script = isScript ? RawText.Decode(workspace.Disk.Read(program)) : "";
        bool IsRead(string name) =>
            probe.Variables.Any(variable => variable.Name == name) || Regex.IsMatch(script, $@"\$\{{?{name}\b");

        foreach (string name in ProgramVariables.Where(workspace.Options.Variables.ContainsKey).Where(IsRead))
        {
            string exported = workspace.Options.Variables[name];
            if (workspace.Host.Variable(name) is { } used && used != exported)
                yield return $"the Makefile's {name}={used} beats the exported {exported}; give that as an argument";
        }
    }

    private List<string> Complaints(string test, string answer) =>
        [.. Hear(Silencing().Replace(test, "")).Where(line => line != answer).Take(MostLines)];

    private string Program(VariableInput variable)
    {
        if (string.IsNullOrWhiteSpace(variable.Value))
            return $"the variable {variable.Name} names no program";
        string named = $"{variable.Name} is {variable.Value}";
        if (Hear($"set -- {variable.Value}; command -v \"$1\"") is [])
            return $"{named}, and that program is not found";
        return Hear($"{variable.Value} --version") is [var version, ..] ? $"{named}: {Shortened(version)}" : named;
    }

    // The lines that a command prints on either stream, without the stars with which scripts frame them.
    private List<string> Hear(string command)
    {
        if (heard.TryGetValue(command, out var known))
            return known;
        var lines = Output(command).Split('\n').Select(line => Blanks().Replace(line.Trim('*', ' ', '\t'), " "));
        heard[command] = [.. lines.Where(line => line.Length > 0)];
        return heard[command];
    }

    private string Output(string command)
    {
        try
        {
            return RawText.Decode(workspace.Host.Run($"{{ {command}\n}} </dev/null 2>&1"));
        }
        catch (KconfigException e)
        {
            return e.Diagnostics[0].Message;
        }
    }

    // What Kbuild's $(success,…) puts around a command.
    [GeneratedRegex("""^\{ (.*); \} >/dev/null 2>&1 && echo "[^"]*" \|\| echo "[^"]*"$""")]
    private static partial Regex SuccessWrapper();

    [GeneratedRegex(@" > ?/dev/null 2>&1| 2> ?/dev/null")]
    private static partial Regex Silencing();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();
}
