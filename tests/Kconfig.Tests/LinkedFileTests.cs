using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Tests;

/// <summary>Links, owners and modes. <c>out</c> leads to <c>real/deep</c>, so <c>out/..</c> is <c>real</c>.</summary>
public sealed class LinkedFileTests : IDisposable
{
    private readonly Sandbox sandbox = new("config A\n\tbool \"a\"\n");

    public LinkedFileTests() => Shell("mkdir -p real/deep store; ln -s real/deep out");

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("echo > store/config; ln -s ../../store/config real/deep/.config")]
    [InlineData("ln -s ../../store/config real/deep/.config")]
    [InlineData("ln -s ../next real/deep/.config; ln -s ../out/../../store/config real/next")]
    public void ALinkCountsFromTheFolderThatReallyHoldsIt(string links)
    {
        Shell(links);
        sandbox.Ok("KCONFIG_CONFIG=out/.config allyesconfig");
        Assert.Contains("CONFIG_A=y", sandbox["store/config"]);
        Assert.NotNull(Posix.LinkTarget(sandbox.PathOf("real/deep/.config")));
        Assert.False(sandbox.Has("../store"));
    }

    [Theory]
    [InlineData("KCONFIG_CONFIG=out/../made allyesconfig", "made")]
    [InlineData("KCONFIG_CONFIG=out/../new/made conf --allyesconfig Kconfig", "new")]
    [InlineData("--config out/../made allyesconfig", "made")]
    [InlineData("-O out/../build allyesconfig", "build")]
    public void TheParentOfALinkedFolderIsItsRealParent(string command, string made)
    {
        sandbox.Ok(command);
        Assert.True(sandbox.Has($"real/{made}"));
        Assert.False(sandbox.Has(made));
    }

    [Fact]
    public void ReadingAndListingGoThroughTheRealParentToo()
    {
        sandbox.Write("real/empty", "").Write("empty", "another file");
        var disk = new DiskFileSystem(sandbox.Folder);
        Assert.Empty(disk.Read("out/../empty"));
        Assert.Equal(["deep", "empty"], disk.List("out/..").Order());
        Assert.Equal(sandbox.PathOf("real"), new DiskFileSystem(sandbox.PathOf("out/..")).Folder);
    }

    [Theory]
    [InlineData("ln -s gone/config .config", "whose folder does not exist")]
    [InlineData("ln -s other .config; ln -s .config other", "too many levels of symbolic links")]
    public void ALinkThatLeadsNowhereIsNamed(string links, string cause)
    {
        Shell(links);
        var outcome = sandbox.Run("allyesconfig");
        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, outcome.Errors);
        Assert.False(sandbox.Has("gone"));
    }

    [Theory]
    [InlineData("", "# a text that is longer than the new one\n")]
    [InlineData("KCONFIG_OVERWRITECONFIG=1", "CONFIG_A=y\n")]
    public void AHardLinkFollowsOnlyAWriteInPlace(string variable, string end)
    {
        Shell("yes '# a text that is longer than the new one' | head -n 50 > .config; ln .config twin");
        sandbox.Ok($"{variable} allyesconfig");
        Assert.EndsWith(end, sandbox["twin"]);
        Assert.Equal("A=y", sandbox.Values);
    }

    [Fact]
    public void AMinimalConfigIsSavedInPlaceAsUnderMake()
    {
        Shell("echo CONFIG_A=y > .config; echo old > board; ln board twin");
        sandbox.Ok("savedefconfig board");
        Assert.Equal("CONFIG_A=y\n", sandbox["twin"]);
    }

    // Only root can give the file away; for anyone else this tests the mode.
    [Fact]
    public void TheConfigAndItsBackupKeepOwnerGroupAndMode()
    {
        string before = Shell("echo > .config; chmod 640 .config; chown 12:34 .config 2>&-; stat -c %u:%g:%a .config");
        sandbox.Ok("allyesconfig");
        Assert.Equal(before + before, Shell("stat -c %u:%g:%a .config .config.old"));
    }

    [Fact]
    public void TouchingALinkGivesItsFileTheTime()
    {
        Shell("touch -d 2001-01-01 store/stamp; ln -s store/stamp stamp");
        SafeFile.Touch(sandbox.PathOf("stamp"));
        Assert.True(File.GetLastWriteTimeUtc(sandbox.PathOf("store/stamp")).Year > 2001);
    }

    private string Shell(string command) =>
        RawText.Decode(new ProcessShell(sandbox.Folder, sandbox.Variables).Run(command));
}
