import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { workspace } from "vscode";

export const section = "kconfig";

export interface Settings {
  command: string;
  /** Where the command starts. */
  folder: string;
  buildFolder: string;
  architecture: string;
  variables: Record<string, string>;
}

/** Until a workspace is trusted, VS Code ignores its own values for these: see restrictedConfigurations. */
export function readSettings(): Settings {
  const values = workspace.getConfiguration(section);
  const opened = workspace.workspaceFolders?.[0]?.uri.fsPath;
  // A relative path, or a "." in PATH, must not find a program in a folder that is not trusted.
  const folder = workspace.isTrusted && opened !== undefined ? opened : homedir();
  const command = expandHome(values.get("path", "")) || "kconf";
  return {
    command: command.includes("/") ? resolve(folder, command) : command,
    folder,
    buildFolder: expandHome(values.get("buildFolder", "")),
    architecture: values.get("architecture", ""),
    variables: values.get("variables", {}),
  };
}

function expandHome(path: string): string {
  return path.startsWith("~/") ? join(homedir(), path.slice(1)) : path;
}
