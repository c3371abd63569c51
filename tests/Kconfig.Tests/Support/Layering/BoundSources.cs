using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Kconfig.Tests.Layering;

/// <summary>A place that names a type or a member. The symbol is null if the name could not be bound.</summary>
internal sealed record Use(string File, int Line, string Spelling, ISymbol Symbol)
{
    /// <summary>The type that is the symbol or holds it, and is not itself nested.</summary>
    public ISymbol TopType
    {
        get
        {
            var top = Symbol;
            while (top.ContainingType is not null)
                top = top.ContainingType;
            return top.OriginalDefinition;
        }
    }

    /// <summary>Several for a partial type, and none for what is not ours.</summary>
    public IEnumerable<string> DeclaringFiles =>
        Symbol.Locations.Where(place => place.IsInSource).Select(place => place.SourceTree.FilePath);
}

/// <summary>
/// All projects' sources in one compilation, so that a name leads to the file that declares it. Its namespace would not
/// do: a released type keeps that when it moves.
/// </summary>
internal sealed class BoundSources
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    // Words of the language that are parsed as names, and may stand for no symbol.
    private static readonly string[] ContextualKeywords = ["nameof", "var", "unmanaged", "notnull", "_"];

    private readonly CSharpCompilation compilation;

    private BoundSources(CSharpCompilation compilation) => this.compilation = compilation;

    public static BoundSources Of(IEnumerable<RepositoryFile> files)
    {
        var trees = files.Select(Parse).Append(CSharpSyntaxTree.ParseText(ImplicitUsings));
        var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true);
        return new BoundSources(CSharpCompilation.Create("Sources", trees, OthersAssemblies(), options));
    }

    public BoundSources With(RepositoryFile file) => new(compilation.AddSyntaxTrees(Parse(file)));

    public List<Use> UsesIn(RepositoryFile file)
    {
        var tree = compilation.SyntaxTrees.Single(tree => tree.FilePath == file.Name);
        var model = compilation.GetSemanticModel(tree);
        List<Use> uses = [];
        foreach (var name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
        {
            if (DeclaresAlias(name))
                continue;
            string spelling = name.Identifier.Text;
            var symbol = SymbolOf(name, model);
            bool counts = symbol is null ? !ContextualKeywords.Contains(spelling) : IsTypeOrMember(symbol);
            if (counts)
                uses.Add(new Use(file.Name, LineOf(name), spelling, symbol));
        }
        return uses;
    }

    public static SyntaxTree Parse(RepositoryFile file) => CSharpSyntaxTree.ParseText(file.Text, path: file.Name);

    public static int LineOf(SyntaxNode node) => node.GetLocation().GetLineSpan().StartLinePosition.Line + 1;

    private static bool DeclaresAlias(SimpleNameSyntax name) =>
        name.Parent is NameEqualsSyntax { Parent: UsingDirectiveSyntax };

    private static ISymbol SymbolOf(SimpleNameSyntax name, SemanticModel model)
    {
        var info = model.GetSymbolInfo(name);
        // `nameof(Method)` stands for all of its overloads.
        return info.CandidateReason == CandidateReason.MemberGroup ? info.CandidateSymbols[0] : info.Symbol;
    }

    private static bool IsTypeOrMember(ISymbol symbol) =>
        symbol is INamedTypeSymbol or IMethodSymbol or IPropertySymbol or IFieldSymbol or IEventSymbol;

    /// <summary>The framework and the packages, as this process has them.</summary>
    private static IEnumerable<MetadataReference> OthersAssemblies()
    {
        string paths = (string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES");
        return paths.Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("kconf", StringComparison.OrdinalIgnoreCase))
            .Select(path => MetadataReference.CreateFromFile(path));
    }
}
