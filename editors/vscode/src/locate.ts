// Finds the server program: the setting first, then the bundled one, then PATH, then the WebAssembly one.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';

export interface Places {
  setting: string;
  extensionFolder: string;
  /** The folder that a relative setting starts from; absent when the workspace is not trusted. */
  trustedFolder: string | undefined;
  searchPath: string;
}

/** The absolute path of a native program, or of a script for Node. */
export type Program = { command: string } | { module: string };

/** Throws an error that says what to do, if there is no server. */
export function locateServer({ setting, extensionFolder, trustedFolder, searchPath }: Places): Program {
  // A relative PATH entry would let the opened folder supply the program.
  const folders = searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const onPath = (name: string): string[] => folders.map((folder) => path.join(folder, name));

  if (setting === '') {
    const bundled = firstProgram([path.join(extensionFolder, 'server', 'modalcert')]);
    const fault = bundled && faultAtStart(bundled);
    const found = bundled && !fault ? bundled : firstProgram(onPath('modalcert'));
    if (found) return { command: found };
    const module = path.join(extensionFolder, 'dist', 'wasm-server.js');
    if (existsSync(module)) return { module };
    const cause = fault
      ? `The bundled modalcert server cannot start here (${fault}), and there is none on PATH.`
      : 'No modalcert server was found, in this extension or on PATH.';
    throw new Error(`${cause} Run "cargo install --locked --path ." in the modalcert repository, or set modalcert.server.path.`);
  }

  const named = expandHome(setting);
  let candidates: string[] = [];
  if (path.isAbsolute(named)) candidates = [named];
  else if (path.basename(named) === named) candidates = onPath(named);
  else if (trustedFolder) candidates = [path.resolve(trustedFolder, named)];
  const found = firstProgram(candidates);
  if (found) return { command: found };
  throw new Error(`modalcert.server.path is "${setting}", which is not a program. Correct the setting, or clear it.`);
}

export function expandHome(setting: string): string {
  return setting.replace(/^~(?=[/\\])/, homedir);
}

/** Why a program does not run on this system, if it does not. One that is merely slow has no fault. */
function faultAtStart(program: string): string | undefined {
  const { error, status, signal, stderr } = spawnSync(program, ['--version'], { encoding: 'utf8', timeout: 3000 });
  if (error) return 'code' in error && error.code === 'ETIMEDOUT' ? undefined : error.message;
  if (status === 0) return undefined;
  return stderr.trim() === '' ? `it ended with ${String(status ?? signal)}` : stderr.trim();
}

function firstProgram(files: string[]): string | undefined {
  return files.flatMap((file) => (process.platform === 'win32' ? [file, `${file}.exe`] : [file])).find(isProgram);
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
