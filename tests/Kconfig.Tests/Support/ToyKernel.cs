namespace Kconfig.Tests;

/// <summary>A tree that is built with Kbuild, with one fault of each kind that <c>scan</c> knows.</summary>
internal static class ToyKernel
{
    public static Sandbox Make() => new Sandbox(Trees.Lines(Trees.Modules + """
        config NET; bool "net"
        config WIFI; tristate "wifi"; depends on NET
        config DISK; tristate "disk"
        config DEBUG; bool "debug"
        config GONE; bool "gone"; depends on NET && !NET
        config IDLE; bool "idle"
        """))
        .Write("Makefile", "VERSION = 6\nPATCHLEVEL = 12\nSUBLEVEL = 0\nARCH ?= toy\nSRCARCH := $(ARCH)\nexport ARCH SRCARCH\n")
        .Write("init/Kconfig", "").Write("arch/toy/Kconfig", "").Write("arch/toy/Makefile", "")
        .Write("Kbuild", "obj-y += init/\nobj-$(CONFIG_NET) += net/\n")
        .Write("init/Makefile", "obj-y += main.o\nobj-$(CONFIG_DISK) += disk.o\nobj-$(CONFIG_GONE) += gone.o\n")
        .Write("net/Makefile", "obj-$(CONFIG_WIFI) += wifi.o\nwifi-y := $(addsuffix .o,core)\nifdef CONFIG_DEBUG\nwifi-y += trace.o\nendif\n")
        .Write("init/main.c", "/* #ifdef CONFIG_NONE */\n#ifdef CONFIG_DEBUG\nint loud;\n#else\nint quiet;\n#endif\n"
            + "#if defined(CONFIG_DEBUGG)\nint typo;\n#endif\n#if 0\nint old;\n#endif\n")
        .Write("init/disk.c", "int disk;\n").Write("init/gone.c", "int gone;\n").Write("net/trace.c", "int trace;\n")
        .Write("net/core.c", "#ifndef CONFIG_NET\nint never;\n#endif\n#if IS_ENABLED(CONFIG_WIFI)\nint always;\n#endif\n"
            + "#if IS_MODULE(CONFIG_WIFI) && \\\n  OTHER\nint maybe;\n#endif\n")
        .Write("change.patch", "--- a/net/trace.c\n+++ b/net/trace.c\n@@ -1 +1 @@\n-int old;\n+int trace;\n");
}
