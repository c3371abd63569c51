using Kconfig.Hosting;

namespace Kconfig.Tests;

public class WritingTests
{
    private const string Tree = "config A\n\tbool \"a\"\nconfig B\n\tdef_bool y\n";
    private static readonly DateTime LongAgo = new(2001, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    [Fact]
    public void AnUnchangedConfigIsLeftAloneAndAChangedOneIsKept()
    {
        using var sandbox = new Sandbox(Tree);
        sandbox.Ok("allnoconfig");
        string first = sandbox[".config"];
        File.SetLastWriteTimeUtc(sandbox.PathOf(".config"), LongAgo);
        Assert.Contains("No change to .config", sandbox.Ok("allnoconfig").Output);
        Assert.Equal(LongAgo, TimeOf(sandbox, ".config"));
        Assert.False(sandbox.Has(".config.old"));
        sandbox.Ok("allyesconfig");
        Assert.Equal(first, sandbox[".config.old"]);
    }

    [Theory]
    [InlineData("allyesconfig", true)]
    [InlineData("conf --allyesconfig Kconfig", false)]
    public void ALinkIsWrittenThroughExceptUnderConf(string command, bool through)
    {
        using var sandbox = new Sandbox(Tree).Write("real", "# old\n");
        File.CreateSymbolicLink(sandbox.PathOf(".config"), "real");
        sandbox.Ok(command);
        bool isStillALink = new FileInfo(sandbox.PathOf(".config")).LinkTarget is not null;
        Assert.Equal(through, isStillALink);
        Assert.Equal(through, sandbox["real"].Contains("CONFIG_A=y"));
        Assert.Equal("A=y B=y", sandbox.Values);
    }

    [Fact]
    public async Task APipeIsWrittenToAndNotReplaced()
    {
        using var sandbox = new Sandbox(Tree);
        sandbox.Ok("allyesconfig");
        new ProcessShell(sandbox.Folder, sandbox.Variables).Run("mkfifo pipe");
        var reading = Task.Run(() => new DiskFileSystem(sandbox.Folder).Read("pipe"));
        sandbox.Ok("savedefconfig pipe");
        Assert.Equal("CONFIG_A=y\n"u8.ToArray(), await reading);
        Assert.Equal(FileKind.Special, FileStatus.Of(sandbox.PathOf("pipe")).Kind);
    }

    [Fact]
    public void OnlyTheStampsOfChangedSymbolsAreTouched()
    {
        using var sandbox = new Sandbox(Tree);
        sandbox.Ok("allyesconfig");
        string[] stamps = ["include/config/A", "include/config/B"];
        foreach (string stamp in stamps)
            File.SetLastWriteTimeUtc(sandbox.PathOf(stamp), LongAgo);
        sandbox.Ok("allnoconfig");
        sandbox.Ok("syncconfig");
        Assert.Equal([false, true], stamps.Select(stamp => TimeOf(sandbox, stamp) == LongAgo));
    }

    [Fact]
    public void SyncMakesUnchangedFilesAsNewAsTheConfig()
    {
        using var sandbox = new Sandbox(Tree);
        sandbox.Ok("allyesconfig");
        File.SetLastWriteTimeUtc(sandbox.PathOf("include/config/auto.conf"), LongAgo);
        sandbox.Ok("syncconfig");
        Assert.True(TimeOf(sandbox, "include/config/auto.conf") >= TimeOf(sandbox, ".config"));
    }

    [Fact]
    public void AFileThatCannotBeWrittenIsNamed()
    {
        using var sandbox = new Sandbox(Tree).Write(".config/x", "");
        var outcome = sandbox.Run("allyesconfig");
        string config = sandbox.PathOf(".config");
        Assert.Equal(2, outcome.Status);
        Assert.Equal($"kconf: error write-failed: cannot write {config}: it is a folder\n", outcome.Errors);
    }

    [Fact]
    public void NoSilentUpdateRefusesAStaleConfig()
    {
        using var sandbox = new Sandbox(Tree).Write(".config", "CONFIG_B=y\n");
        sandbox.Variables["KCONFIG_NOSILENTUPDATE"] = "1";
        Assert.Equal(1, sandbox.Run("conf --syncconfig Kconfig").Status);
        sandbox.Ok("olddefconfig");
        sandbox.Ok("conf --syncconfig Kconfig");
    }

    private static DateTime TimeOf(Sandbox sandbox, string file) => File.GetLastWriteTimeUtc(sandbox.PathOf(file));
}
