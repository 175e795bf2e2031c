// What the tests of the extension and of the web page share.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';

export const PATIENCE = 45_000;

/** A file of the repository. */
export function read(file: string): string {
  return fs.readFileSync(`../../${file}`, 'utf8');
}

/** With these, Chromium can reach no host but this one. */
export function chromiumOptions(): { executablePath: string; args: string[] } {
  return {
    executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  };
}

export async function eventually<T>(what: string, attempt: () => T | undefined | Promise<T | undefined>): Promise<T> {
  for (const deadline = Date.now() + PATIENCE; Date.now() < deadline;) {
    const value = await attempt();
    if (value) return value;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  throw new Error(`timed out waiting for ${what}`);
}
