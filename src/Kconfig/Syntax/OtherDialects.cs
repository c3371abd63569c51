using Kconfig.Dialects;
using Kconfig.Text;

namespace Kconfig.Syntax;

/// <summary>Words the error for syntax from another era: who accepts it, and what to write here.</summary>
internal static class OtherDialects
{
    public const string Id = "other-dialect";

    public static Diagnostic Refuse(
        Dialect dialect, Feature feature, string what, Location location, string? remedy = null)
    {
        var error = Diagnostic.Error(Id, $"{dialect} does not accept {what}", location);
        string elsewhere = $"accepted by {DialectCatalog.Accepting(feature)}";
        string here = $"in {dialect}, {remedy ?? Remedy(feature)}";
        return error with { Notes = [elsewhere, here] };
    }

    private static string Remedy(Feature feature) => feature switch
    {
        Feature.Imply => "give the target a `default` that names this symbol",
        Feature.Ordering => "list the values with `=` and `||`",
        Feature.Boolean => "write `bool`",
        Feature.DashedHelp => "write `help`",
        Feature.OptionEnv => "write `default \"$(NAME)\"`, or use `$(NAME)` where the value is needed",
        Feature.BareModules => "write `option modules`",
        Feature.Macros => "read a variable with `option env=\"NAME\"`",
        Feature.SymbolsInPaths => "write `$(NAME)`",
        Feature.UnquotedText => "put it in quotes",
        Feature.SourceInChoice => "put the members in the choice itself, each with `config`",
        Feature.NamedChoices => "give the choice a prompt and no name",
        Feature.OptionalChoices => "add a member that stands for none of the others",
        Feature.TristateChoices => "make each member `bool`, and give the choice only a `prompt`",
        Feature.TypedChoicePrompt => "write `prompt \"…\"`",
        Feature.Transitional => "give the old symbol a prompt, so that its value is read",
        Feature.ConditionalDepends => "write `depends on X || Y = n`",
        Feature.SourceVariants => "write `source` with the path from the top of the tree",
        Feature.SourceGlobs => "write one `source` line for each file",
        Feature.TypedDefaults => "write the type and the `default` on a line each",
        Feature.LateMainMenu => "make it the first statement of the top file",
        Feature.FirstSpellings => "write `depends on` and `def_bool`",
        Feature.Enable => "write `select`",
        Feature.VisibleIf => "put the condition on each prompt",
        _ => "leave it out",
    };
}
