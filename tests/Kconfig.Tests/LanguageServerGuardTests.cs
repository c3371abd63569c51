using System.Text;
using System.Text.Json;
using Kconfig.LanguageServer;

namespace Kconfig.Tests;

/// <summary>Trust, bad messages and random edits.</summary>
public class LanguageServerGuardTests
{
    private const string Probing = "config FAST\n\tdef_bool $(shell,touch ran; echo y)\nconfig USE\n\tbool \"use\"\n";

    private static readonly string[] Requests =
    [
        "hover", "completion", "definition", "references", "prepareRename", "rename", "documentSymbol",
        "foldingRange", "semanticTokens/full", "codeAction", "formatting",
    ];

    private static readonly string[] Scraps =
    [
        "\n", "\r\n", "\t", " ", "\"", "(", ")", "$(", "\\\n", "#", "!", "=", " && ", " if ", "é", "\0", "y", "NET",
        "WIFI", "CONFIG_", "CONFIG_WIFI=y\n", "# CONFIG_NET is not set\n", "\nconfig NET\n", "\nconfig NEW\n\tbool\n",
        "\n\tselect WIFI\n", "\n\tdepends on MODEM\n", "\n\thelp\n", "\nchoice\n", "\nendchoice\n", "\nif NET\n",
        "\nendif\n", "\nmenu \"m\"\n", "\nsource \"Kconfig\"\n", "\nX := $(X)\n", "\n\trange 9 1\n", "\n\ttristate\n",
    ];

    [Fact]
    public void NoCommandRunsBeforeTheFolderIsTrusted()
    {
        using var sandbox = new Sandbox(Probing);
        using var editor = new EditorClient(sandbox, new { trustedFolders = new[] { ".", sandbox.Outside } });
        editor.Open("Kconfig").Open("a.config", "CONFIG_FAST=y\nCONFIG_USW=y\n");
        editor.Notice("window/showMessage", "not trusted");
        Assert.Equal(["1 no-shell: config FAST"], editor.Problems("Kconfig"));
        Assert.Equal(["1 unchecked: CONFIG_FAST=y", "2 dropped: CONFIG_USW=y"], editor.Problems("a.config"));
        Assert.Contains("its value is not known", LanguageServerTests.Hover(editor, "Kconfig", "FA|ST"));
        Assert.False(sandbox.Has("ran"));

        var kconfig = new { trustedFolders = new[] { sandbox.Folder } };
        editor.Notify("workspace/didChangeConfiguration", new { settings = new { kconfig } });
        Assert.StartsWith("FAST=y", LanguageServerTests.Hover(editor, "Kconfig", "FA|ST"));
        Assert.True(sandbox.Has("ran"));
    }

    [Fact]
    public void NoShellOnTheCommandLineBeatsTheSettings()
    {
        using var sandbox = new Sandbox(Probing);
        using var editor = new EditorClient(sandbox, new { trusted = true }, "no-shell=").Open("Kconfig");
        Assert.Equal(["1 no-shell: config FAST"], editor.Problems("Kconfig"));
        Assert.False(sandbox.Has("ran"));
    }

    [Fact]
    public void ACommandRunsOnceAndNeverBeforeItIsSaved()
    {
        using var sandbox = new Sandbox(Probing);
        using var editor = new EditorClient(sandbox).Open("Kconfig", Probing + "# unsaved\n");
        Assert.Empty(editor.Problems("Kconfig"));
        File.Delete(sandbox.PathOf("ran"));
        editor.Replace("Kconfig", "# unsaved", "\tdefault $(shell,touch typed; echo y)");
        Assert.Equal(["1 no-shell: config FAST"], editor.Problems("Kconfig"));
        Assert.False(sandbox.Has("typed"));

        sandbox.Write("Kconfig", editor.Texts["Kconfig"]);
        editor.Notify("textDocument/didSave", editor.At("Kconfig", 0));
        Assert.StartsWith("USE=y", LanguageServerTests.Hover(editor, "Kconfig", "U|SE"));
        Assert.False(sandbox.Has("ran"));
    }

    [Theory]
    [InlineData("Content-Length: 5\r\n\r\n{nope", -32700)]
    [InlineData("Content-Length: 0\r\n\r\n", -32700)]
    [InlineData("Content-Length: 2\r\n\r\n[]", -32600)]
    [InlineData("Content-Length: 19\r\n\r\n{\"id\":7,\"method\":3}", -32600)]
    [InlineData("Content-Length: 22\r\n\r\n{\"id\":{},\"method\":\"a\"}", -32600)]
    [InlineData("Content-Length: 22\r\n\r\n{\"id\":70,\"method\":\"a\"}", -32601)]
    [InlineData("Content-Length: 39\r\n\r\n{\"id\":70,\"method\":\"textDocument/hover\"}", -32602)]
    [InlineData("Content-Length: 3\r\n\r\n{\"id\":7}", -32700)]
    [InlineData("Content-Length: -1\r\n\r\n{}", -32600)]
    [InlineData("Content-Length: 99999999999999999999\r\n\r\n{}", -32600)]
    [InlineData("Content-Type: text\r\n\r\n{}", -32600)]
    public void AMalformedMessageGetsAnErrorAndTheServerGoesOn(string message, int code) =>
        AssertRefused(Encoding.ASCII.GetBytes(message), code);

    [Fact]
    public void AnOversizedMessageIsSkipped()
    {
        var body = new byte[FrameReader.MostBytes + 1];
        Array.Fill(body, (byte)' ');
        AssertRefused([.. Encoding.ASCII.GetBytes($"Content-Length: {body.Length}\r\n\r\n"), .. body], -32600);
    }

