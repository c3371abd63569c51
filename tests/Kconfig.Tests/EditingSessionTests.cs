using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Editing;

namespace Kconfig.Tests;

/// <summary>The editing session, with no front end.</summary>
public sealed class EditingSessionTests : IDisposable
{
    private readonly Sandbox sandbox = new(Trees.Lines("""
        config NET; bool "net"
        config WIFI; bool "wifi"; depends on NET; select RADIO
        config RADIO; bool
        config SPEED; int "speed"; range 1 9; default 5
        menu "Extras"; config BASE; hex "base"; default 0x10; endmenu
        """));

    private Workspace workspace;

    public void Dispose()
    {
        workspace?.Dispose();
        sandbox.Dispose();
    }

    [Fact]
    public async Task ItEditsSolvesUndoesAndSaves()
    {
        var session = Open();
        var wifi = session.Tree["WIFI"];
        Assert.Null(session.TrySet(wifi, "y"));
        var solved = session.Apply(await session.Propose(wifi, "y", TestContext.Current.CancellationToken));
        Assert.Equal(["NET", "RADIO"], solved.Followed.Select(change => change.Symbol.Name));

        session.TrySet(session.Tree["SPEED"], "7");
        session.TrySet(session.Tree["BASE"], "ff");
        Assert.Equal("BASE=0xff", session.Undo().Name);
        session.Save(session.Path);
        Assert.Equal("NET=y WIFI=y RADIO=y SPEED=7 BASE=0x10", sandbox.Values);
        Assert.False(session.HasUnsavedChanges);
        Assert.Equal("0xff", Assert.Single(session.Redo().Followed).To);
        Assert.Null(session.Redo());
    }

    [Fact]
    public async Task AProposalForAnEarlierStateIsRefused()
    {
        var session = Open();
        var proposal = await session.Propose(session.Tree["WIFI"], "y", TestContext.Current.CancellationToken);
        session.TrySet(session.Tree["SPEED"], "7");
        Assert.Throws<InvalidOperationException>(() => session.Apply(proposal));
        Assert.Equal("7", session.Current["SPEED"]);
    }

    [Fact]
    public void AValueThatCannotHoldIsNotSet()
    {
        var session = Open();
        var speed = session.Tree["SPEED"];
        Assert.Equal("10 is not from 1 to 9", session.FaultOf(speed, "10"));
        Assert.Null(session.TrySet(speed, "10"));
        Assert.Throws<KconfigException>(() => session.TrySet(speed, "fast"));
        Assert.Null(session.Undo());
    }

    [Fact]
    public void TheMenusFollowTheValues()
    {
        var session = Open();
        string Listed() => string.Join(' ', session.Menus.Rows(session.Tree.Root).Select(row => row.Entry.Prompt));
        Assert.Equal("net speed Extras", Listed());
        session.TrySet(session.Tree["NET"], "y");
        Assert.Equal("net wifi speed Extras", Listed());
        Assert.Equal("Extras", session.Menus.MenuOf(Assert.Single(session.Menus.Search("bas"))).Prompt);
    }

    [Fact]
    public void SavingUnderAnotherNameGoesThroughTheOneWriter()
    {
        sandbox.Write("other", "old\n");
        sandbox.Variables["KCONFIG_CONFIG_HEADER"] = "# ours\n";
        sandbox.Variables["KCONFIG_OVERWRITECONFIG"] = "1";
        Open("kconfiglib").Save(sandbox.PathOf("other"));
        Assert.StartsWith("# ours\n# CONFIG_NET is not set\n", sandbox["other"]);
        Assert.False(sandbox.Has("other.old"));
        Assert.False(sandbox.Has(".config"));
    }

    [Fact]
    public void AnotherSessionFindsWhatWasKept()
    {
        var first = Open();
        first.TrySet(first.Tree["NET"], "y");
        first.KeepEdits();
        var second = new EditingSession(workspace);
        second.Restore(second.FindLostEdits());
        Assert.Equal("y", second.Current["NET"]);
    }

    private EditingSession Open(string dialect = "linux-6.12")
    {
        var options = new WorkspaceOptions { Tree = sandbox.Folder, Variables = sandbox.Variables, Dialect = dialect };
        workspace = new Workspace(options);
        return new EditingSession(workspace);
    }
}
