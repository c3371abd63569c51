namespace Kconfig.Cli.Output;

/// <summary>Of every command but <c>conf</c>, which has the reference's.</summary>
internal static class ExitStatus
{
    public const int Done = 0;
    public const int Findings = 1;
    public const int BadInput = 2;
    public const int Undecided = 3;
}
