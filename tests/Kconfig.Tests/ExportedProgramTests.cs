namespace Kconfig.Tests;

public class ExportedProgramTests
{
    [Fact]
    public void WhySaysThatTheMakefileBeatsAnExportedProgram()
    {
        using var box = new Sandbox("config A\n\tdef_bool $(shell,./has-rust.sh)\n");
        box.Write("Kbuild", "").Write("init/Kconfig", "").Write("arch/x86/Makefile", "");
        box.Write("Makefile", "VERSION = 6\nPATCHLEVEL = 12\nSRCARCH = x86\nRUSTC = rustc\nexport RUSTC\n");
        box.Script("has-rust.sh", "[ $RUSTC = mine ] && echo y || echo n");
        box.Variables["RUSTC"] = "mine";
        Assert.Contains("RUSTC=rustc beats the exported mine", box.Run("ARCH=x86 why A=y").Output);
        Assert.Equal("y\n", box.Ok("ARCH=x86 RUSTC=mine get A").Output);
    }
}
