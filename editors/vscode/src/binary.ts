// Finds the program that serves as the language server.

import { constants } from "node:fs";
import { access, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";

/**
 * The file that the setting names: an absolute path, one that starts with `~`, or a name on the PATH.
 *
 * Nothing is looked for in the working folder, as Windows or a relative entry of the PATH would do, since that folder
 * may be a workspace that nobody trusts.
 */
export async function findBinary(setting: string, searchPath: string): Promise<string | undefined> {
  const named = setting.replace(/^~(?=[\\/])/, () => homedir());
  const folders = /[\\/]/.test(named) ? [] : searchPath.split(delimiter);
  const paths = [named, ...folders.map((folder) => join(folder, named))].filter((path) => isAbsolute(path));
  const endings = process.platform === "win32" ? [".exe", ""] : [""];
  for (const path of paths.flatMap((path) => endings.map((ending) => path + ending))) {
    if (await isProgram(path)) return path;
  }
  return undefined;
}

/** The PATH, then where cargo, pipx and uv install programs. An editor that a desktop started may lack those. */
export function usualFolders(): string {
  return [process.env.PATH ?? "", join(homedir(), ".cargo", "bin"), join(homedir(), ".local", "bin")].join(delimiter);
}

async function isProgram(path: string): Promise<boolean> {
  try {
    await access(path, constants.X_OK);
    return (await stat(path)).isFile();
  } catch {
    return false;
  }
}
