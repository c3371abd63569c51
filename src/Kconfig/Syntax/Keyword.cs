using System.Text;
using Kconfig.Dialects;

namespace Kconfig.Syntax;

internal enum Keyword : byte
{
    None,
    Config, Bool, Tristate, Depends, On, Select, Help, Default,
    If, Endif, Source, Menu, Endmenu, Menuconfig, Comment, Choice, Endchoice,
    Int, Hex, String, DefBool, DefTristate,
    Prompt, Range, Visible, Mainmenu, Imply, Modules, Transitional,
    Option, Optional, Boolean, DashedHelp,
    DefInt, DefHex, DefString, Rsource, Osource, Orsource,
    Requires, DefBoolean, Enable, Reset,
}

internal static class Keywords
{
    private const int SlotCount = 256;
    private const int SlotMask = SlotCount - 1;

    // In the order of the enum.
    private static readonly string[] Spellings =
    [
        "",
        "config", "bool", "tristate", "depends", "on", "select", "help", "default",
        "if", "endif", "source", "menu", "endmenu", "menuconfig", "comment", "choice", "endchoice",
        "int", "hex", "string", "def_bool", "def_tristate",
        "prompt", "range", "visible", "mainmenu", "imply", "modules", "transitional",
        "option", "optional", "boolean", "---help---",
        "def_int", "def_hex", "def_string", "rsource", "osource", "orsource",
        "requires", "def_boolean", "enable", "reset",
    ];

    // A hash table with linear probing, so that a word is looked up by its bytes.
    private static readonly Keyword[] Slots = BuildSlots();

    public static IEnumerable<string> All => Spellings.Skip(1);

    public static string Spelling(this Keyword keyword) => Spellings[(int)keyword];

    public static Keyword Find(ReadOnlySpan<byte> word)
    {
        int slot = Slot(word[0], word[^1], word.Length);
        while (Slots[slot] != Keyword.None)
        {
            if (Ascii.Equals(word, Slots[slot].Spelling()))
                return Slots[slot];
            slot = (slot + 1) & SlotMask;
        }
        return Keyword.None;
    }

    /// <summary>The feature without which this is an ordinary word.</summary>
    public static Feature Needs(this Keyword keyword) => keyword switch
    {
        Keyword.Imply => Feature.Imply,
        Keyword.Modules => Feature.BareModules,
        Keyword.Transitional => Feature.Transitional,
        Keyword.Option => Feature.Options,
        Keyword.Optional => Feature.OptionalChoices,
        Keyword.Boolean => Feature.Boolean,
        Keyword.DashedHelp => Feature.DashedHelp,
        Keyword.DefInt or Keyword.DefHex or Keyword.DefString => Feature.TypedDefaults,
        Keyword.Rsource or Keyword.Osource or Keyword.Orsource => Feature.SourceVariants,
        Keyword.Requires or Keyword.DefBoolean => Feature.FirstSpellings,
        Keyword.Enable => Feature.Enable,
        Keyword.Visible => Feature.VisibleIf,
        Keyword.Reset => Feature.Reset,
        _ => Feature.None,
    };

    private static int Slot(int first, int last, int length) => (first * 31 + last * 7 + length * 11) & SlotMask;

    private static Keyword[] BuildSlots()
    {
        var slots = new Keyword[SlotCount];
        for (int i = 1; i < Spellings.Length; i++)
        {
            int slot = Slot(Spellings[i][0], Spellings[i][^1], Spellings[i].Length);
            while (slots[slot] != Keyword.None)
                slot = (slot + 1) & SlotMask;
            slots[slot] = (Keyword)i;
        }
        return slots;
    }
}
