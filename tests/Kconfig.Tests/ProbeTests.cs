using Kconfig.Hosting;
using Kconfig.Probes;
using Kconfig.Text;

namespace Kconfig.Tests;

/// <summary>
/// The stand-in compiler is a script that prints its version. Each test plants a false answer in the cache to see
/// whether it is used.
/// </summary>
public sealed class ProbeTests : IDisposable
{
    private const string ScratchProbe = "config V\n"
        + "    def_bool $(shell,{ trap \"rm -rf .tmp_$$\" EXIT; mkdir .tmp_$$; $(CC) -c -o .tmp_$$/tmp.o; }"
        + " >/dev/null 2>&1 && echo \"y\" || echo \"n\")";

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly Sandbox sandbox = new("config V\n\tstring\n\tdefault \"$(shell,$(CC) --version 2>/dev/null)\"\n");

    public ProbeTests()
    {
        sandbox.Variables["PATH"] = $"{sandbox.Outside}/first:{sandbox.Outside}/second:/usr/bin:/bin";
        sandbox.Variables["CC"] = "toy-gcc";
    }

    private string CacheFile => sandbox.Variables["XDG_CACHE_HOME"] + "/kconf/probes";

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("{ trap \"rm -rf .tmp_$$\" EXIT; mkdir .tmp_$$; gcc -Werror -O2 -c -x c /dev/null -o .tmp_$$/tmp.o; }"
        + " >/dev/null 2>&1 && echo \"y\" || echo \"n\"", true)]
    [InlineData("echo 'int x;' | $CC -x c - -c -o /dev/null", true)]
    [InlineData("ld -v -z noexecstack", true)]
    [InlineData("/k/scripts/cc-version.sh gcc | sed 's/^0*//'", true)]
    [InlineData("gcc -c x.c", false)]
    [InlineData("gcc -E x.c -o x.i", false)]
    [InlineData("gcc -v x.c", false)]
    [InlineData("echo 1 >> log", false)]
    [InlineData("echo 1 >/dev/null.x", false)]
    [InlineData("echo $(touch x)", false)]
    [InlineData("echo \"`touch x`\"", false)]
    [InlineData("echo a | sed 'w x'", false)]
    [InlineData("./generate.sh", false)]
    [InlineData("head -n 1", false)]
    [InlineData("date", false)]
    public void OnlyKnownTestsCountAsFreeOfSideEffects(string command, bool expected)
    {
        var probe = Probe.Recognize(command, new Dictionary<string, string> { ["CC"] = "gcc" });
        Assert.Equal(expected, probe is not null);
    }

    [Theory]
    [InlineData("set -- GCC 120200 && echo $2")]
    [InlineData("set -- GCC && echo $2")]
    [InlineData("{ test -z \"\"; } >/dev/null 2>&1 && echo \"y\" || echo \"n\"")]
    [InlineData("{ test -z \"GNU 2\"; } >/dev/null 2>&1 && echo \"y\" || echo \"n\"")]
    [InlineData("{ test \"GCC\" = Clang; } >/dev/null 2>&1 && echo \"y\" || echo \"n\"")]
    public void BuiltinsAgreeWithTheShell(string command)
    {
        var shell = new ProcessShell(sandbox.Folder, sandbox.Variables);
        Assert.Equal(RawText.Decode(shell.Run(command)), Builtins.Answer(command));
    }

    [Fact]
    public void OtherCommandsRunEveryTimeAndInOrder()
    {
        sandbox.Write("Kconfig", """
            $(shell,echo 1 >> log)
            A := $(shell,test -e made && echo y || echo n)
            $(shell,echo 'config NEW' > made)
            $(shell,echo 1 >> log)
            B := $(shell,test -e made && echo y || echo n)
            $(info,$(A)$(B))
            source "made"
                def_bool y

            """);
        Assert.StartsWith("ny\n", sandbox.Ok("alldefconfig").Output);
        Assert.Equal("1\n1\n", sandbox["log"]);
        Assert.Equal("NEW=y", sandbox.Values);
    }

    [Fact]
    public void MessagesKeepTheirOrderColdAndWarm()
    {
        Install("second", "case $1 in --version) sleep 0.1 ;; esac; echo \"$1\" >&2");
        sandbox.Write("Kconfig", "$(shell,$(CC) --version)\n$(warning-if,y,between)\n$(shell,$(CC) --help)\n");
        const string messages = "--version\nKconfig:2:1: warning warning-if: between\n--help\n";
        for (int run = 0; run < 2; run++)
            Assert.Equal(messages, sandbox.Ok("alldefconfig").Errors);
    }

    [Fact]
    public void AnAnswerIsRememberedUnlessTheCacheIsBypassedOrCleared()
    {
        Install("second", "echo one");
        Plant("one");
        Assert.Equal("one", Version("--no-cache"));
        Assert.Equal("one", Version("KCONF_NO_CACHE=1"));
        Assert.Equal("ONE", Version("ARCH=other"));
        Assert.Equal(OwnerOnly, File.GetUnixFileMode(CacheFile));
        Assert.Contains("0 answers", sandbox.Ok("cache clear").Output);
        Assert.Equal("one", Version());
    }

    [Fact]
    public void ABinaryUpgradedInPlaceIsSeenThoughItsTimeIsKept()
    {
        string compiler = PlaceForCompiler("second");
        File.Copy("/bin/true", compiler);
        string before = Version();
        var time = File.GetLastWriteTimeUtc(compiler);
        Assert.True(File.Exists(CacheFile));
        File.WriteAllBytes(compiler, File.ReadAllBytes("/bin/false"));
        File.SetLastWriteTimeUtc(compiler, time);
        Assert.NotEqual(before, Version());
    }

    [Theory]
    [InlineData("exec real-gcc \"$@\"", "toy-gcc")]
    [InlineData("exec \"$@\"", "toy-gcc real-gcc")]
    public void ACompilerBehindAWrapperIsWatched(string wrapper, string cc)
    {
        sandbox.Variables["CC"] = cc;
        Install("first", wrapper);
        Install("second", "echo one", "real-gcc");
        Plant("one");
        Install("second", "echo two", "real-gcc");
        Assert.Equal("two", Version());
    }

    [Fact]
    public void AWrapperThatCannotBeFollowedIsNeverRemembered()
    {
        Install("second", "cat \"$HOME/version\"");
        sandbox.Variables["HOME"] = sandbox.Folder;
        sandbox.Write("version", "one");
        Assert.Equal("one", Version());
        sandbox.Write("version", "two");
        Assert.Equal("two", Version());
    }

    [Fact]
    public void AChangedPathOrVariableIsSeen()
    {
        Install("second", "echo one");
        Install("third", "echo two");
        Plant("one");
        Assert.Equal("one", Version("GCC_EXEC_PREFIX=/x"));
        Assert.Equal("two", Version($"PATH={sandbox.Outside}/third:/usr/bin"));
    }

    [Theory]
    [InlineData("echo '#include \"new.h\"' | gcc -E - >/dev/null 2>&1 && echo y || echo n", "new.h")]
    [InlineData("scripts/cc-can-link.sh gcc", "../headers/new.h")]
    public void AHeaderThatWasMissingIsSeenOnceMade(string command, string header)
    {
        sandbox.Variables["CPATH"] = Directory.CreateDirectory(sandbox.PathOf("../headers")).FullName;
        sandbox.Write("Kconfig", $"found := $(shell,{command})\nconfig V\n\tdef_bool $(found)\n")
            .Script("scripts/cc-can-link.sh",
                "echo '#include <new.h>' | $1 -E - >/dev/null 2>&1 && echo y || echo n");
        Assert.Equal("n", Version());
        sandbox.Write(header, "");
        Assert.Equal("y", Version());
    }

    [Fact]
    public void AToolThatWasMissingIsSeenOnceInstalled()
    {
        Install("second", "true", "other");
        Assert.Equal("", Version());
        Assert.True(File.Exists(CacheFile));
        Install("second", "echo one");
        Assert.Equal("one", Version());
    }

    [Fact]
    public void AKernelScriptIsWatchedWithItsHelpersAndVariables()
    {
        sandbox.Write("Kconfig", "config V\n\tstring\n\tdefault \"$(shell,scripts/cc-version.sh)\"\n")
            .Script("scripts/cc-version.sh", "$(dirname $0)/least.sh")
            .Script("scripts/least.sh", "echo one$SRCARCH");
        Plant("one");
        Assert.Equal("onex", Version("SRCARCH=x"));
        sandbox.Script("scripts/least.sh", "echo two");
        Assert.Equal("two", Version());
    }

    [Fact]
    public void ADamagedSharedOrUnwritableCacheIsDoneWithout()
    {
        Install("second", "echo one");
        Plant("one");
        File.SetUnixFileMode(CacheFile, OwnerOnly | UnixFileMode.OtherWrite);
        Assert.Equal("one", Version());
        File.WriteAllBytes(CacheFile, CacheWithReplaced("one", "bad"));
        Assert.Equal("one", Version());
        Assert.Equal("one", Version("XDG_CACHE_HOME=/proc/version/none"));
    }

    [Fact]
    public void RunsAtOnceLeaveAWholeCache()
    {
        Install("second", "echo one");
        Parallel.For(0, 6, i => Assert.Equal("one", Version($"RUN={i}")));
        Assert.NotEqual(0, ProbeCache.For(sandbox.Variables).Count);
    }

    [Fact]
    public void TheCacheIsBoundedAndKeepsTheNewest()
    {
        for (int run = 0; run < 3; run++)
        {
            var cache = ProbeCache.For(sandbox.Variables);
            for (int i = 0; i < 500; i++)
                cache.Add((UInt128)(run * 500 + i), new ProbeAnswer(new byte[1000], []));
            cache.Save();
        }
        Assert.InRange(new FileInfo(CacheFile).Length, 1, ProbeCache.MostBytes);
        Assert.Null(ProbeCache.For(sandbox.Variables).Find(499));
        Assert.NotNull(ProbeCache.For(sandbox.Variables).Find(1499));
    }

    // The first probe answers only once the second has started.
    [Fact]
    public void AProbeBehindASimpleVariableIsStartedAhead()
    {
        Install("second", """
            case $1 in
            --version) while ! test -e "$HOME/second"; do sleep 0.01; done ;;
            --help) touch "$HOME/second" ;;
            esac
            """);
        sandbox.Write("Kconfig", "comma := ,\n$(shell,$(CC) --version)\n$(shell,$(CC) --help -Wa$(comma)-x)\n");
        Assert.Equal(0, sandbox.Run($"HOME={sandbox.Outside} KCONF_SHELL_TIMEOUT=30 --no-cache alldefconfig").Status);
    }

    [Fact]
    public void AProbeHasItsScratchFolderAndLeavesNone()
    {
        Install("second", "echo x > \"$3\"");
        sandbox.Write("Kconfig", ScratchProbe);
        Assert.Equal("y", Version());
        Assert.Empty(Directory.GetFileSystemEntries(sandbox.Folder, ".tmp*"));
    }

    [Fact]
    public void AFolderWhoseNameIsNotUtf8WorksThroughALink()
    {
        var shell = new ProcessShell(sandbox.Folder, sandbox.Variables);
        shell.Run(@"odd=$(printf 'caf\351'); mkdir $odd; ln -s $odd link");
        try
        {
            Install("second", "echo x > \"$3\"");
            sandbox.Write("link/Kconfig", ScratchProbe).Ok("-C link alldefconfig");
            Assert.Contains("CONFIG_V=y", sandbox["link/.config"]);
        }
        finally
        {
            shell.Run("rm -r caf*");
        }
    }

    [Fact]
    public void ACompilerBehindCcacheIsWatched()
    {
        string compiler = PlaceForCompiler("second");
        Install("second", "echo one");
        File.CreateSymbolicLink(PlaceForCompiler("first"), "/usr/bin/ccache");
        sandbox.Variables["HOME"] = sandbox.Folder;
        Plant("one");
        File.WriteAllText(compiler, "#!/bin/sh\necho two\n");
        Assert.Equal("two", Version());
    }

    [Fact]
    public void ACommandThatHangsIsNamed()
    {
        var outcome = sandbox.Write("Kconfig", "$(shell,sleep 30)\n").Run("KCONF_SHELL_TIMEOUT=1 alldefconfig");
        Assert.Equal(2, outcome.Status);
        Assert.StartsWith(
            "Kconfig:1:1: error shell-timeout: this command gave no answer in 1 s: sleep 30",
            outcome.Errors);
    }

    private void Install(string folder, string body, string name = "toy-gcc") =>
        sandbox.Script($"{sandbox.Outside}/{folder}/{name}", body);

    private string PlaceForCompiler(string folder)
    {
        var made = Directory.CreateDirectory($"{sandbox.Outside}/{folder}");
        return $"{made.FullName}/toy-gcc";
    }

    private byte[] CacheWithReplaced(string answer, string replacement)
    {
        string cache = RawText.Decode(File.ReadAllBytes(CacheFile));
        return RawText.Encode(cache.Replace(answer, replacement));
    }

    // A file that changed a moment ago is not trusted yet.
    private string Version(string options = "")
    {
        Thread.Sleep(50);
        return sandbox.Ok($"{options} get V").Output.TrimEnd();
    }

    /// <summary>
    /// Lets the answer be stored, then puts it in capitals, so that a capital answer can only have come from the cache.
    /// </summary>
    private void Plant(string answer)
    {
        Assert.Equal(answer, Version());
        byte[] bytes = CacheWithReplaced(answer, answer.ToUpperInvariant());
        // The file ends with a checksum of the rest.
        BitConverter.TryWriteBytes(bytes.AsSpan(^4), Checksum.Of(bytes.AsSpan(..^4)));
        File.WriteAllBytes(CacheFile, bytes);
        Assert.Equal(answer.ToUpperInvariant(), Version());
    }
}
