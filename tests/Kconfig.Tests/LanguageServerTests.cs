using System.Text;
using System.Text.Json;

namespace Kconfig.Tests;

/// <summary>What an editor gets from <c>kconf lsp</c> in each kind of file.</summary>
public class LanguageServerTests
{
    internal const string Tree = """
        config NET
        	bool "Networking"
        	help
        	  Talk to others. See CONFIG_WIFI.

        menu "Radios"
        config WIFI
        	bool "Wireless" # no cable
        	depends on NET

        config POWER
        	int "Power"
        	range 1 20
        	default 5
        endmenu

        source "drivers/Kconfig"

        """;

    internal const string Drivers = "config MODEM\n\tbool \"Modem\"\n\tdefault y if WIFI\n";

    internal static Sandbox Project() => new Sandbox(Tree).Write("drivers/Kconfig", Drivers);

    [Fact]
    public void ErrorsFollowTheUnsavedTextAndGoOnPastABrokenLine()
    {
        using var sandbox = Project();
        using var editor = new EditorClient(sandbox).Open("Kconfig");
        editor.Replace("Kconfig", "\tbool \"Networking\"", "\tbool \"Networking\" if &&");
        editor.Replace("Kconfig", "range", "rnage");
        editor.Replace("Kconfig", "on NET", "on NTE");
        Assert.Equal(
            ["2 syntax: &&", "9 undefined-symbol: NTE", "13 unknown-statement: rnage"], editor.Problems("Kconfig"));
        editor.Notice("textDocument/publishDiagnostics", "NTE is not defined anywhere; did you mean NET?");
        Assert.Contains("Wireless", Hover(editor, "Kconfig", "config WI|FI"));

        Fix(editor, "Kconfig", "N|TE", "Change to NET");
        Fix(editor, "Kconfig", "rn|age", "Change to range");
        editor.Replace("Kconfig", " if &&", "");
        Assert.Equal(Tree, editor.Texts["Kconfig"]);
        Assert.Empty(editor.Problems("Kconfig"));
    }

    [Fact]
    public void HoverHasTheValueItsCauseAndTheHelp()
    {
        using var sandbox = Project().Write("build/.config", "CONFIG_NET=y\nCONFIG_WIFI=y\n");
        using var editor = new EditorClient(sandbox, new { trusted = true, buildFolder = "build" });
        editor.Open("Kconfig").Open("drivers/Kconfig").Open("build/.config");
        Assert.StartsWith("NET=y  bool \"Networking\"\n\nTalk to others.", Hover(editor, "Kconfig", "on N|ET"));
        Assert.Contains("\nMODEM=y: its default", Hover(editor, "drivers/Kconfig", "MODEM|"));
        editor.Replace("build/.config", "CONFIG_WIFI=y", "");
        Assert.StartsWith("MODEM=n", Hover(editor, "drivers/Kconfig", "|MODEM"));
        Assert.Equal(JsonValueKind.Null, editor.Ask("textDocument/hover", editor.At("Kconfig", "Rad|ios")).ValueKind);
    }

    [Fact]
    public void DefinitionsReferencesAndSymbolsSpanTheTree()
    {
        using var sandbox = Project().Write("a.c", "#if CONFIG_WIFI\n").Write("other/Kconfig", "config LONE\n\tbool\n");
        using var editor = new EditorClient(sandbox).Open("Kconfig").Open("drivers/Kconfig");
        string[] Find(string method, string path, string at) => Places(editor, editor.Ask(method, editor.At(path, at)));

        Assert.Equal(["Kconfig:6:7"], Find("textDocument/definition", "drivers/Kconfig", "WI|FI"));
        Assert.Equal(["drivers/Kconfig:0:0"], Find("textDocument/definition", "Kconfig", "dri|vers"));
        Assert.Equal(
            ["Kconfig:3:30", "Kconfig:6:7", "a.c:0:11", "drivers/Kconfig:2:14"],
            Find("textDocument/references", "Kconfig", "config WI|FI"));
        editor.Replace("drivers/Kconfig", "WIFI", "LONE");
        Assert.Equal(["other/Kconfig:0:7"], Find("textDocument/definition", "drivers/Kconfig", "LO|NE"));
        Assert.Equal(["POWER"], Each(editor.Ask("workspace/symbol", new { query = "owe" }), "name"));
    }

