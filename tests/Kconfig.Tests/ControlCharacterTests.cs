namespace Kconfig.Tests;

public class ControlCharacterTests
{
    // An escape, its one-byte form, and a Latin-1 letter that is no control.
    private const string Text = "a\e[2J\uDC9B\uDCE9";
    private const string Shown = "a\\x1b[2J\\x9b\uDCE9";

    private const string Tree = $"config S\n\tstring \"{Text}\"\n\tdefault \"{Text}\"\n\thelp\n\t  {Text}\n";

    [Theory]
    [InlineData("show S")]
    [InlineData("search S")]
    [InlineData("why S")]
    [InlineData("set --dry-run S=x")]
    [InlineData("listnewconfig")]
    [InlineData("helpnewconfig")]
    [InlineData("oldconfig")]
    public void WhatPeopleReadShowsThemInAPipeToo(string command)
    {
        using var sandbox = new Sandbox(Tree).Write(".config", "");
        string output = sandbox.Ok(command, "\n").Output;
        Assert.Contains(Shown, output);
        Assert.DoesNotContain('\e', output);
    }

    [Theory]
    [InlineData("get S")]
    [InlineData("savedefconfig -")]
    [InlineData("conf --oldaskconfig Kconfig")]
    public void WhatProgramsReadKeepsTheBytes(string command)
    {
        using var sandbox = new Sandbox(Tree).Write(".config", $"CONFIG_S=\"{Text}!\"\n");
        Assert.Contains($"{Text}!", sandbox.Ok(command, "\n").Output);
        Assert.Contains($"{Text}!", sandbox[".config"]);
    }

    [Theory]
    [InlineData("alldefconfig", Shown)]
    [InlineData("conf --alldefconfig Kconfig", Text)]
    public void WhatATreePrintsItselfIsTreatedAlike(string command, string expected)
    {
        using var sandbox = new Sandbox($"$(info,{Text})\n$(shell,cat noise >&2)\n").Write("noise", Text);
        var outcome = sandbox.Ok(command);
        Assert.Contains(expected, outcome.Output);
        Assert.Contains(expected, outcome.Errors);
    }
}
