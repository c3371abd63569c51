// Edits the firmware example as a front end would: sets, solves, undoes and saves. The arguments are TREE BUILD.
using Kconfig.Projects;
using Kconfig.Workflows.Editing;

using var workspace = new Workspace(new WorkspaceOptions { Tree = args[0], Output = args[1] });
var session = new EditingSession(workspace);

Show(session.TrySet(session.Tree["I2C"], "y"));

// Wi-Fi is hidden on this chip, so the menus do not offer it, and the solver finds the way.
var wifi = session.Tree["WIFI"];
Show(session.TrySet(wifi, "y") ?? session.Apply(await session.Propose(wifi, "y")));

Show(session.TrySet(session.Tree["THERMOMETER"], "y"));
Console.WriteLine($"undid {session.Undo()?.Name}");

session.Save(session.Path);

static void Show(Edit? edit) =>
    Console.WriteLine($"{edit?.Name}, and with it: {string.Join(", ", edit?.Followed ?? [])}");