    [Fact]
    public void TheOutlineFoldsAndColoursFollowTheText()
    {
        using var sandbox = Project();
        using var editor = new EditorClient(sandbox).Open("Kconfig").Open("drivers/Kconfig");
        var outline = editor.Ask("textDocument/documentSymbol", editor.At("Kconfig", 0));
        Assert.Equal(["NET", "Radios"], Each(outline, "name"));
        Assert.Equal(["WIFI", "POWER"], Each(outline[1].GetProperty("children"), "name"));
        var folds = editor.Ask("textDocument/foldingRange", editor.At("Kconfig", 0));
        Assert.Equal(["0", "5", "6", "10", "2"], Each(folds, "startLine"));
        Assert.Equal(["3", "14", "8", "13", "3"], Each(folds, "endLine"));
        var colours = editor.Ask("textDocument/semanticTokens/full", editor.At("drivers/Kconfig", 0));
        Assert.Equal(
            "[0,0,6,0,0,0,7,5,1,1,1,1,4,0,0,0,5,7,3,0,1,1,7,0,0,0,8,1,2,0,0,2,2,0,0,0,3,4,1,4]",
            colours.GetProperty("data").GetRawText());
    }

    [Theory]
    [InlineData("Kconfig", "config A\n\tde|", "depends on,default,def_bool,def_tristate")]
    [InlineData("Kconfig", "config A\n\tdepends |", "on")]
    [InlineData("Kconfig", "config A\n\tdepends on NET && !wi|", "WIFI")]
    [InlineData("Kconfig", "config A\n\tselect NET |", "if")]
    [InlineData("Kconfig", "config A\n\tbool \"a\" if \\\n\tMO|", "MODEM")]
    [InlineData("Kconfig", "config A\n\tbool \"a NE|", "")]
    [InlineData("Kconfig", "config A\n\tbool\n\thelp\n\t  de|", "")]
    [InlineData("Kconfig", "source \"dr|", "drivers/")]
    [InlineData("Kconfig", "source \"drivers/|", "Kconfig")]
    [InlineData("prj.conf", "CONFIG_W|", "CONFIG_WIFI,CONFIG_POWER")]
    [InlineData("prj.conf", "# CONFIG_MO|", "CONFIG_MODEM")]
    [InlineData("prj.conf", "CONFIG_NET=|", "y,n")]
    [InlineData("prj.conf", "CONFIG_POWER=|", "5,1,20")]
    [InlineData("a.c", "#ifdef CONFIG_N|", "CONFIG_NET")]
    public void CompletionSuitsThePlace(string path, string typed, string expected)
    {
        using var sandbox = Project();
        string text = (path == "Kconfig" ? Tree : "") + typed.TrimEnd('|');
        using var editor = new EditorClient(sandbox).Open(path, text);
        var items = editor.Ask("textDocument/completion", editor.At(path, text.Length)).GetProperty("items");
        Assert.Equal(expected, string.Join(',', Each(items, "label")));
    }

    [Fact]
    public void RenameReachesEveryKindOfFileAndNoOtherName()
    {
        using var sandbox = Project()
            .Write("configs/a_defconfig", "CONFIG_WIFI=y\r\n# CONFIG_WIFI is not set\r\nCONFIG_WIFI2=y\r\n")
            .Write("Makefile", "obj-$(CONFIG_WIFI) += WIFI.o\nflags := -DCONFIG_WIFI\n")
            .Write("a.c", Encoding.Latin1.GetBytes("/* é */ CONFIG_WIFI_MODULE MY_CONFIG_WIFI CONFIG_WIFI\n"));
        using var editor = new EditorClient(sandbox).Open("Kconfig");
        var edit = editor.Ask("textDocument/rename", editor.At("Kconfig", "config WI|FI", "CONFIG_AIR"));
        editor.Apply(edit);
        Assert.Equal(Tree.Replace("WIFI", "AIR"), editor.Texts["Kconfig"]);
        Assert.Equal(Drivers.Replace("WIFI", "AIR"), editor.Texts["drivers/Kconfig"]);
        Assert.Equal(
            "CONFIG_AIR=y\r\n# CONFIG_AIR is not set\r\nCONFIG_WIFI2=y\r\n", editor.Texts["configs/a_defconfig"]);
        Assert.Equal("obj-$(CONFIG_AIR) += WIFI.o\nflags := -DCONFIG_AIR\n", editor.Texts["Makefile"]);
        Assert.EndsWith("*/ CONFIG_AIR_MODULE MY_CONFIG_WIFI CONFIG_AIR\n", editor.Texts["a.c"]);
    }

