namespace Kconfig.Tests;

/// <summary>Command lines as they are typed for make.</summary>
public sealed class MakeHabitTests : IDisposable
{
    private readonly Sandbox sandbox =
        new("config A\n\tbool \"a\"\nconfig WHO\n\tstring\n\tdefault \"$(WHO)$(who)\"\n");

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("-j allyesconfig")]
    [InlineData("-j 4 allyesconfig -l 2.5")]
    [InlineData("allyesconfig --jobs=4 --output-sync=target")]
    [InlineData("-skj4 V=1 --no-print-directory -rR allyesconfig --quiet")]
    [InlineData("-C .. --directory=work -C. allyesconfig")]
    [InlineData("allnoconfig allyesconfig olddefconfig")]
    public void HarmlessHabitsAreAccepted(string command)
    {
        sandbox.Ok(command);
        Assert.StartsWith("A=y", sandbox.Values);
    }

    [Theory]
    [InlineData("-n allyesconfig", "option -n is not supported")]
    [InlineData("allyesconfig -se", "option -e is not supported")]
    [InlineData("--dry-run allyesconfig", "goes after the command")]
    [InlineData("allyesconfig -jx", "needs a number")]
    [InlineData("allyesconfig -O", "-O needs a value")]
    [InlineData("allyesconfig WHO!=id", "does not work out")]
    [InlineData("allyesconfig olddefconfig --dry-run", "takes one goal")]
    [InlineData("allyesconfig olddefconfig modules", "modules")]
    [InlineData("-k savedefconfig allyesconfig", "there is no")]
    public void TheOthersAreRefusedAndNothingIsWritten(string command, string message)
    {
        var outcome = sandbox.Run(command);
        Assert.Contains(message, outcome.Errors);
        Assert.Equal(2, outcome.Status);
        Assert.False(sandbox.Has(".config"));
    }

    [Theory]
    [InlineData("WHO=early alldefconfig WHO=late", "late")]
    [InlineData("alldefconfig WHO:=a WHO+=b", "a b")]
    [InlineData("alldefconfig WHO+=b", "outer b")]
    [InlineData("alldefconfig WHO?=b who?=c", "outerc")]
    public void VariablesMayFollowTheGoal(string command, string value)
    {
        sandbox.Variables["WHO"] = "outer";
        sandbox.Ok(command);
        Assert.Equal($"A=n WHO=\"{value}\"", sandbox.Values);
    }

    [Fact]
    public void AVariableThatLooksLikeASymbolGetsAWarning() =>
        Assert.Contains("kconf set CONFIG_A=y", sandbox.Ok("alldefconfig CONFIG_A=y").Errors);

    [Theory]
    [InlineData("savedefconfig olddefconfig", "defconfig")]
    [InlineData("savedefconfig defconfig", "defconfig")]
    [InlineData("savedefconfig config", "config")]
    [InlineData("savedefconfig a=b", "a=b")]
    [InlineData("savedefconfig my_defconfig allnoconfig", "my_defconfig")]
    public void SaveDefconfigStillTakesAFile(string command, string file)
    {
        sandbox.Ok($"allyesconfig {command}");
        Assert.Equal("CONFIG_A=y\n", sandbox[file]);
        Assert.False(sandbox.Has("olddefconfig"));
    }

    [Theory]
    [InlineData("allnoconfig", "defconfig allnoconfig")]
    [InlineData("configs/allnoconfig", "defconfig allnoconfig")]
    [InlineData("configs/a.config", "defconfig a.config")]
    [InlineData("a.config", "allnoconfig a.config olddefconfig")]
    public void AFileIsNotTakenForAGoal(string file, string command)
    {
        sandbox.Write(file, "CONFIG_A=y\n").Ok(command);
        Assert.StartsWith("A=y", sandbox.Values);
    }

    [Theory]
    [InlineData("O=out", "tree/out")]
    [InlineData("O=", "tree")]
    [InlineData("", "tree/usual")]
    [InlineData("-O out O=other", "out")]
    public void TheVariableOCountsFromTheTree(string words, string folder)
    {
        sandbox.Variables["KBUILD_OUTPUT"] = "usual";
        sandbox.Write("tree/Kconfig", sandbox["Kconfig"]).Ok($"-C tree alldefconfig {words}");
        Assert.True(sandbox.Has($"{folder}/.config"));
    }
}
