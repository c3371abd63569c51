using Kconfig.Analysis.Kbuild;

namespace Kconfig.Workflows.Authoring;

public enum DocumentKind
{
    Other,
    Kconfig,

    /// <summary>A whole configuration, such as <c>.config</c>.</summary>
    Configuration,
    Defconfig,

    /// <summary>Lines to be merged into <c>.config</c>, such as <c>prj.conf</c>.</summary>
    Fragment,

    /// <summary>C, and whatever else goes through the preprocessor.</summary>
    Code,
    Makefile,
}

/// <summary>Tells what a file is from its name.</summary>
internal static class DocumentKinds
{
    private static readonly string[] CodeSuffixes =
        [".c", ".h", ".S", ".cc", ".cpp", ".cxx", ".hpp", ".rs", ".dts", ".dtsi", ".lds", ".ld"];

    private static readonly string[] ProseSuffixes = [".rst", ".md", ".txt", ".py", ".pl", ".sh", ".orig", ".rej"];

    public static DocumentKind Of(string path, DocumentKind fallback = DocumentKind.Other)
    {
        string name = Path.GetFileName(path);
        string suffix = Path.GetExtension(name);
        bool Starts(string start) => name.StartsWith(start, StringComparison.Ordinal);

        if (CodeSuffixes.Contains(suffix))
            return DocumentKind.Code;
        if (name == "CMakeLists.txt" || suffix is ".cmake")
            return DocumentKind.Makefile;
        if (ProseSuffixes.Contains(suffix))
            return fallback;
        if (Starts("Kconfig") || Starts("Config.in") || suffix is ".Kconfig" or ".kconfig")
            return DocumentKind.Kconfig;
        if (Paths.IsMakefile(name) || name is "Make.defs" or "GNUmakefile")
            return DocumentKind.Makefile;
        if (name is ".config" or "sdkconfig" || Starts(".config."))
            return DocumentKind.Configuration;
        if (name.EndsWith("defconfig", StringComparison.Ordinal))
            return DocumentKind.Defconfig;
        bool isFragment = suffix is ".config" or ".conf" or ".cfg" or ".fragment" || Starts("sdkconfig.");
        return isFragment ? DocumentKind.Fragment : fallback;
    }
}
