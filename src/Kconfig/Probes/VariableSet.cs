namespace Kconfig.Probes;

/// <summary>The variables that a kind of program can read. A <c>*</c> ends a prefix.</summary>
internal sealed class VariableSet(params string[] patterns)
{
    /// <summary>Those of any process: the shell, the loader, the C library, and helpers such as sed.</summary>
    public static VariableSet Common { get; } = new(
        "PATH", "HOME", "TMPDIR", "TMP", "TEMP", "TEMPDIR", "TZ", "LANG", "LANGUAGE", "LC_*", "LOCPATH", "NLSPATH",
        "GCONV_PATH", "LD_*", "GLIBC_*", "MALLOC_*", "QEMU_*", "POSIXLY_CORRECT", "_POSIX2_VERSION", "GREP_*",
        "IFS", "ENV", "CDPATH", "SHELLOPTS", "BASHOPTS", "BASH_*");

    /// <summary>Those of gcc, clang, binutils, lld and ccache, with the ones that distributions patch in.</summary>
    public static VariableSet C { get; } = new(
        "GCC_*", "COLLECT_*", "COMPILER_PATH", "LIBRARY_PATH", "LPATH", "BINUTILS_ROOT", "CPATH", "C_INCLUDE_PATH",
        "CPLUS_INCLUDE_PATH", "OBJC_INCLUDE_PATH", "OBJCPLUS_INCLUDE_PATH", "DEPENDENCIES_OUTPUT",
        "SUNPRO_DEPENDENCIES", "SOURCE_DATE_EPOCH", "CXX_MODULE_MAPPER", "OFFLOAD_TARGET_*", "XTENSA_GNU_CONFIG",
        "CLANG_*", "CCC_*", "CC_PRINT_*", "CC_LOG_*", "LLVM_*", "LLD_*", "FORCE_CLANG_DIAGNOSTICS_CRASH",
        "AS_SECURE_LOG_FILE", "RC_DEBUG_*", "SDKROOT", "MACOSX_DEPLOYMENT_TARGET", "ROCM_PATH", "HIP_*", "NO_COLOR",
        "GNUTARGET", "LDEMULATION", "LIBCTF_*", "ELF_PACKAGE_METADATA", "DEB_BUILD_*", "DEB_GCC_*", "NIX_*",
        "CCACHE_*", "XDG_CONFIG_HOME");

    /// <summary>Those of rustc, rustup and bindgen, on top of <see cref="C"/>.</summary>
    public static VariableSet Rust { get; } = new("RUST*", "CARGO_HOME", "BINDGEN_*", "LIBCLANG_*", "TARGET");

    /// <summary>Not even a program that we do not know is taken to read these, which differ from run to run.</summary>
    public static VariableSet Idle { get; } = new(
        "_", "PWD", "OLDPWD", "SHLVL", "COLUMNS", "LINES", "DISPLAY", "WINDOWID", "LS_COLORS", "MFLAGS",
        "ARCH", "SRCARCH", "SUBARCH", "HEADER_ARCH", "UTS_MACHINE", "srctree", "objtree", "KERNELVERSION",
        "KCONF*", "KBUILD_*", "MAKE*", "TERM*", "TMUX*", "SSH_*", "XDG_SESSION*", "CI_*", "GITHUB_*", "RUNNER_*");

    public bool Contains(string name)
    {
        foreach (string pattern in patterns)
        {
            bool matches = pattern[^1] == '*' ? name.AsSpan().StartsWith(pattern.AsSpan(..^1)) : name == pattern;
            if (matches)
                return true;
        }
        return false;
    }
}
