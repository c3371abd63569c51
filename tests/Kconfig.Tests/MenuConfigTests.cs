namespace Kconfig.Tests;

public sealed class MenuConfigTests : IDisposable
{
    private const string Tree = Trees.Modules + """
        config NET; bool "Networking"
        config WIFI; tristate "Wireless"; depends on NET; select CRC; help
          Talks over the air.
        config CRC; tristate "Checksums"
        menu "Tuning"
        config SPEED; int "Speed"; range 1 100; default 10
        config BASE; hex "Base"; default 0x100
        config NAME; string "Label"
        comment "careful"
        endmenu
        choice; prompt "Tick"; config SLOW; bool "Slow"; config FAST; bool "Fast"; endchoice
        config NEVER; bool "Out of reach"; depends on NET && !NET
        """;

    private readonly Sandbox sandbox = new(Trees.Lines(Tree));

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void MarksAreThoseOfMconf()
    {
        sandbox.Write(".config", "CONFIG_NET=y\nCONFIG_WIFI=m\n");
        using var menus = new Menus(sandbox);
        string[] expected =
        [
            ">[*] modules (NEW)",
            " [*] Networking",
            " <M>   Wireless",
            " {M} Checksums (NEW)",
            "     Tuning  --->",
            "     Tick (Slow)  --->",
            "",
        ];
        Assert.Equal(expected, menus.Screen.Split('\n')[2..9]);
        Assert.Contains(" -*- Checksums\n", menus.Press("Down Down y").Screen);
        Assert.Contains("WIFI=y; 1 more changed: CRC=y.", menus.Screen);
        const string Tuning = ">(10) Speed (NEW)\n (0x100) Base (NEW)\n ()  Label (NEW)\n     *** careful ***";
        Assert.Contains(Tuning, menus.Press("t Enter").Screen);
    }

    [Fact]
    public void SpaceStepsThroughTheValuesThatAreAllowed()
    {
        using var menus = new Menus(sandbox).Press("c");
        Assert.Equal(["m", "y", "n"], Enumerable.Range(0, 3).Select(_ => menus.Press("Space")["CRC"]));
        menus.Press("Home n c");
        Assert.Equal(["y", "n"], Enumerable.Range(0, 2).Select(_ => menus.Press("Space")["CRC"]));
    }

    [Fact]
    public void NumbersAreCheckedAsTheyAreTyped()
    {
        using var menus = new Menus(sandbox).Press("t Enter Enter");
        Assert.Contains("A decimal number from 1 to 100.", menus.Screen);
        Assert.Contains("✗ 101 is not from 1 to 100", menus.Type("1").Screen);
        Assert.Contains("'101x' is not a decimal number", menus.Type("x").Press("Enter").Screen);
        Assert.Equal("7", menus.Press("C-u 7 Enter")["SPEED"]);
        Assert.Equal("0xff", menus.Press("Down Enter C-u f f Enter")["BASE"]);
        Assert.Equal("0x100", menus.Press("Delete")["BASE"]);
    }

    [Fact]
    public void APastedLineBreakCannotReachTheFile()
    {
        using var menus = new Menus(sandbox).Press("t Enter l Enter");
        menus.Editor.Paste("a\nCONFIG_NET=y");
        Assert.Contains("cannot hold a line break", menus.Press("Enter").Screen);
        Assert.Equal("", menus["NAME"]);
    }

    [Fact]
    public void PickingAMemberReturnsToTheMenu()
    {
        using var menus = new Menus(sandbox).Press("End Enter");
        Assert.Equal("(X) Slow", menus.Cursor);
        Assert.Equal("    Tick (Fast)  --->", menus.Press("Down Enter").Cursor);
    }

    [Fact]
    public void AnOlderChoiceHasModes()
    {
        sandbox.Write("Kconfig", Trees.Lines("""
            config MODULES; def_bool y; option modules
            choice; tristate "Pick"; config A; tristate "a"; config B; tristate "b"; endchoice
            """));
        using var menus = new Menus(sandbox, "linux-4.19");
        Assert.StartsWith("<M> Pick\n <M>   a\n <M>   b", menus.Press("Down m Down m Home").Screen.Split("\n>")[1]);
        Assert.Equal("<*> Pick (a)  --->", menus.Press("Home y").Cursor);
        menus.Press("Enter Down Enter S");
        Assert.Equal("MODULES=y A=n B=y", sandbox.Values);
    }