    [Theory]
    [InlineData("NET", "already defined, at Kconfig:1")]
    [InlineData("LONE", "already defined, in other/Kconfig")]
    [InlineData("A B", "no name")]
    [InlineData("y", "no name")]
    [InlineData("select", "a keyword")]
    public void RenameRefusesANameThatWouldChangeTheMeaning(string name, string reason)
    {
        using var sandbox = Project().Write("other/Kconfig", "config LONE\n\tbool\n");
        using var editor = new EditorClient(sandbox).Open("Kconfig");
        var reply = editor.Reply(editor.Begin("textDocument/rename", editor.At("Kconfig", "config WI|FI", name)));
        Assert.Contains(reason, reply.GetProperty("error").GetProperty("message").GetString());
    }

    [Fact]
    public void AnUnmetSelectIsFoundInTheBackgroundAndEachFixMendsIt()
    {
        const string Broken = "config MODEM\n\tbool \"Modem\"\n\tselect WIFI\n";
        string[] titles =
        [
            "Add `depends on NET` to MODEM",
            "Change to `select WIFI if NET`",
            "In MODEM, change `select WIFI` to `depends on WIFI`",
        ];
        foreach (string title in titles)
        {
            using var sandbox = Project();
            using var editor = new EditorClient(sandbox).Open("drivers/Kconfig", Broken);
            editor.Notice("textDocument/publishDiagnostics", "can select WIFI, which depends on NET");
            Assert.Equal(titles, Each(Actions(editor, "drivers/Kconfig", "sel|ect"), "title"));
            Fix(editor, "drivers/Kconfig", "sel|ect", title);
            Assert.Empty(editor.Problems("drivers/Kconfig"));
        }
    }

    [Fact]
    public void ALoopGetsOnlyTheFixesThatBreakIt()
    {
        using var sandbox = new Sandbox("config A\n\tbool \"a\"\n\tdepends on B\n\tselect B\nconfig B\n\tbool \"b\"\n");
        using var editor = new EditorClient(sandbox).Open("Kconfig");
        Assert.Equal(["3 dependency-loop: depends on B", "4 dependency-loop: select B"], Loops(editor));
        Fix(editor, "Kconfig", "sel|ect", "In A, remove `select B`");
        Assert.Empty(editor.Problems("Kconfig"));

        editor.Replace("Kconfig", "\"b\"\n", "\"b\"\n\tdepends on A\n\tdefault A\n");
        Assert.Equal(["In A, change `depends on B` to `select B`"], Each(Actions(editor, "Kconfig", "on |B"), "title"));
    }

    [Theory]
    [InlineData("prj.conf")]
    [InlineData("sdkconfig.defaults")]
    [InlineData("configs/board_defconfig")]
    [InlineData(".config")]
    public void ALineThatWillNotTakeGetsItsReasonAndTheLinesThatItNeeds(string path)
    {
        using var sandbox = Project();
        using var editor = new EditorClient(sandbox).Open(path, "CONFIG_POWR=2\r\nCONFIG_WIFI=y\r\n");
        Assert.Equal(["1 dropped: CONFIG_POWR=2", "2 dropped: CONFIG_WIFI=y"], editor.Problems(path));
        Assert.Contains("it depends on NET [=n]", Each(editor.Diagnostics(path), "message")[1]);
        Fix(editor, path, "WI|FI", "Set NET=y");
        Fix(editor, path, "PO|WR", "Change to POWER");
        Assert.Equal("CONFIG_POWER=2\r\nCONFIG_NET=y\r\nCONFIG_WIFI=y\r\n", editor.Texts[path]);
        Assert.Empty(editor.Problems(path));
        Assert.StartsWith("POWER=2", Hover(editor, path, "CONFIG|_POWER"));
        Assert.Equal(["Kconfig:0:7"], Places(editor, editor.Ask("textDocument/definition", editor.At(path, "N|ET"))));
    }

