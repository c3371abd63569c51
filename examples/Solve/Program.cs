// Says why a symbol is off, and switches it on. The arguments are TREE BUILD SYMBOL.
using Kconfig.Analysis;
using Kconfig.Projects;

using var workspace = new Workspace(new WorkspaceOptions { Tree = args[0], Output = args[1] });
var configuration = workspace.Read();
var symbol = workspace.Tree[args[2]];
Console.WriteLine(new Explainer(configuration).Why(symbol));

var solution = Fixer.Solve(configuration, [(symbol, "y")]);
if (solution.Fixes is [var best, ..])
    workspace.Write(best.Result);
else
    Console.WriteLine(solution.Conflict);
