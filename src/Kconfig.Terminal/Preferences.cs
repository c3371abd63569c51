namespace Kconfig.MenuConfig;

/// <summary>How the menus are shown, and whose habits the keys follow where the older tools disagree.</summary>
internal sealed class Preferences
{
    public bool ShowsHidden { get; set; }

    public bool ShowsNames { get; set; }

    public bool ShowsDetails { get; set; } = true;

    /// <summary>Submenus unfold in place, as with <c>MENUCONFIG_MODE=single_menu</c>.</summary>
    public bool SingleMenu { get; init; }

    /// <summary>No buttons and no hotkeys: every letter is a command, and Right enters a menu.</summary>
    public bool KconfiglibKeys { get; init; }

    /// <summary>Where a file name that the user types starts from.</summary>
    public required string Folder { get; init; }
}
