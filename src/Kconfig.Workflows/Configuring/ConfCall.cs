using Kconfig.Conf;

namespace Kconfig.Workflows.Configuring;

/// <summary>What the command line of <c>conf</c> asks for.</summary>
public sealed record ConfCall
{
    public ConfMode Mode { get; init; }

    /// <summary>The argument of <c>--defconfig</c> or <c>--savedefconfig</c>.</summary>
    public string? File { get; init; }

    /// <summary>For <see cref="ConfMode.RandConfig"/>.</summary>
    public uint Seed { get; init; }

    /// <summary>OpenWrt's <c>-r</c>: the file to read in place of <c>.config</c>.</summary>
    public string? Input { get; init; }

    /// <summary>OpenWrt's <c>-w</c>: the file to write in its place.</summary>
    public string? Output { get; init; }

    /// <summary>OpenWrt's <c>--fatalrecursive</c>.</summary>
    public bool LoopsAreFatal { get; init; }

    internal bool HasFileOptions => Input is not null || Output is not null || LoopsAreFatal;
}
