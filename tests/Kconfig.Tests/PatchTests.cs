namespace Kconfig.Tests;

public sealed class PatchTests : IDisposable
{
    private const string Guarded = "int a;\n#ifdef CONFIG_X\nlong x;\n#endif\nint b;\n";
    private const string Names = "--- a/d/f.c\n+++ b/d/f.c\n";
    private const string Hunk = "@@ -3 +3 @@\n-int x;\n+long x;\n";
    private const string Mail = "From 0000000 Mon Sep 17 00:00:00 2001\nSubject: s\n\n- a list\n---\n";
    private const string Signature = "-- \n2.39.5\n\n";

    private readonly Sandbox sandbox =
        new Sandbox(Trees.Lines("config X; bool \"x\"; config Y; bool \"y\"; config Z; bool \"z\""))
            .Write("Makefile", "")
            .Write("Kbuild", "obj-y += d/\n")
            .Write("d/Makefile", "obj-y += f.o r.o\nobj-$(CONFIG_Z) += z.o\n")
            .Write("d/f.c", Guarded)
            .Write("d/z.c", "int z;\n")
            .Write(".config", "");

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(Names)]
    [InlineData("diff --git d/f.c d/f.c\n--- d/f.c\n+++ d/f.c\n")]
    [InlineData("diff --git i/d/f.c w/d/f.c\n--- i/d/f.c\n+++ w/d/f.c\n")]
    [InlineData("diff --git a/linux/d/f.c b/linux/d/f.c\n--- a/linux/d/f.c\n+++ b/linux/d/f.c\n")]
    [InlineData("--- d/f.c\t2024-01-01 10:00:00 +0000\n+++ d/f.c.new\t2024-01-02 10:00:00 +0000\n")]
    [InlineData("--- d/f.c.orig  2024-01-01 10:00:00 +0000\n+++ ./d/f.c  2024-01-02 10:00:00 +0000\n")]
    [InlineData("--- /old/d/f.c\n+++ TREE/d/f.c\n")]
    [InlineData("--- \"a/d/\\146.c\"\n+++ \"b/d/\\146.c\"\n")]
    public void AFileIsFoundHoweverItIsNamed(string names) =>
        Assert.Equal("X", Cover(names.Replace("TREE", sandbox.Folder) + Hunk));

    [Fact]
    public void AFolderIsNotTakenForAPrefix()
    {
        sandbox.Write("f.c", Guarded.Replace("_X", "_Y"));
        Assert.Equal("X", Cover($"diff --git d/f.c d/f.c\n--- d/f.c\n+++ d/f.c\n{Hunk}"));
    }

    [Theory]
    [InlineData("\e[1m--- a/d/f.c\e[m\n\e[1m+++ b/d/f.c\e[m\n\e[36m@@ -3 +3 @@\e[m\n\e[31m-int x;\e[m\n"
        + "\e[32m+\e[m\e[32mlong x;\e[m\n")]
    [InlineData("--- a/d/f.c\r\n+++ b/d/f.c\r\n@@ -3 +3 @@\r\n-int x;\r\n+long x;\r\n")]
    [InlineData("*** a/d/f.c\n--- b/d/f.c\n***************\n*** 3,4 ****\n! int x;\n  #endif\n--- 3,4 ----\n"
        + "! long x;\n  #endif\n")]
    [InlineData("*** a/d/f.c\n--- b/d/f.c\n***************\n*** 3,5 ****\n  long x;\n- int y;\n  #endif\n"
        + "--- 3,4 ----\n")]
    [InlineData("diff --cc d/f.c\n" + Names + "@@@ -3,1 -3,1 +3,1 @@@\n- char x;\n -int x;\n++long x;\n")]
    [InlineData("diff --cc d/f.c\n" + Names + "@@@ -3,1 -3,2 +3,1 @@@\n  long x;\n -int y;\n")]
    [InlineData(Names + "@@ -1 +1 @@\n-int x;\n+long x;\n")]
    public void EachFormOfHunkIsRead(string patch) => Assert.Equal("X", Cover(patch));

    [Theory]
    [InlineData("@@ -3,3 +3,2 @@\n long x;\n-int y;\n #endif\n", "X")]
    [InlineData("@@ -4 +3,0 @@\n-int y;\n", "X")]
    [InlineData("@@ -3 +2,0 @@\n-int y;\n", "X")]
    [InlineData("@@ -2 +1,0 @@\n-int y;\n", "")]
    [InlineData("@@ -5 +4,0 @@\n-int y;\n", "")]
    [InlineData("@@ -5,3 +4,0 @@\n-#ifdef CONFIG_Y\n-int y;\n-#endif\n", "Y")]
    [InlineData("@@ -2 +2 @@\n-#ifdef CONFIG_Y\n+#ifdef CONFIG_X\n", "X")]
    [InlineData("@@ -4 +4 @@\n-#endif /* X */\n+#endif\n", "X")]
    public void RemovalsAndDirectivesNeedTheirBlock(string hunk, string on) => Assert.Equal(on, Cover(Names + hunk));

    [Fact]
    public void ToRemoveADeadBlockIsNoFault()
    {
        string patch = Names + "@@ -5,3 +4,0 @@\n-#ifdef CONFIG_GONE\n-int y;\n-#endif\n";
        Assert.Contains("not judged: d/f.c", sandbox.Ok("cover --yes --patch -", patch).Output);
    }

    [Fact]
    public void ASeriesIsCarriedThroughLaterPatchesAndRenames()
    {
        string first = "--- a/d/old.c\n+++ b/d/old.c\n@@ -2 +2 @@\n-int x;\n+long x;\n";
        string second = "diff --git a/d/old.c b/d/f.c\nrename from d/old.c\nrename to d/f.c\n"
            + "--- a/d/old.c\n+++ b/d/f.c\n@@ -0,0 +1 @@\n+int a;\n";
        Assert.Equal("X", Cover(Mail + first + Signature + Mail + second + Signature));
        Assert.Equal("X", Cover($"commit 1234567\n\n{second}\ncommit 89abcde\n\n{first}"));
    }

    [Theory]
    [InlineData("diff --git a/d/y.c b/d/z.c\nsimilarity index 100%\nrename from d/y.c\nrename to d/z.c\n")]
    [InlineData("diff --git a/d/y.c b/d/z.c\nsimilarity index 100%\ncopy from d/y.c\ncopy to d/z.c\n")]
    [InlineData("diff --git a/d/z.c b/d/z.c\nnew file mode 100644\n"
        + "--- /dev/null\n+++ b/d/z.c\n@@ -0,0 +1 @@\n+int z;\n")]
    public void AFileWithANewNameIsCompiled(string patch) => Assert.Equal("Z", Cover(patch));

    [Theory]
    [InlineData("--- a/d/b.dts\n+++ b/d/b.dts\n" + Hunk, "d/b.dts")]
    [InlineData("--- a/d/old.c\n+++ b/d/old.c\n" + Hunk
        + "--- a/d/old.c\n+++ /dev/null\n@@ -1 +0,0 @@\n-x\n", "d/old.c")]
    [InlineData("diff --git a/d/f.c b/d/f.c\nindex 1..2 100644\nBinary files a/d/f.c and b/d/f.c differ\n", "d/f.c")]
    [InlineData("Only in d: z.c\n", "d/z.c")]
    public void WhatCannotBeJudgedIsNamed(string patch, string file)
    {
        var outcome = sandbox.Ok("cover --dry-run --json --patch -", patch);
        Assert.Equal([file], outcome.Json.Items("unjudged").Select(item => item.Text("file")));
    }

    [Theory]
    [InlineData(Names + "@@ -3 +3 @@\n-long x;\n+int x;\n", "is not applied")]
    [InlineData(Names + "@@ -3 +2,0 @@\n-long x;\n", "is not applied")]
    [InlineData("--- a/d/z.c\n+++ /dev/null\n@@ -1 +0,0 @@\n-int z;\n", "is not applied")]
    [InlineData(Names + "@@ -3 +3 @@\n-char x;\n+int x;\n", "are not in d/f.c")]
    [InlineData("--- /dev/null\n+++ b/d/new.c\n@@ -0,0 +1 @@\n+int n;\n", "there is no file d/new.c")]
    [InlineData(Names + "@@ -3,2 +3,2 @@\n-int x;\n+long x;\n", "do not agree")]
    [InlineData(Names + Hunk + "+int more;\n", "do not agree")]
    [InlineData(Names + "@@ -3 +3 @@\n[-int-]{+long+} x;\n", "do not agree")]
    [InlineData(Names + Hunk + Mail + "Content-Transfer-Encoding: base64\n\nZGlmZg==\n", "is encoded")]
    public void APatchThatCannotBeTrustedIsRefused(string patch, string message)
    {
        var outcome = sandbox.Run("cover --yes --patch -", patch);
        Assert.Contains(message, outcome.Errors);
        Assert.Equal(2, outcome.Status);
        Assert.Equal("", sandbox[".config"]);
    }

    [Theory]
    [InlineData("#[cfg(CONFIG_X)]\nfn f<A, B>()\nwhere\n    A: B,\n{\n"
        + "    g(\"}\", '}'); /* /* } */ } */\nNEW\n}\n", "X")]
    [InlineData("#[cfg(CONFIG_X)]\nfn f() {}\nNEW\n", "")]
    [InlineData("#[cfg(all(CONFIG_X = \"y\", not(CONFIG_Z), any(CONFIG_Y)))] NEW\n", "X Y")]
    [InlineData("struct S {\n    #[cfg(CONFIG_X)]\n    a: fn(u8),\nNEW\n}\n", "")]
    [InlineData("fn f() {\n#[cfg(CONFIG_X)]\nif a {\n} else {\nNEW\n}\n}\n", "X")]
    [InlineData("mod m {\n#![cfg(CONFIG_Y)]\nfn f() {}\nNEW\n}\n", "Y")]
    public void RustFollowsItsAttributes(string source, string on)
    {
        sandbox.Write("d/r.rs", source);
        var (index, line) = source.Split('\n').Index().First(line => line.Item.Contains("NEW"));
        Assert.Equal(on, Cover($"--- a/d/r.rs\n+++ b/d/r.rs\n@@ -{index},0 +{index + 1} @@\n+{line}\n"));
    }

    [Fact]
    public void ARustModuleNeedsItsDeclarations()
    {
        sandbox.Write("d/r.rs", "#[cfg(CONFIG_X)]\npub mod net;\n");
        sandbox.Write("d/net.rs", "#[cfg(CONFIG_Y)]\nmod phy;\n").Write("d/net/phy.rs", "fn b() {}\n");
        Assert.Equal("X Y", Cover("--- a/d/net/phy.rs\n+++ b/d/net/phy.rs\n@@ -1 +1 @@\n-fn a() {}\n+fn b() {}\n"));
    }

    // The symbols that are on afterwards.
    private string Cover(string patch)
    {
        sandbox.Ok("allnoconfig");
        Assert.DoesNotContain("not ", sandbox.Ok("cover --yes --patch -", patch).Output);
        var on = sandbox.Values.Split(' ').Where(value => value.EndsWith('y'));
        return string.Join(' ', on.Select(value => value[0]));
    }
}