    [Fact]
    public void AHiddenEntryIsFoundAndReachedThroughTheSolver()
    {
        using var menus = new Menus(sandbox).Press("/").Type("air talks");
        Assert.Equal("- - WIFI  (hidden) Wireless", menus.Cursor);
        Assert.Contains("✗ NET [=n]", menus.Screen);
        Assert.Matches(@"also set +NET=y.*\n +follows +CRC=m", menus.Press("Enter m").Screen);
        Assert.Equal("n", menus["WIFI"]);
        Assert.Contains("Enter apply the first", menus.Screen);
        Assert.Equal("<M>   Wireless", menus.Press("1 S").Cursor);
        Assert.StartsWith("MODULES=y NET=y WIFI=m CRC=m", sandbox.Values);
    }

    [Fact]
    public void AnImpossibleValueIsExplainedAndChangesNothing()
    {
        using var menus = new Menus(sandbox).Press("Z End y");
        Assert.Contains("NEVER=y is impossible", menus.Screen);
        Assert.Contains("There is nothing to undo.", menus.Press("1 Enter U").Screen);
    }

    [Theory]
    [InlineData("^s", "SLOW")]
    [InlineData("tuning", "Tuning  --->")]
    [InlineData("config_crc", "CRC")]
    public void SearchTakesPatternsAndFindsMenus(string query, string first)
    {
        using var menus = new Menus(sandbox).Press("/").Type(query);
        Assert.Contains(first, menus.Cursor);
    }

    [Fact]
    public void ASymbolInTheDetailsCanBeFollowedAndLeft()
    {
        using var menus = new Menus(sandbox).Press("/").Type("wifi").Press("Tab Tab Enter");
        Assert.Contains("NET=n  bool, changeable", menus.Screen);
        Assert.Contains("WIFI=n  tristate, changeable", menus.Press("y Esc").Screen);
    }

    [Fact]
    public void UndoAndRedoReachBothEnds()
    {
        sandbox.Ok("alldefconfig");
        using var menus = new Menus(sandbox).Press("Down y Down y V");
        Assert.Matches(@"CRC +n -> y.*\n NET +n -> y.*\n WIFI +\(no line\) -> y", menus.Screen);
        Assert.Contains("Saving would change nothing.", menus.Press("U U").Screen);
        Assert.DoesNotContain("modified", menus.Screen);
        Assert.Equal("y", menus.Press("R R")["CRC"]);
        Assert.Contains("There is nothing to redo.", menus.Press("R").Screen);
    }

    [Fact]
    public void NewSymbolsCountAsUnsavedChanges()
    {
        sandbox.Ok("alldefconfig");
        using (var unchanged = new Menus(sandbox).Press("q"))
            Assert.StartsWith("No change", unchanged.Editor.Farewell);
        sandbox.Write("Kconfig", Trees.Lines(Tree + "; config LATE; bool \"late\""));
        using var menus = new Menus(sandbox).Press("Esc");
        Assert.Contains("1 line would change", menus.Screen);
        Assert.Null(menus.Press("Esc").Editor.Farewell);
        Assert.StartsWith("configuration written", menus.Press("Right Enter Enter").Editor.Farewell);
        Assert.EndsWith("LATE=n", sandbox.Values);
    }

    [Fact]
    public void SavingAsksWhenTheFileChangedOnDisk()
    {
        sandbox.Ok("alldefconfig");
        using var menus = new Menus(sandbox).Press("Down y");
        sandbox.Ok("set SPEED=5");
        Assert.Contains("has changed on disk", menus.Press("S").Screen);
        menus.Press("Enter");
        Assert.Contains("SPEED=5", sandbox.Values);
        menus.Press("S y");
        Assert.Contains("NET=y", sandbox.Values);
    }

    [Fact]
    public void FilesAreSavedAndLoadedUnderOtherNames()
    {
        using var menus = new Menus(sandbox);
        menus.Press("Down y D C-u").Type("small").Press("Enter W C-u").Type("whole");
        menus.Press("Enter n O C-u").Type("none");
        Assert.Equal("CONFIG_NET=y\n", sandbox["small"]);
        Assert.Contains("CONFIG_SPEED=10\n", sandbox["whole"]);
        Assert.Contains("there is no file", menus.Press("Enter").Screen);
        Assert.Equal("y", menus.Press("O C-u").Type("small").Press("Enter")["NET"]);
    }

    [Fact]
    public void SavingUnderAnotherNameHonoursTheHeaderAndOverwriting()
    {
        sandbox.Write("Kconfig", "config A\n\tbool \"a\"\n").Write("other", "");
        sandbox.Variables["KCONFIG_CONFIG_HEADER"] = "# ours\n";
        sandbox.Variables["KCONFIG_OVERWRITECONFIG"] = "1";
        using var openedBefore = File.OpenText(sandbox.PathOf("other"));
        using var menus = new Menus(sandbox, "kconfiglib").Press("y W C-u").Type("other").Press("Enter y");
        Assert.Equal("# ours\nCONFIG_A=y\n", openedBefore.ReadToEnd());
        Assert.False(sandbox.Has("other.old"));
    }

