using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Workflows.Configuring;

namespace Kconfig.Tests;

public sealed class LocalModConfigTests : IDisposable
{
    private readonly Sandbox sandbox = new Sandbox()
        .Write("Makefile", "")
        .Write("Kbuild", "obj-y += d/\n")
        .Write("d/Makefile", "obj-$(CONFIG_A) += a.o\nobj-$(CONFIG_B) += b.o\n")
        .Write("loaded", "Module Size Used by\na 4096 0\n");

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("obj-$(CONFIG_B) += d/\nobj-$(CONFIG_A) += d/\n", "A=m B=n C=n")]
    [InlineData("obj-$(CONFIG_B) += d/\nobj-$(CONFIG_C) += d/\n", "A=m B=m C=n")]
    public void OneWayIntoAFolderStays(string kbuild, string values)
    {
        sandbox.Write("Kbuild", kbuild);
        Assert.Contains(values, Trim("config C; tristate \"c\"", "A=m B=m C=m"));
    }

    [Fact]
    public void AnOptionalDependencyStays() =>
        Assert.Contains("A=m B=m", Trim("", "A=m B=m", ofA: "; depends on B || !B"));

    [Theory]
    [InlineData("IKCONFIG=m IKCONFIG_PROC=y", "localyesconfig", "IKCONFIG=m\nCONFIG_IKCONFIG_PROC=y")]
    [InlineData("IKCONFIG=n", "localmodconfig", "IKCONFIG=m\n# CONFIG_IKCONFIG_PROC is not set")]
    [InlineData("", "localmodconfig", "IKCONFIG is not set")]
    public void TheKernelKeepsItsOwnConfiguration(string before, string goal, string after)
    {
        const string Own = "config IKCONFIG; tristate \"i\"; config IKCONFIG_PROC; bool \"p\"; default y; "
            + "depends on IKCONFIG";
        Trim(Own, $"A=m {before}", $"LSMOD=loaded {goal}");
        Assert.Contains(after, sandbox[".config"]);
    }

    [Theory]
    [InlineData("absent.pem", "MODULE_SIG_KEY=\"certs/signing_key.pem\" SYSTEM_TRUSTED_KEYS=\"\"")]
    [InlineData("loaded", "MODULE_SIG_KEY=\"loaded\" SYSTEM_TRUSTED_KEYS=\"loaded\"")]
    [InlineData("pkcs11:id", "MODULE_SIG_KEY=\"pkcs11:id\"")]
    public void MissingKeysAreReset(string key, string after)
    {
        const string Keys = "config MODULE_SIG_KEY; string \"k\"; config SYSTEM_TRUSTED_KEYS; string \"t\"";
        Assert.Contains(after, Trim(Keys, $"MODULE_SIG_KEY=\"{key}\" SYSTEM_TRUSTED_KEYS=\"{key}\""));
    }

    [Theory]
    [InlineData("d/us", "C=m")]
    [InlineData("x:./d/usb/", "C=m")]
    [InlineData(".*/usb", "C=m")]
    [InlineData("usb", "C=n")]
    public void KeptPathsArePatternsForTheStartOfAPath(string keep, string after)
    {
        sandbox.Write("d/usb/Kconfig", Trees.Lines("config C; tristate \"c\""));
        Assert.Contains(after, Trim("source \"d/usb/Kconfig\"", "C=m", $"LSMOD=loaded LMC_KEEP={keep} localmodconfig"));
    }

    [Fact]
    public void TheListMayBeAProgramInTheBuildFolder()
    {
        WriteTree("", "");
        sandbox.Script("out/lister", "").Write("out/lister", "echo b\n").Ok("-O out allmodconfig");
        sandbox.Ok("-O out LSMOD=lister localmodconfig");
        Assert.Contains("# CONFIG_A is not set\nCONFIG_B=m", sandbox["out/.config"]);
    }

    [Fact]
    public void AKernelsConfigurationIsLookedForInOrder()
    {
        WriteTree("", "");
        sandbox.Write("machine/proc/sys/kernel/osrelease", "6.1\n").Write("scripts/extract-ikconfig", "grep = \"$1\"");
        var options = new WorkspaceOptions { Tree = sandbox.Folder, Variables = sandbox.Variables };
        using var workspace = new Workspace(options);
        string Found() => KernelConfig.Find(workspace, new DiskFileSystem(sandbox.PathOf("machine")))?.Text;

        sandbox.Write("machine/boot/vmlinuz-6.1", "holds none\n");
        Assert.Null(Found());
        foreach (string file in (string[])["vmlinux", "machine/boot/config-6.1", "machine/proc/config.gz"])
        {
            sandbox.Write(file, $"FROM={file}\n");
            Assert.Equal($"FROM={file}\n", Found());
        }
    }

    private void WriteTree(string more, string ofA) => sandbox.Write(
        "Kconfig",
        Trees.Lines($"{Trees.Modules}config A; tristate \"a\"{ofA}; config B; tristate \"b\"; {more}"));

    private string Trim(string more, string values, string command = "LSMOD=loaded localmodconfig", string ofA = "")
    {
        WriteTree(more, ofA);
        var lines = $"MODULES=y {values}".Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(value => value is [.. var name, '=', 'n'] ? $"# CONFIG_{name} is not set\n" : $"CONFIG_{value}\n");
        sandbox.Write(".config", string.Concat(lines)).Ok(command);
        return sandbox.Values;
    }
}
