using Kconfig.Dialects;
using Kconfig.Text;
using Kconfig.Workflows.Formatting;

namespace Kconfig.Tests;

public class FormatterTests
{
    private const string Untidy = """
         mainmenu "Top"
          menu "M"
        depends on A
           choice
         prompt "C"
        config   B
          bool "b"
          help
           One.

             Two.
          endchoice
          if A
          source "x"
           endif
         endmenu

        """;

    [Theory]
    [InlineData("kernel", "0 0 8 0 8 0 8 8 10 0 12 0 0 0 0 0")]
    [InlineData("nuttx", "0 0 8 0 8 0 8 8 16 0 18 0 0 0 0 0")]
    [InlineData("buildroot", "0 0 8 0 8 0 8 8 10 0 12 0 0 8 0 0")]
    [InlineData("klipper", "0 0 4 0 4 4 8 8 12 0 14 0 0 0 0 0")]
    [InlineData("esp-idf", "0 4 8 8 12 12 16 16 20 0 22 8 8 12 8 4")]
    public void EachStyleHasItsColumns(string style, string columns)
    {
        string text = Format(Untidy, style: style);
        var widths = text.TrimEnd().Split('\n').Select(line => line.Replace("\t", "        "))
            .Select(line => line.Length - line.TrimStart().Length);
        Assert.Equal(columns, string.Join(' ', widths));
        Assert.Equal(style is not ("klipper" or "esp-idf"), text.Contains('\t'));
    }

    [Theory]
    // Blanks after keywords and at the ends of lines
    [InlineData("config\tA  \n depends  on   B  &&  C # x \n \n", "config A\n\tdepends on B  &&  C # x\n\n")]
    // Line ends, marks and encodings
    [InlineData("config A \r\n bool\n help\r\n  x\r\n", "config A\r\n\tbool\n\thelp\r\n\t  x\r\n")]
    [InlineData("config A\r\n bool", "config A\r\n\tbool\r\n")]
    [InlineData("\uFEFF config A\n", "\uFEFFconfig A\n")]
    [InlineData("", "")]
    // Help
    [InlineData("config A\n help\n config B\n   # c \n", "config A\n\thelp\n\t  config B\n\t    # c\n")]
    [InlineData("config A\n help\n   x\n  default y\n", "config A\n\thelp\n\t  x\n\tdefault y\n")]
    [InlineData("config A\n help\n  a\tb\n  cc\td\n", "config A\n\thelp\n\t  a\tb\n\t  cc\td\n")]
    [InlineData("config A\n help\n    a\tb\n", "config A\n\thelp\n\t    a\tb\n")]
    [InlineData("config A\n help\n\t  a\n\t\tb\n", "config A\n\thelp\n\t  a\n\t\tb\n")]
    [InlineData("config A\n help\n\t\t\tx\n\t\t# c\n\nconfig B\n", "config A\n\thelp\n\t  x\n\t# c\n\nconfig B\n")]
    // Comments
    [InlineData(
        "config A\n# off\n  # why\n  bool\n\n  # B\n config B\n",
        "config A\n# off\n\t# why\n\tbool\n\n# B\nconfig B\n")]
    [InlineData("config A\n\tbool\t\t# one\n\t\t\t# two\n", "config A\n\tbool\t\t# one\n\t\t\t# two\n")]
    // Continued lines
    [InlineData("config A\n depends on B || \\\n            C\n", "config A\n\tdepends on B || \\\n\t\t   C\n")]
    [InlineData("config A\n depends on B\\\nC\n", "config A\n\tdepends on B\\\nC\n")]
    [InlineData("config A\n bool \\ \n default y\n", "config A\n\tbool \\ \n\tdefault y\n")]
    // Text that runs to the end of the line
    [InlineData(" x  :=  a  # b  \n", "x  :=  a  # b  \n")]
    [InlineData("config A\n bool \"open  \n", "config A\n\tbool \"open  \n")]
    [InlineData(
        "config A\n def_bool   $(f,  a ,b)\n $(info,  x)\n",
        "config A\n\tdef_bool $(f,  a ,b)\n\t$(info,  x)\n")]
    public void OnlyLayoutChanges(string before, string after) => Assert.Equal(after, Format(before));