    [Fact]
    public void AFragmentIsJudgedOnTopOfTheConfigurationAndADefconfigAlone()
    {
        using var sandbox = Project().Write(".config", "CONFIG_NET=y\n");
        using var editor = new EditorClient(sandbox).Open("a.config", "CONFIG_WIFI=y\n");
        editor.Open("defconfig", "# CONFIG_NET is not set\nCONFIG_WIFI=y\n").Open("nginx.conf", "user www;\n");
        Assert.Empty(editor.Problems("a.config"));
        Assert.Empty(editor.Problems("nginx.conf"));
        Fix(editor, "defconfig", "WI|FI", "Set NET=y");
        Assert.Equal("CONFIG_NET=y\nCONFIG_WIFI=y\n", editor.Texts["defconfig"]);

        // Nobody tells the server of this.
        sandbox.Write(".config", "# CONFIG_NET is not set\n");
        editor.Notices.Clear();
        editor.Await(message => message.ToString().Contains("a.config") && message.ToString().Contains("dropped"));
    }

    [Fact]
    public void CodeGetsHoverAndAWarningOnAnUndefinedName()
    {
        const string Own = "#define CONFIG_REG 1\nint a = CONFIG_REG + CONFIG_BANK + CONFIG_DISK_MODULE;\n";
        using var sandbox = ToyKernel.Make().Write("init/regs.h", "#define CONFIG_BANK 2\n");
        using var editor = new EditorClient(sandbox).Open("init/main.c", sandbox["init/main.c"] + Own);
        editor.Open("net/Makefile", "# CONFIG_NONE\nobj-$(CONFIG_WIFY) += a.o\nobj-$(CONFIG_$(X)_Y) += b.o\n");
        Assert.Equal(["7 undefined-config: CONFIG_DEBUGG"], editor.Problems("init/main.c"));
        Assert.Equal(["2 undefined-config: CONFIG_WIFY"], editor.Problems("net/Makefile"));
        Assert.StartsWith("DISK=n  tristate", Hover(editor, "init/main.c", "CONFIG_DISK_MO|DULE"));
        Fix(editor, "net/Makefile", "WI|FY", "Change to WIFI");
        Assert.Empty(editor.Problems("net/Makefile"));
    }

    [Theory]
    [InlineData("net/trace.c", "#ifdef CONFIG_DISK\nint un|saved;\n#endif\n", "DEBUG=y DISK=y NET=y WIFI=y")]
    [InlineData("net/Makefile", "obj-$(CONFIG_WI|FI)", "NET=y WIFI=y")]
    public void TheActionSwitchesOnWhatCompilesALine(string path, string text, string expected)
    {
        using var sandbox = ToyKernel.Make();
        using var editor = new EditorClient(sandbox, new { trusted = true, buildFolder = "build" });
        editor.Open(path, path.EndsWith('c') ? text.Replace("|", "") : null);
        editor.Ask("workspace/executeCommand", Actions(editor, path, text)[0].GetProperty("command"));
        var on = sandbox["build/.config"].Split('\n').Where(line => line.StartsWith('C'));
        var changed = on.Select(line => line["CONFIG_".Length..].Replace("=m", "=y")).Except(["MODULES=y"]);
        Assert.Equal(expected, string.Join(' ', changed.Order()));
        editor.Notice("window/showMessage", "build/.config");
    }

    [Theory]
    [InlineData(true, "CONFIG_DEBUG is not set")]
    [InlineData(false, "CONFIG_DEBUG=y")]
    public void TheActionAsksBeforeAnOptionIsLost(bool agrees, string expected)
    {
        using var sandbox = ToyKernel.Make().Write(".config", "CONFIG_DEBUG=y\nCONFIG_NET=y\nCONFIG_WIFI=y\n");
        sandbox.Write("Kconfig", sandbox["Kconfig"] + "\nconfig MORE\nbool \"m\"\ndefault y\ndepends on DEBUG\n");
        using var editor = new EditorClient(sandbox).Open("init/main.c");
        var command = Actions(editor, "init/main.c", "qu|iet")[0].GetProperty("command");
        int id = editor.Begin("workspace/executeCommand", command);
        var question = editor.Await(message => message.ToString().Contains("switches off MORE"));
        var button = question.GetProperty("params").GetProperty("actions")[0];
        editor.Send(new { jsonrpc = "2.0", id = question.GetProperty("id"), result = agrees ? button : (object)null });
        editor.Reply(id);
        Assert.Contains(expected, sandbox[".config"]);
    }

