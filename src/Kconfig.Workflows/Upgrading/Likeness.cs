using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Workflows.Upgrading;

/// <summary>
/// The evidence that a symbol which went is one which came. Kconfig entries are made by copying, so like words alone
/// never suffice: the drivers of two chips differ in one word, and so do an option and its opposite.
/// </summary>
internal sealed class Likeness
{
    // Shares of the words or files that two symbols have in common.
    private const double Same = 0.9;
    private const double Close = 0.75;
    private const double Most = 0.66;
    private const double Half = 0.5;

    // A shorter text, such as "Debug", could be anyone's.
    private const int TellingPrompt = 3;
    private const int TellingHelp = 8;

    private static readonly string[] Negations = ["no", "not", "non", "don", "disable", "disabled", "without", "off"];

    private readonly Portrait was;
    private readonly Portrait now;
    private readonly HashSet<string> oldNeeds;
    private readonly double name;
    private readonly double prompt;
    private readonly double help;
    private readonly double paths;
    private readonly double fileNames;

    /// <param name="was">The symbol of the old tree.</param>
    /// <param name="now">The symbol of the new tree.</param>
    /// <param name="newName">Gives a name of the old tree as the new one spells it, so far as that is known.</param>
    public Likeness(Portrait was, Portrait now, Func<string, string> newName)
    {
        this.was = was;
        this.now = now;
        oldNeeds = [.. was.Needs.Select(newName)];
        name = Share(was.Name, now.Name);
        prompt = Share(was.Prompt, now.Prompt);
        help = Share(was.Help, now.Help);
        paths = Share(was.Paths, now.Paths);
        fileNames = Share(was.FileNames, now.FileNames);
    }

    public Symbol Old => was.Symbol;

    public Symbol New => now.Symbol;

    /// <summary>Ranks the rivals for one symbol.</summary>
    public double Score => prompt + help + paths + (fileNames + name + Share(oldNeeds, now.Needs)) / 2;

    /// <summary>Only one of the two prompts denies something, or, where those differ, only one of the names.</summary>
    public bool AreOpposites => IsNegative(was.Prompt) != IsNegative(now.Prompt)
        || (prompt < 1 && IsNegative(was.Name) != IsNegative(now.Name));

    public bool IsSure => HaveLikeTypes && !AreOpposites && (paths > Half || (!HasOtherOwner && WordsAgree));

    public bool IsPossible
    {
        get
        {
            if (IsSure || paths > 0)
                return true;
            if (Old.IsLogical != New.IsLogical || (NamesOtherModel && fileNames == 0))
                return false;
            bool namesAgree = Extends(was.Name, now.Name) ? name >= Half : name > Half && IsInSamePlace;
            if (prompt >= Close)
                return was.Prompt.Count >= TellingPrompt || namesAgree || (IsInSamePlace && !HasOtherOwner);
            if (HasSameHelp && (was.File == now.File || name > Half))
                return true;
            if (was.File == now.File && (name >= Close ? Extends(was.Name, now.Name) : prompt > Most && help >= Half))
                return true;
            if (fileNames >= Half)
                return prompt >= Half || help >= Half || namesAgree;
            bool hasLikeText = prompt >= Half || help >= Close || (help >= Half && Extends(was.Name, now.Name));
            return hasLikeText && (namesAgree || (prompt >= Half && help >= Half && !BuildsOtherFiles));
        }
    }

    public string Evidence
    {
        get
        {
            (string Noun, double Share)[] aspects =
            [
                ("name", name >= Close && prompt < Half ? Half : 0),
                ("prompt", prompt),
                ("help", help),
                ("object files", Math.Max(paths, fileNames)),
                ("place", IsInSamePlace ? 1 : 0),
                ("dependencies", oldNeeds.Count > 0 && HasSameNeeds ? 1 : 0),
            ];
            var same = aspects.Where(aspect => aspect.Share == 1).Select(aspect => aspect.Noun);
            var similar = aspects.Where(aspect => aspect.Share is >= Half and < 1).Select(aspect => aspect.Noun);
            List<string> parts = [];
            if (same.Any())
                parts.Add($"same {Wording.List(same)}");
            if (similar.Any())
                parts.Add($"similar {Wording.List(similar)}");
            if (paths > 0 && Math.Max(paths, fileNames) < Half)
                parts.Add("some of the same object files");
            if (TakesOver)
                parts.Add("it selects the old symbol");
            if (AreOpposites)
                parts.Add("it seems to say the opposite");
            return string.Join("; ", parts);
        }
    }

    private bool HaveLikeTypes => Old.Type == New.Type || (Old.IsLogical && New.IsLogical)
        || (Old.IsNumeric && New.IsNumeric);

    private bool IsInSamePlace => was.File == now.File || (was.Menu.Length > 0 && was.Menu == now.Menu);

    private bool HasSameNeeds => oldNeeds.SetEquals(now.Needs);

    private bool HasSameHelp => help >= Same && was.Help.Count >= TellingHelp && !was.SharesHelp;

    // As with the "Debugging" options of two drivers.
    private bool HasOtherOwner => !Extends(oldNeeds, now.Needs) && !Extends(was.Name, now.Name);

    private bool BuildsOtherFiles => was.Paths.Count > 0 && now.Paths.Count > 0 && fileNames == 0;

    // Each prompt has a word with a digit that the other lacks.
    private bool NamesOtherModel =>
        was.Prompt.Except(now.Prompt).Any(HasDigit) && now.Prompt.Except(was.Prompt).Any(HasDigit);

    // The old symbol is left as a hidden part of the new one.
    private bool TakesOver => now.Selects.Contains(Old.Name) && was.Selects.Overlaps(now.Selects);

    private bool WordsAgree
    {
        get
        {
            bool lacksHelp = was.Help.Count == 0 || now.Help.Count == 0;
            bool addsWords = prompt >= Half && Extends(was.Prompt, now.Prompt);
            if (prompt == 1 && (HasSameHelp || (fileNames > Half && was.Prompt.Count >= TellingPrompt)))
                return true;
            if (addsWords && prompt >= Close && HasSameHelp && IsInSamePlace && HasSameNeeds)
                return true;
            if (BuildsOtherFiles || NamesOtherModel)
                return false;
            if (prompt == 1)
                return IsInSamePlace && (help >= Close || (HasSameNeeds && (lacksHelp || help >= Half)));
            if (fileNames > Half)
                return HasSameHelp || (addsWords && help >= Half);
            return addsWords && IsInSamePlace && (HasSameHelp || TakesOver);
        }
    }

    /// <summary>A quick test that every possible pair passes.</summary>
    public static bool AreAtAllAlike(Portrait was, Portrait now) => Share(was.Prompt, now.Prompt) >= Half
        || Share(was.Name, now.Name) >= Close
        || was.FileNames.Overlaps(now.FileNames)
        || Share(was.Help, now.Help) >= Half;

    private static double Share(HashSet<string> left, HashSet<string> right)
    {
        int common = left.Count(right.Contains);
        return common == 0 ? 0 : (double)common / (left.Count + right.Count - common);
    }

    private static bool Extends(HashSet<string> left, HashSet<string> right) =>
        left.IsSubsetOf(right) || right.IsSubsetOf(left);

    private static bool IsNegative(HashSet<string> words) => words.Overlaps(Negations);

    private static bool HasDigit(string word) => word.Any(char.IsAsciiDigit);
}