    [Theory]
    [InlineData("kconfiglib", "config A\n bool \"a \\\n  b\"\n", "config A\n\tbool \"a \\\n  b\"\n")]
    [InlineData("kconfiglib", "# a \\\n  config B\n config A\n", "# a \\\n  config B\nconfig A\n")]
    [InlineData("kconfiglib", "config A\n help\n  x  \n", "config A\n\thelp\n\t  x  \n")]
    [InlineData("kconfiglib", "config A\n help\nconfig B\n bool\n", "config A\n\thelp\nconfig B\n\tbool\n")]
    [InlineData("busybox", "config A\n def_boolean y\n requires  B\n", "config A\n\tdef_boolean y\n\trequires B\n")]
    [InlineData("linux-3.2", "config A\n --- help ---\n  x\n", "config A\n\t--- help ---\n\t  x\n")]
    public void TheDialectSaysWhatIsText(string dialect, string before, string after) =>
        Assert.Equal(after, Format(before, dialect));

    [Theory]
    [InlineData("config A\n boool\n", "Kconfig:2:2: error cannot-format: 'boool' is not a statement")]
    [InlineData("if A\n", "Kconfig:1:1: error cannot-format: this block has no 'endif'")]
    [InlineData("menu \"m\"\nendif\n", "needs 'endmenu' here")]
    [InlineData("endif\n", "closes nothing")]
    [InlineData("config A\n default $(x\n", "has no ')'")]
    [InlineData("config A\r bool\r", "CR alone")]
    [InlineData("c\0o\0n\0", "not plain text")]
    // Kconfiglib reads the second line as part of the string.
    [InlineData("mainmenu \"a\\\n config B\n", "could change the meaning")]
    public void WhatIsUnclearIsRefused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<KconfigException>(() => new Formatter().Format(text)).Message);

    [Fact]
    public void RandomLayoutsKeepTheModelAndSettleAtOnce()
    {
        string[] lines =
        [
            "menu \"m\"", "# a", "config A", "bool \"a\" # b", "# c", "default y if X || \\", "C", "# d", "",
            "# e", "if A", "config B", "# f", "def_bool C", "# g", "endif", "v := 1", "config C", "string \"c\"",
            "default \"$(v)\"", "help", "one", "# two", "", "default \"three\"", "# h", "config D", "bool", "endmenu",
        ];
        string[] blanks = ["", " ", "    ", "\t", "\t  ", " \t", "\t\t\t"];
        var random = new Random(1);
        int compared = 0;
        for (int round = 0; round < 300; round++)
        {
            string Blank() => blanks[random.Next(blanks.Length)];
            string Scatter(string line) => $"{Blank()}{line}{(line.EndsWith('\\') ? "" : Blank())}\n";
            using var sandbox = new Sandbox(string.Concat(lines.Select(Scatter)));
            var before = sandbox.Run("export --format json");
            if (before.Status != 0 || sandbox.Run($"fmt --style {FormatStyle.All[round % 5]}").Status != 0)
                continue;
            sandbox.Ok($"fmt --check --style {FormatStyle.All[round % 5]}");
            Assert.Equal(before.Output, sandbox.Ok("export --format json").Output);
            compared++;
        }
        Assert.InRange(compared, 50, 300);
    }

    [Fact]
    public void CheckWritesNothingAndListsTheFiles()
    {
        using var sandbox = new Sandbox("config A\n bool\n").Write("sub/Kconfig.debug", "config B\n\tbool\n");
        Assert.Equal(new Outcome(1, "Kconfig\n", ""), sandbox.Run("fmt --check"));
        var changed = sandbox.Run("fmt --check --json").Json.GetProperty("changed");
        Assert.Equal(1, changed[0].GetProperty("lines").GetInt32());
        Assert.Equal("config A\n bool\n", sandbox["Kconfig"]);
        Assert.Equal("Kconfig\n", sandbox.Ok("fmt").Output);
        Assert.Equal("", sandbox.Ok("fmt --check").Output);
    }

    [Fact]
    public void AFolderYieldsItsOwnKconfigFiles()
    {
        using var sandbox = new Sandbox();
        string[] files =
        [
            "Config.in.host", "a/Kconfig.x86", "Kconfig.orig", "Makefile", ".hidden/Kconfig",
            "build/.config", "build/Kconfig", "vendor/.git", "vendor/Kconfig",
        ];
        Array.ForEach(files, file => sandbox.Write(file, " config A\n"));
        File.WriteAllText($"{sandbox.Outside}/Kconfig", " config A\n");
        Directory.CreateSymbolicLink(sandbox.PathOf("link"), sandbox.Outside);
        Assert.Equal("Config.in.host\na/Kconfig.x86\n", sandbox.Ok("fmt").Output);
        Assert.Equal("vendor/Kconfig\nKconfig.orig\n", sandbox.Ok("fmt vendor Kconfig.orig").Output);
    }

    [Fact]
    public void ABadFileStopsNoOtherButABadPathStopsAll()
    {
        using var sandbox = new Sandbox(" if A\n").Write("b/Kconfig", " config B\n");
        Assert.Equal(2, sandbox.Run("fmt b missing").Status);
        Assert.Equal(" config B\n", sandbox["b/Kconfig"]);
        var outcome = sandbox.Run("fmt");
        Assert.Equal((2, "b/Kconfig\n"), (outcome.Status, outcome.Output));
        Assert.StartsWith("Kconfig:1:2: error cannot-format", outcome.Errors);
        Assert.Equal(" if A\n", sandbox["Kconfig"]);
    }

    [Fact]
    public void LinksModesAndLatin1Survive()
    {
        using var sandbox = new Sandbox().Write("real", [.. " comment \""u8, 0xE9, .. "\"\n"u8]);
        File.SetUnixFileMode(sandbox.PathOf("real"), UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(sandbox.PathOf("Kconfig"), "real");
        sandbox.Ok("fmt Kconfig");
        Assert.Equal([.. "comment \""u8, 0xE9, .. "\"\n"u8], File.ReadAllBytes(sandbox.PathOf("real")));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(sandbox.PathOf("real")));
    }

    [Theory]
    [InlineData("tools/cmake/version.cmake", "", "esp-idf")]
    [InlineData("main/CMakeLists.txt", "idf_component_register(SRCS a.c)", "esp-idf")]
    [InlineData("CMakeLists.txt", "project(other)", "kernel")]
    [InlineData("Kconfig", "mainmenu \"NuttX/arm Configuration\"", "nuttx")]
    [InlineData("Kconfig.zephyr", "", "kernel")]
    public void TheProjectAroundAFileChoosesItsStyle(string mark, string content, string style)
    {
        using var sandbox = new Sandbox().Write(mark, content);
        Assert.Equal(style, Formatter.For(sandbox.PathOf("main/Kconfig")).Style.Name);
    }

    [Fact]
    public void AProjectWithoutItsBuildStillHasItsStyle()
    {
        using var sandbox = new Sandbox().Write("klippy/a.py", "").Write("lib/kconfiglib/a.py", "");
        sandbox.Write("src/Kconfig", "config A\n\tbool\n").Ok("fmt src");
        Assert.Equal("config A\n    bool\n", sandbox["src/Kconfig"]);
    }

    [Fact]
    public void StandardInputGoesToStandardOutput()
    {
        using var sandbox = new Sandbox();
        Assert.Equal("config A\n    bool\n", sandbox.Ok("fmt --style esp-idf -", "config A\n\tbool\n").Output);
        Assert.Equal(new Outcome(1, "", ""), sandbox.Run("fmt --check -", " config A\n"));
        Assert.Contains("there are kernel, esp-idf", sandbox.Run("fmt --style gnu -").Errors);
    }

    private static string Format(string text, string dialect = "linux", string style = "kernel")
    {
        var formatter = new Formatter(FormatStyle.Named(style), DialectCatalog.Named(dialect));
        string once = formatter.Format(text);
        Assert.Equal(once, formatter.Format(once));
        return once;
    }
}