    [Fact]
    public void FormattingChangesOnlyTheLinesThatAreAskedFor()
    {
        using var sandbox = Project();
        using var editor = new EditorClient(sandbox).Open("Kconfig", "config A\r\n  bool \"a\"\r\n default y");
        editor.Apply("Kconfig", editor.Ask("textDocument/rangeFormatting", editor.At("Kconfig", "bo|ol")));
        Assert.Equal("config A\r\n\tbool \"a\"\r\n default y", editor.Texts["Kconfig"]);
        editor.Apply("Kconfig", editor.Ask("textDocument/formatting", editor.At("Kconfig", 0)));
        Assert.Equal("config A\r\n\tbool \"a\"\r\n\tdefault y\r\n", editor.Texts["Kconfig"]);
    }

    [Fact]
    public void PositionsCountUtf16WithAnyLineEnd()
    {
        using var sandbox = new Sandbox().Write("Kconfig", "");
        const string Text = "\uFEFFconfig A\r\n\tbool \"é😀\" if NOPE\r\n\tprompt \"😀\" )\r\n";
        using var editor = new EditorClient(sandbox).Open("Kconfig", Text);
        Assert.Equal(["2 undefined-symbol: NOPE", "3 syntax: )"], editor.Problems("Kconfig").Where(IsError));
        editor.Replace("Kconfig", "NOPE", "A");
        Assert.Contains("bool", Hover(editor, "Kconfig", "if |A"));

        static bool IsError(string problem) => problem.Contains("undefined") || problem.Contains("syntax");
    }

    [Fact]
    public void AFileThatNothingSourcesStillGetsSyntaxHelp()
    {
        const string Lone =
            "config LONE\n\tdef_bool $(cc-option,-x)\n\tdepends NET\nsource \"else/Kconfig\"\nmenu \"m\"\n";
        using var sandbox = Project();
        using var editor = new EditorClient(sandbox).Open("new/Kconfig", Lone);
        Assert.Equal(["3 syntax: NET", "5 unclosed-block: menu"], editor.Problems("new/Kconfig"));
        Assert.Contains("Networking", Hover(editor, "new/Kconfig", "N|ET"));
    }

    [Fact]
    public void AnErrorInAClosedFileIsShownUntilItIsMended()
    {
        using var sandbox = Project().Write("drivers/Kconfig", "confg A\n");
        using var editor = new EditorClient(sandbox);
        var shown = editor.Notice("textDocument/publishDiagnostics", "'confg' is not a statement");
        Assert.Equal(editor.Address("drivers/Kconfig"), shown.GetProperty("uri").GetString());
        sandbox.Write("drivers/Kconfig", Drivers);
        editor.Notice("textDocument/publishDiagnostics", "\"diagnostics\":[]");
    }

    internal static string Hover(EditorClient editor, string path, string at) =>
        editor.Ask("textDocument/hover", editor.At(path, at)).GetProperty("contents").GetProperty("value").GetString();

    private static string[] Loops(EditorClient editor) =>
        [.. editor.Problems("Kconfig").Where(problem => problem.Contains("loop"))];

    private static JsonElement Actions(EditorClient editor, string path, string at) =>
        editor.Ask("textDocument/codeAction", editor.At(path, at));

    private static void Fix(EditorClient editor, string path, string at, string title)
    {
        var actions = Actions(editor, path, at);
        Assert.Contains(title, Each(actions, "title"));
        editor.Apply(actions[Array.IndexOf(Each(actions, "title"), title)].GetProperty("edit"));
    }

    private static string[] Each(JsonElement list, string name) =>
        [.. list.EnumerateArray().Select(item => item.GetProperty(name).ToString())];

    private static string[] Places(EditorClient editor, JsonElement locations) =>
    [
        .. from location in locations.EnumerateArray()
           let start = location.GetProperty("range").GetProperty("start")
           let name = editor.NameOf(location.GetProperty("uri").GetString())
           select $"{name}:{start.GetProperty("line")}:{start.GetProperty("character")}",
    ];
}
