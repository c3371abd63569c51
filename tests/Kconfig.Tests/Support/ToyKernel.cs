namespace Kconfig.Tests;

/// <summary>A tree that is built with Kbuild, with one fault of each kind that <c>scan</c> knows.</summary>
internal static class ToyKernel
{
    private const string Tree = Trees.Modules + """
        config NET; bool "net"
        config WIFI; tristate "wifi"; depends on NET
        config DISK; tristate "disk"
        config DEBUG; bool "debug"
        config GONE; bool "gone"; depends on NET && !NET
        config IDLE; bool "idle"
        """;

    private const string TopMakefile = """
        VERSION = 6
        PATCHLEVEL = 12
        SUBLEVEL = 0
        ARCH ?= toy
        SRCARCH := $(ARCH)
        export ARCH SRCARCH

        """;

    private const string NetMakefile = """
        obj-$(CONFIG_WIFI) += wifi.o
        wifi-y := $(addsuffix .o,core)
        ifdef CONFIG_DEBUG
        wifi-y += trace.o
        endif

        """;

    private const string MainSource = """
        /* #ifdef CONFIG_NONE */
        #ifdef CONFIG_DEBUG
        int loud;
        #else
        int quiet;
        #endif
        #if defined(CONFIG_DEBUGG)
        int typo;
        #endif
        #if 0
        int old;
        #endif

        """;

    private const string CoreSource = """
        #ifndef CONFIG_NET
        int never;
        #endif
        #if IS_ENABLED(CONFIG_WIFI)
        int always;
        #endif
        #if IS_MODULE(CONFIG_WIFI) && \
          OTHER
        int maybe;
        #endif

        """;

    public static Sandbox Make() => new Sandbox(Trees.Lines(Tree))
        .Write("Makefile", TopMakefile)
        .Write("Kbuild", "obj-y += init/\nobj-$(CONFIG_NET) += net/\n")
        .Write("arch/toy/Kconfig", "")
        .Write("arch/toy/Makefile", "")
        .Write("init/Kconfig", "")
        .Write("init/Makefile", "obj-y += main.o\nobj-$(CONFIG_DISK) += disk.o\nobj-$(CONFIG_GONE) += gone.o\n")
        .Write("init/main.c", MainSource)
        .Write("init/disk.c", "int disk;\n")
        .Write("init/gone.c", "int gone;\n")
        .Write("net/Makefile", NetMakefile)
        .Write("net/core.c", CoreSource)
        .Write("net/trace.c", "int trace;\n")
        .Write("change.patch", "--- a/net/trace.c\n+++ b/net/trace.c\n@@ -1 +1 @@\n-int old;\n+int trace;\n");
}
