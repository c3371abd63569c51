namespace Kconfig.Analysis.Kbuild;

/// <summary>A rule. Of its recipe, only the sub-makes are kept.</summary>
internal sealed record SymbolicRule(List<Word> Targets, List<Word> Prerequisites, List<SubMake> SubMakes)
{
    /// <summary>What <c>$@</c> is taken to be.</summary>
    public const string OwnTarget = "<target>";
}

/// <summary>A line of a recipe that runs <c>$(MAKE) $(build)=FOLDER GOAL</c>.</summary>
internal readonly record struct SubMake(Word Folder, Word Goal);
