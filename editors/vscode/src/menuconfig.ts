import { TerminalLocation, window, workspace } from "vscode";
import { readSettings } from "./settings";

// The terminal closes with its program, which would hide an error.
const waitAfterFailure = '"$@" || { printf "Press Enter to close."; read -r _; }';

export function openMenuconfig(): void {
  if (!workspace.workspaceFolders?.length || !workspace.isTrusted) {
    void window.showErrorMessage("menuconfig runs the tree's commands, so it needs an open folder that you trust.");
    return;
  }
  const { command, folder, buildFolder, architecture, variables } = readSettings();
  const args = [
    ...Object.entries(variables).map(([name, value]) => `${name}=${value}`),
    ...(buildFolder ? ["-O", buildFolder] : []),
    ...(architecture ? ["--arch", architecture] : []),
    "menuconfig",
  ];
  const terminal = window.createTerminal({
    name: "menuconfig",
    shellPath: "/bin/sh",
    shellArgs: ["-c", waitAfterFailure, "sh", command, ...args],
    cwd: folder,
    // The panel has too few lines for the menus.
    location: TerminalLocation.Editor,
    isTransient: true,
  });
  terminal.show();
}
