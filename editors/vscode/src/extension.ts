import { commands, workspace, type ExtensionContext } from "vscode";
import { openMenuconfig } from "./menuconfig";
import { Server } from "./server";
import { section } from "./settings";

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  server = new Server();
  const restart = server.restart.bind(server);
  context.subscriptions.push(
    commands.registerCommand("kconfig.menuconfig", openMenuconfig),
    commands.registerCommand("kconfig.restart", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration(section)) {
        await restart();
      }
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
