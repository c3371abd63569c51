using Kconfig.Hosting;
using Kconfig.Probes;
using Kconfig.Text;

namespace Kconfig.Tests;

/// <summary>What ends a remembered answer and what does not, with the machine's own gcc where it can tell.</summary>
public sealed class CacheKeyTests : IDisposable
{
    private const string Compile = "gcc -S -x c /dev/null -o /dev/null";

    // Like rustup, it runs the toolchain that a variable, the folder or its settings name.
    private const string ToyRustup = """
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>
        #include <unistd.h>
        int main(int count, char **arguments)
        {
            char name[99], path[999], *home = getenv("RUSTUP_HOME"), *named = getenv("RUSTUP_TOOLCHAIN");
            sprintf(path, "%s/settings.toml", home);
            fscanf(fopen(access("rust-toolchain", R_OK) ? path : "rust-toolchain", "r"), "%s", name);
            sprintf(path, "%s/toolchains/%s/bin/rustc", home, named ? named : name);
            return strcmp(arguments[1], "which") ? execv(path, arguments) : puts(path) < 0;
        }
        """;

    private readonly Sandbox sandbox = new();

    public CacheKeyTests()
    {
        Directory.CreateDirectory(Bin);
        sandbox.Variables["PATH"] = $"{Bin}:/usr/bin:/bin";
        sandbox.Variables["HOME"] = sandbox.Outside;
    }

    private string Bin => $"{sandbox.Outside}/bin";

