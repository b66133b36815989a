// Starts `ngrammar lsp`, and starts it again when a setting changes. The server does all the rest.

import { homedir } from "node:os";
import { commands, window, workspace, type ExtensionContext, type OutputChannel } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { findBinary, usualFolders } from "./binary";

const NAME = "ngrammar";
const OPEN_SETTINGS = "Open settings";

let client: LanguageClient | undefined;
/** Restarts wait for each other, so that no server is left running. */
let restarting = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel(NAME);
  const restart = (): Promise<void> => (restarting = restarting.then(stop).then(() => start(log)));
  context.subscriptions.push(
    log,
    commands.registerCommand(`${NAME}.restart`, restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(NAME) && restart()),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return restarting.then(stop);
}

async function start(log: OutputChannel): Promise<void> {
  const settings = workspace.getConfiguration(NAME);
  // The manifest keeps an untrusted workspace from setting this.
  const named = settings.get("path", "") || NAME;
  const command = await findBinary(named, usualFolders());
  if (!command) {
    void offerSettings(
      `The ngrammar program was not found as “${named}”. Install it with “cargo install --path .” in its source ` +
        "folder, or give its full path in the setting ngrammar.path.",
    );
    return;
  }
  const flags = ["strictness", "language"].flatMap((key) => {
    const value = settings.get(key, "");
    return value ? [`--${key}=${value}`] : [];
  });
  const documentSelector = settings
    .get<string[]>("fileTypes", [])
    .flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
  const server = { command, args: ["lsp", ...flags], options: { cwd: homedir() } };
  client = new LanguageClient(NAME, server, { documentSelector, outputChannel: log });
  try {
    await client.start();
  } catch {
    void offerSettings(`${command} did not start. The output panel “${NAME}” says why.`);
  }
}

async function stop(): Promise<void> {
  const running = client;
  client = undefined;
  // A server that has failed cannot be stopped, and need not be.
  await running?.dispose().catch(() => undefined);
}

async function offerSettings(message: string): Promise<void> {
  if ((await window.showErrorMessage(message, OPEN_SETTINGS)) === OPEN_SETTINGS) {
    await commands.executeCommand("workbench.action.openSettings", `${NAME}.`);
  }
}
