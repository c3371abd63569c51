import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { commands, window, workspace } from "vscode";
import { DocumentFormattingRequest, LanguageClient } from "vscode-languageclient/node";
import { readSettings, section, type Settings } from "./settings";

const languages = ["kconfig", "kconfig-config", "c", "cpp", "makefile"];
const answerMilliseconds = 10_000;

/** The one `kconf lsp` of this window. */
export class Server {
  private readonly output = window.createOutputChannel("Kconfig", { log: true });
  private client: LanguageClient | undefined;

  // Starts and stops take turns, so that quick changes of the settings leave one server.
  private lastChange = Promise.resolve();

  restart(): Promise<void> {
    return this.inTurn(async () => {
      await this.stopClient();
      await this.startClient();
    });
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.stopClient());
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    this.lastChange = this.lastChange.then(change).catch((error: unknown) => {
      this.output.error(String(error));
    });
    return this.lastChange;
  }

  private async startClient(): Promise<void> {
    const settings = readSettings();
    if (!(await hasServer(settings))) {
      void offerSettings(`Cannot run '${settings.command} lsp'. Install kconf, or give its place in ${section}.path.`);
      return;
    }
    const { command, folder, buildFolder, architecture, variables } = settings;
    this.client = new LanguageClient(
      section,
      "Kconfig",
      { command, args: ["lsp"], options: { cwd: folder } },
      {
        documentSelector: languages.map((language) => ({ scheme: "file", language })),
        outputChannel: this.output,
        // The section is never passed on whole, or a workspace's settings could declare it trusted.
        initializationOptions: { trusted: workspace.isTrusted, buildFolder, architecture, variables },
      },
    );
    formatOnlyKconfig(this.client);
    await this.client.start();
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that has hung or died must not keep the next from starting.
    await client?.dispose().catch((error: unknown) => {
      this.output.warn(String(error));
    });
  }
}

// The client's own report of a missing program is three messages, none with the remedy.
async function hasServer({ command, folder }: Settings): Promise<boolean> {
  try {
    await promisify(execFile)(command, ["lsp", "--help"], { cwd: folder, timeout: answerMilliseconds });
    return true;
  } catch {
    return false;
  }
}

async function offerSettings(message: string): Promise<void> {
  if (await window.showErrorMessage(message, "Open Settings")) {
    await commands.executeCommand("workbench.action.openSettings", `${section}.path`);
  }
}

// Otherwise VS Code would ask, in every C file, which of two formatters to use.
function formatOnlyKconfig(client: LanguageClient): void {
  const feature = client.getFeature(DocumentFormattingRequest.method);
  const initialize = feature.initialize.bind(feature);
  feature.initialize = (capabilities) => {
    initialize(capabilities, [{ scheme: "file", language: "kconfig" }]);
  };
}