    private CacheUse LastUse => ProbeCache.For(sandbox.Variables).LastUse;

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("BUILD_NUMBER=7", "")]
    [InlineData("RUST_LOG=debug", "")]
    [InlineData("CPATH=/none", "the variable CPATH is new")]
    [InlineData("GCC_EXEC_PREFIX=/none/", "the variable GCC_EXEC_PREFIX is new")]
    [InlineData("LDEMULATION=none", "the variable LDEMULATION is new")]
    [InlineData("HOME=/none", "the variable HOME changed")]
    public void OnlyAVariableThatTheToolsReadEndsAnAnswer(string variable, string reason)
    {
        AskWhether(Compile);
        Assert.Equal("y", Answer());
        Answer(variable);
        Assert.Equal(reason == "" ? [] : [reason], LastUse.Reasons);
        Assert.Equal(reason == "" ? 1 : 0, LastUse.Recalled);
    }

    [Fact]
    public void ACompiledWrapperMayReadAnyVariable()
    {
        Build($"{Bin}/toy-gcc", "#include <stdlib.h>\nint main(void) { return getenv(\"BROKEN\") != 0; }");
        AskWhether("toy-gcc --version");
        Remember("y");
        Assert.Equal("n", Answer("BROKEN=1"));
        Assert.Contains($"every variable counts, because {Bin}/toy-gcc is not a tool", sandbox.Ok("cache").Output);
    }

    [Theory]
    [InlineData("LIBRARY_PATH", "specs", "*cc1:\n+ -O1\n\n", "*cc1:\n+ -fno-such-option\n\n")]
    [InlineData("CPATH", "stdc-predef.h", "", "#error\n")]
    public void AFileThatGccFindsItselfIsSeenWhenEditedInPlace(string variable, string name, string good, string bad)
    {
        sandbox.Variables[variable] = $"{sandbox.Outside}/own";
        sandbox.Write($"{sandbox.Outside}/own/{name}", good);
        AskWhether(Compile);
        Remember("y");
        sandbox.Write($"{sandbox.Outside}/own/{name}", bad);
        Assert.Equal("n", Answer());
    }

    [Fact]
    public void ClangsSettingsAreWatchedWithTheFilesThatTheyName()
    {
        sandbox.Script($"{Bin}/toy-clang", $"echo 'InstalledDir: {Bin}'")
            .Write($"{Bin}/toy.cfg", "@../more\n")
            .Write($"{sandbox.Outside}/more", "-O1\n");
        AskWhether("toy-clang --version");
        Remember("y");
        sandbox.Write($"{sandbox.Outside}/more", "-O2\n");
        Answer();
        Assert.Equal([$"{sandbox.Outside}/more changed"], LastUse.Reasons);
    }

    [Theory]
    [InlineData($"{Compile} -Wp,@flags")]
    [InlineData($"{Compile} -imacros flags")]
    [InlineData($"{Compile} --specs=flags")]
    [InlineData($"{Compile} -fplugin=name")]
    [InlineData($"{Compile} -fsanitize-ignorelist=flags")]
    [InlineData($"{Compile} -mtune=native")]
    [InlineData($"CPATH=. {Compile}")]
    [InlineData("gcc -E -x c flags")]
    [InlineData("ld -v -Tflags")]
    [InlineData("rustc +nightly --version")]
    [InlineData("echo fl*")]
    public void AProbeThatLeadsToOtherFilesIsNeverRemembered(string command)
    {
        sandbox.Write("flags", "");
        AskWhether(command);
        Answer();
        Answer();
        Assert.StartsWith("not remembered, because", Assert.Single(LastUse.Reasons));
    }

    [Fact]
    public void ACommandThatCcachePutsBeforeTheCompilerIsNeverRemembered()
    {
        File.CreateSymbolicLink($"{Bin}/gcc", "/usr/bin/ccache");
        sandbox.Write($"{sandbox.Outside}/.config/ccache/ccache.conf", "prefix_command = env\n");
        AskWhether("gcc --version");
        Answer();
        Assert.Contains("ccache.conf sets prefix_command", Assert.Single(LastUse.Reasons));
    }

    [Fact]
    public void AWrapperThatNamesItselfIsWatchedAsAnArgumentToo()
    {
        sandbox.Script($"{Bin}/toy-gcc", "# toy-gcc\necho one")
            .Write("Kconfig", "first := $(shell,toy-gcc --version)\n" + Asking("env toy-gcc --version"));
        Assert.Equal("one", Answer());
        File.WriteAllText($"{Bin}/toy-gcc", "#!/bin/sh\n# toy-gcc\necho two\n");
        Assert.Equal("two", Answer());
    }

    [Fact]
    public void RustupIsFollowedToTheToolchainThatItPicks()
    {
        string home = $"{sandbox.Outside}/rustup";
        sandbox.Variables["RUSTUP_HOME"] = home;
        Build($"{Bin}/rustup", ToyRustup);
        File.CreateSymbolicLink($"{Bin}/rustc", "rustup");
        sandbox.Write("Kconfig", Asking("rustc --version"))
            .Write($"{home}/settings.toml", "old")
            .Script($"{home}/toolchains/old/bin/rustc", "echo 1")
            .Script($"{home}/toolchains/new/bin/rustc", "echo 2");
        Remember("1");
        Assert.Equal("2", Answer("RUSTUP_TOOLCHAIN=new"));
        sandbox.Write($"{home}/settings.toml", "new");
        Remember("2");
        sandbox.Script($"{home}/toolchains/new/bin/rustc", "echo 3");
        Assert.Equal("3", Answer());
        sandbox.Write("rust-toolchain", "old");
        Assert.Equal("1", Answer());
    }

    [Fact]
    public void TheMachinesNameIsRemembered()
    {
        const string command = "uname -m | sed -e s/i.86/x86/ -e s/arm.*/arm/ -e s/sh[234].*/sh/";
        sandbox.Write("Kconfig", Asking(command));
        Remember(Shell(command).TrimEnd());
    }

    [Theory]
    [InlineData("kill -9 $$", "toy-gcc --version", "it was killed")]
    [InlineData("kill -9 $$", "scripts/cc-can-link.sh toy-gcc", "it was killed")]
    [InlineData("echo 'x.s: No space left on device' >&2; exit 1", "toy-gcc --version", "No space left")]
    [InlineData("echo 'cc1: out of memory' >&2; exit 1", "toy-gcc --version 2>/dev/null | grep 1", "out of memory")]
    [InlineData("echo 'no such option' >&2; exit 1", "toy-gcc --version", "")]
    public void AFailureIsRememberedOnlyIfItIsTheCompilersOwnAnswer(string failure, string command, string reason)
    {
        Build($"{Bin}/toy-gcc", $$"""
            #include <string.h>
            #include <unistd.h>
            int main(int count, char **arguments)
            {
                return strcmp(arguments[1], "--version") ? 0 : execl("/bin/sh", "sh", "-c", "{{failure}}", NULL);
            }
            """);
        sandbox.Script("scripts/cc-can-link.sh", "$1 --version >/dev/null 2>&1");
        AskWhether(command);
        Assert.Equal("n", Answer());
        Assert.Equal("n", Answer());
        Assert.Equal(reason == "" ? 1 : 0, LastUse.Recalled);
        Assert.Contains(reason == "" ? "ran 0 commands" : reason, sandbox.Ok("cache").Output);
    }

    [Theory]
    [InlineData("{ echo a; echo b >&2; false; } >/dev/null 2>&1 && echo y || echo n", "b\nkconf-status=1\n")]
    [InlineData("{ echo a; echo b >&2; } 2>&1 >/dev/null || echo n", "")]
    [InlineData("{ echo '||'; echo b >&2; } 2> /dev/null", "b\n")]
    [InlineData("false || false || echo n", "kconf-status=1\nkconf-status=1\n")]
    [InlineData("false || echo \"$?\"", "")]
    public void OverhearingALineChangesNothingThatItPrints(string line, string overheard)
    {
        var shell = new ProcessShell(sandbox.Folder, sandbox.Variables);
        var plain = shell.Capture(line);
        var tapped = shell.Capture(ShellWords.Parse(line, sandbox.Variables).Overheard());
        Assert.Equal(plain.Output, tapped.Output);
        Assert.Equal(plain.Errors, tapped.Errors);
        Assert.Equal(overheard, RawText.Decode(tapped.Aside));
    }

    private static string Asking(string command) =>
        $"comma := ,\nv := $(shell,{command.Replace(",", "$(comma)")})\nconfig V\n\tstring\n\tdefault \"$(v)\"\n";

    private void AskWhether(string command) =>
        sandbox.Write("Kconfig", Asking($"{{ {command}; }} >/dev/null 2>&1 && echo y || echo n"));

    private string Shell(string command) =>
        RawText.Decode(new ProcessShell(sandbox.Folder, sandbox.Variables).Run(command));

    private void Build(string program, string source)
    {
        sandbox.Write("toy.c", source);
        Assert.Equal("built\n", Shell($"gcc -w toy.c -o {program} && echo built"));
    }

    // A file that changed a moment ago is not trusted yet.
    private string Answer(string variable = "")
    {
        Thread.Sleep(50);
        return sandbox.Ok($"{variable} get V").Output.TrimEnd();
    }

    private void Remember(string answer)
    {
        Assert.Equal(answer, Answer());
        Assert.Equal(answer, Answer());
        Assert.Empty(LastUse.Reasons);
        Assert.Equal(1, LastUse.Recalled);
    }
}