    [Fact]
    public void AFailedSaveDoesNotQuit()
    {
        using var menus = new Menus(sandbox).Press("Down y");
        Directory.CreateDirectory(sandbox.PathOf(".config"));
        Assert.Contains("it is a folder", menus.Press("Q y").Screen);
        Assert.Null(menus.Editor.Farewell);
    }

    [Fact]
    public void EditsThatWereNeverSavedAreOfferedBack()
    {
        new Menus(sandbox).Press("Down y").Dispose();
        var mode = File.GetUnixFileMode(sandbox.PathOf(".config.unsaved"));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, mode);
        new Menus(sandbox).Press("Esc").Dispose();
        using var menus = new Menus(sandbox);
        Assert.Contains("without saving NET=y", menus.Screen);
        Assert.Equal("y", menus.Press("Enter")["NET"]);
        menus.Press("Q n");
        Assert.False(sandbox.Has(".config.unsaved"));
    }

    [Fact]
    public void UnsavedEditsOfVersionOneOpen()
    {
        sandbox.Write(".config.unsaved", "# kconf menuconfig: unsaved edits, version 1\nCONFIG_SPEED=42\n");
        using var menus = new Menus(sandbox).Press("y");
        Assert.Equal("42", menus["SPEED"]);
    }

    [Fact]
    public void ControlCharactersAreShown()
    {
        sandbox.Write("Kconfig", "config A\n\tstring \"a\e[2J\u202e\u009b\"\n\tdefault \"\a\"\n\thelp\n\t  \e]0;x\n");
        using var menus = new Menus(sandbox);
        Assert.Equal(@"(\x07) a\x1b[2J\u202e\x9b (NEW)", menus.Cursor);
        Assert.DoesNotContain(string.Concat(menus.Press("?").Rows), char.IsControl);
    }

    [Fact]
    public void TheMouseReachesRowsLinksAndKeys()
    {
        using var menus = new Menus(sandbox);
        menus.Click("Networking");
        menus.Click("Networking");
        Assert.Equal("y", menus["NET"]);
        menus.Click("undo");
        Assert.Equal("n", menus["NET"]);
        menus.Press("c").Click("WIFI");
        Assert.Contains("Talks over the air.", menus.Screen);
    }

    [Fact]
    public void SingleMenuModeUnfoldsInPlace()
    {
        using var menus = new Menus(sandbox, singleMenu: true);
        Assert.Contains("++> Tuning\n", menus.Screen);
        Assert.Contains("--> Tuning\n (10)  Speed", menus.Press("t Enter").Screen);
    }

    [Fact]
    public void KconfiglibTreesHaveItsKeys()
    {
        const string Kit = "config S; bool \"switch\"; menu \"kit\"; config K; bool \"knob\"; endmenu";
        sandbox.Write("Kconfig", Trees.Lines(Kit));
        using var menus = new Menus(sandbox, "kconfiglib").Press("j Right y h k y s");
        Assert.Equal("S=y K=y", sandbox.Values);
    }

    [Fact]
    public void EveryScreenFitsWhateverIsPressed()
    {
        const string Named = "Up Down Left Right Enter Enter Space Tab BackTab Esc End PageDown Backspace Delete";
        string[] keys = $"{Named} y m n / ? Z C F U R V T 1 2 a i 漢 F1".Split(' ');
        var random = new Random(1);
        using var menus = new Menus(sandbox);
        for (int i = 0; i < 3000; i++)
        {
            // Saving is left out, since a typed name could point anywhere.
            string key = keys[random.Next(keys.Length)];
            menus.Size = (random.Next(60, 160), random.Next(15, 50));
            menus.Press(key == "Enter" && menus.Rows[1].Trim() is "Save as" or "Load" ? "Esc" : key);
            var lines = menus.Editor.Draw(menus.Size.Width, menus.Size.Height);
            Assert.Equal(Enumerable.Repeat(menus.Size.Width, menus.Size.Height), lines.Select(line => line.Width));
            Assert.Contains("Esc", menus.Screen);
        }
    }

    [Fact]
    public void WithoutATerminalItNamesSet()
    {
        var outcome = sandbox.Run("menuconfig");
        Assert.Equal(2, outcome.Status);
        Assert.Contains("kconf set", outcome.Errors);
    }
}
