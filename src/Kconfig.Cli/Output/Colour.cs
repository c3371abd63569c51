namespace Kconfig.Cli.Output;

/// <summary>By their ANSI codes.</summary>
internal enum Colour
{
    Bold = 1,
    Faint = 2,
    Red = 31,
    Green = 32,
    Magenta = 35,
    Cyan = 36,
}