    [Fact]
    public void TextThatIsNotUnicodeKeepsItsColumns()
    {
        using var sandbox = new Sandbox("");
        using var editor = new EditorClient(sandbox).Open("Kconfig", "config A\n\tbool \"??\" if NOPE\n");
        string text = JsonSerializer.Serialize(editor.Texts["Kconfig"]).Replace("??", "é\\ud83d");
        string item = $"{{\"uri\":\"{editor.Address("Kconfig")}\",\"text\":{text}}}";
        string notice = $"{{\"method\":\"textDocument/didOpen\",\"params\":{{\"textDocument\":{item}}}}}";
        editor.SendBody(Encoding.Latin1.GetBytes(notice));
        Assert.Contains("2 undefined-symbol: NOPE", editor.Problems("Kconfig"));
        Assert.Contains("é\uFFFD", LanguageServerTests.Hover(editor, "Kconfig", "|A"));
    }

    [Fact]
    public void StrayAnswersAndCancellationsDoNoHarmAndShutdownEndsAll()
    {
        using var sandbox = LanguageServerTests.Project();
        using var editor = new EditorClient(sandbox).Open("Kconfig");
        editor.Send(new { id = 999, result = 1 });
        editor.Notify("$/cancelRequest", new { id = 998 });
        editor.Notify("textDocument/didChange", new { textDocument = new { uri = 3 } });
        editor.Notice("window/showMessage", "uri must be a string");
        editor.Ask("shutdown", null);
        Assert.Equal(-32600, CodeOf(editor.Reply(editor.Begin("textDocument/hover", editor.At("Kconfig", 0)))));
        Assert.Equal(0, editor.Exit());
    }

    [Fact]
    public void RandomEditsLeaveTheDiagnosticsOfAFreshStart()
    {
        int withProblems = 0;
        int rounds = Knobs.Seeds / 4;
        for (int seed = 0; seed < rounds; seed++)
        {
            using var sandbox = LanguageServerTests.Project();
            using var editor = new EditorClient(sandbox).Open("Kconfig").Open("drivers/Kconfig");
            editor.Open(".config", "CONFIG_NET=y\nCONFIG_POWER=7\n").Open("prj.conf", "CONFIG_WIFI=y\n");
            editor.Open("a.c", "#ifdef CONFIG_NET\n#endif\n").Open("lone/Kconfig", LanguageServerTests.Drivers);
            EditAtRandom(editor, new Random(seed), seed);

            using var fresh = new EditorClient(sandbox);
            foreach (var (path, text) in editor.Texts)
                fresh.Open(path, text);
            foreach (string path in editor.Texts.Keys)
            {
                string expected = fresh.Diagnostics(path).GetRawText();
                Assert.True(expected == editor.Diagnostics(path).GetRawText(), $"seed {seed}: {path} differs");
                AwaitPublished(editor, path, expected);
                withProblems += expected == "[]" ? 0 : 1;
            }
            Assert.DoesNotContain(editor.Notices, notice => notice.ToString().Contains("could not"));
        }
        Assert.True(withProblems > rounds, "the edits break too little");
    }

    private static void EditAtRandom(EditorClient editor, Random random, int seed)
    {
        string[] paths = [.. editor.Texts.Keys];
        for (int edits = random.Next(1, 40); edits > 0; edits--)
        {
            string path = paths[random.Next(paths.Length)];
            string text = editor.Texts[path];
            // No editor cuts a line's end in two.
            int Between(int offset) => text[..offset].EndsWith('\r') ? offset + 1 : offset;
            int start = Between(random.Next(text.Length + 1));
            int end = Between(Math.Min(text.Length, start + (random.Next(3) == 0 ? random.Next(12) : 0)));
            editor.Edit(path, start, end - start, Scraps[random.Next(Scraps.Length)]);

            string method = $"textDocument/{Requests[random.Next(Requests.Length)]}";
            var reply = editor.Reply(editor.Begin(method, editor.At(path, random.Next(editor.Texts[path].Length + 1))));
            bool mayRefuse = method is "textDocument/rename" or "textDocument/formatting";
            Assert.True(CodeOf(reply) is null || (mayRefuse && CodeOf(reply) == -32803), $"seed {seed}: {reply}");
        }
    }

    // What the editor shows is the last that was published, and not what it could ask for.
    private static void AwaitPublished(EditorClient editor, string path, string expected)
    {
        bool IsShown() => editor.Notices
            .Select(notice => notice.GetProperty("params"))
            .Where(notice => notice.TryGetProperty("uri", out var uri) && uri.GetString() == editor.Address(path))
            .Select(notice => notice.GetProperty("diagnostics").GetRawText())
            .LastOrDefault() == expected;

        if (!IsShown())
            editor.Await(_ => IsShown());
    }

    private static int? CodeOf(JsonElement reply) =>
        reply.TryGetProperty("error", out var error) ? error.GetProperty("code").GetInt32() : null;

    private static void AssertRefused(byte[] message, int code)
    {
        using var sandbox = LanguageServerTests.Project();
        using var editor = new EditorClient(sandbox).Open("Kconfig");
        editor.SendRaw(message);
        Assert.Equal(code, CodeOf(editor.Await(reply => CodeOf(reply) is not null)));
        Assert.Contains("Networking", LanguageServerTests.Hover(editor, "Kconfig", "N|ET"));
    }
}
