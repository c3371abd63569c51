using System.Diagnostics;

namespace Kconfig.Tests;

/// <summary>The real menuconfig, in a tmux of its own.</summary>
public sealed class JourneyTests : IDisposable
{
    private const string Prompt = "ready$";
    private const string MenuConfigWithPid = "sh -c 'echo $$ > pid; exec ./kconf menuconfig'";

    private readonly Sandbox sandbox = new();

    public JourneyTests()
    {
        sandbox.Write("Kconfig", Trees.Lines("""
            config NET; bool "Networking"
            config WIFI; bool "Wireless é"; depends on NET
            config NAME; string "Label"
            """));
        sandbox.Script("kconf", $"exec '{Sandbox.Executable.Host}' '{Sandbox.Executable.Program}' \"$@\"");
        const string shell = $"env -u NO_COLOR PS1='{Prompt} ' LC_ALL=C.UTF-8 sh";
        Tmux("new-session", "-d", "-x", "80", "-y", "24", "-c", sandbox.Folder, shell);
        WaitFor(Prompt);
    }

    public void Dispose()
    {
        Tmux("kill-server");
        sandbox.Dispose();
    }

    [Fact]
    public void SearchSolveAndSave()
    {
        Send("./kconf menuconfig", "Enter");
        WaitFor("Main menu");
        Send("/wireless");
        WaitFor("(hidden) Wireless é");
        Send("Enter", "y");
        WaitFor("also set");
        Send("Enter", "Down", "Enter", "Grüße \"x\"", "Enter", "Q");
        WaitFor("first?");
        Send("y");
        WaitFor("configuration written");
        Assert.Equal("NET=y WIFI=y NAME=\"Grüße \\\"x\\\"\"", sandbox.Values);
    }

    [Fact]
    public void ASignalRestoresTheTerminalAndLosesNoEdit()
    {
        Send($"stty -g > before; {MenuConfigWithPid}; echo status $?; stty -g > after; echo done $?", "Enter");
        WaitFor("Main menu");
        Send("y");
        WaitFor("NET=y;");
        Process.Start("sh", ["-c", $"kill {sandbox["pid"]}"]).WaitForExit();
        WaitFor("status 143\ndone 0");
        Assert.Equal(sandbox["before"], sandbox["after"]);
        Assert.Equal("0 0 1\n", Tmux("display", "-p", "#{alternate_on} #{mouse_any_flag} #{cursor_flag}"));
        Send("./kconf menuconfig", "Enter");
        WaitFor("without saving NET=y");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ItSuspendsAndComesBackWhole(bool byKey)
    {
        Send($"stty -g > before; {MenuConfigWithPid}", "Enter");
        WaitFor("Main menu");
        Send("y");
        WaitFor("NET=y;");
        if (byKey)
            Send("C-z");
        else
            Process.Start("sh", ["-c", $"kill -TSTP {sandbox["pid"]}"]).WaitForExit();
        WaitFor("Stopped");
        Send("stty -g > after; bg; sleep 1; echo shell $?", "Enter");
        WaitFor("shell 0");
        Assert.Equal(sandbox["before"], sandbox["after"]);
        Assert.Equal("0 0 1\n", Tmux("display", "-p", "#{alternate_on} #{mouse_any_flag} #{cursor_flag}"));

        Tmux("resize-window", "-x", "70", "-y", "20");
        Send("fg; stty -g > after; echo done $?", "Enter");
        WaitFor($"\n{new string('─', 70)}\n");
        Assert.Equal("1 1 0\n", Tmux("display", "-p", "#{alternate_on} #{mouse_any_flag} #{cursor_flag}"));
        Send("Down", "y", "Q");
        WaitFor("first?");
        Send("y");
        WaitFor("done 0");
        Assert.Equal("NET=y WIFI=y NAME=\"\"", sandbox.Values);
        Assert.Equal(sandbox["before"], sandbox["after"]);
    }

    [Fact]
    public void ALostConnectionEndsTheProgram()
    {
        Send(MenuConfigWithPid, "Enter");
        WaitFor("Main menu");
        Send("y");
        WaitFor("NET=y;");
        string output = $"/proc/{sandbox["pid"].Trim()}/fdinfo/1";
        Assert.True(File.Exists(output));
        Tmux("kill-server");
        Assert.True(SpinWait.SpinUntil(() => !File.Exists(output), TimeSpan.FromMinutes(1)));
        Assert.Contains("CONFIG_NET=y", sandbox[".config.unsaved"]);
    }

    [Fact]
    public void ItFollowsTheWindowAndKeepsToAsciiWithoutColour()
    {
        Send("LC_ALL=C NO_COLOR=1 ./kconf menuconfig", "Enter");
        WaitFor("Main menu");
        Send("y");
        WaitFor("Wireless ?");
        Tmux("resize-window", "-x", "60", "-y", "15");
        WaitFor($"\n{new string('-', 60)}\n");
        // tmux shows the old screen, cropped, until the new one is drawn.
        string screen = WaitFor("quit", "-e");
        Assert.Matches(@"^[\x00-\x7f]*$", screen);
        Assert.DoesNotMatch(@"[\[;][349][0-8][;m]", screen);
        Tmux("resize-window", "-x", "50", "-y", "10");
        WaitFor("at least 60 by 15");
    }

    private void Send(params string[] keys) => Tmux(["send-keys", .. keys]);

    private string WaitFor(string text, params string[] options)
    {
        const int mostTries = 1200;
        string screen = "";
        for (int tries = 0; tries < mostTries; tries++)
        {
            screen = Tmux(["capture-pane", "-p", .. options]);
            if (screen.Contains(text))
                break;
            Thread.Sleep(50);
        }
        Assert.True(screen.Contains(text), $"no \"{text}\" in:\n{screen}");
        return screen;
    }

    private string Tmux(params string[] args)
    {
        string socket = Path.Combine(sandbox.Outside, "tmux");
        var start = new ProcessStartInfo("tmux", ["-u", "-f", "/dev/null", "-S", socket, .. args])
        {
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return output;
    }
}
