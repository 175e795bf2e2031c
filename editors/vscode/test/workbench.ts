// Drives real VS Code (code-server, on loopback) in Chromium, with the packaged extension installed.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { chromium, type FrameLocator, type Locator, type Page } from 'playwright-core';
import { chromiumOptions, eventually, PATIENCE } from '../../shared/test/browser';

/** How long a finger rests on a key. Its release goes to whatever has the focus by then. */
const KEY_DOWN_MILLISECONDS = 60;
const WINDOW = { width: 1440, height: 860 };

/** A run of steps, each of which is a test. */
export type Tour = (code: Workbench, step: (name: string, body: () => Promise<void>) => Promise<void>) => Promise<void>;

/** None of these changes what a key does. */
const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.activityBar.location': 'hidden',
  'workbench.enableExperiments': false,
  'workbench.tips.enabled': false,
  'window.commandCenter': false,
  'breadcrumbs.enabled': false,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'git.enabled': false,
  // The default of the desktop application. In a browser it is `afterDelay`.
  'files.autoSave': 'off',
  'editor.fontFamily': 'DejaVu Sans Mono',
  'editor.fontSize': 13,
  'security.workspace.trust.startupPrompt': 'never',
  'security.workspace.trust.banner': 'never',
};

function required(variable: string): string {
  const value = process.env[variable];
  if (!value) throw new Error(`${variable} is not set; run scripts/test-editors`);
  return value;
}

export class Workbench {
  private readonly created: string[] = [];
  private constructor(
    readonly page: Page,
    readonly folder: string,
    private readonly settingsFile: string,
    readonly close: () => Promise<void>,
  ) {}

  /** Opens a new folder that holds `files`. The folder is not trusted, and PATH holds nothing. */
  static async launch(files: Record<string, string>): Promise<Workbench> {
    const state = fs.mkdtempSync(path.join(tmpdir(), 'vsc-'));
    const folder = path.join(state, 'proofs');
    const settingsFile = path.join(state, 'data/code-server/Machine/settings.json');
    write(settingsFile, '{}');
    write(path.join(state, 'data/code-server/User/settings.json'), JSON.stringify(QUIET_SETTINGS));
    for (const [name, text] of Object.entries(files)) write(path.join(folder, name), text);

    const env = {
      PATH: path.join(state, 'nothing'),
      HOME: state,
      TMPDIR: state,
      XDG_DATA_HOME: path.join(state, 'data'),
      EXTENSIONS_GALLERY: '{}',
      // Otherwise VS Code asks a login shell for its PATH.
      VSCODE_CLI: '1',
    };
    const entry = required('CODE_SERVER_ENTRY');
    execFileSync(process.execPath, [entry, '--install-extension', required('MODALCERT_VSIX')], { env });
    const flags = '--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check --disable-proxy';
    const browser = await chromium.launch(chromiumOptions());
    const server = spawn(process.execPath, [entry, ...flags.split(' ')], { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
    const exited = once(server, 'exit');
    const close = async (): Promise<void> => {
      await browser.close();
      if (server.pid && server.exitCode === null) process.kill(-server.pid);
      await exited;
      fs.rmSync(state, { recursive: true, force: true, maxRetries: 10 });
    };

    try {
      let log = '';
      server.stdout.on('data', (chunk: Buffer) => { log += chunk.toString(); });
      const url = await eventually('code-server to listen', () => /listening on (http:\S+)/.exec(log)?.[1]);
      const page = await browser.newPage({ viewport: WINDOW, permissions: ['clipboard-read', 'clipboard-write'] });
      page.setDefaultTimeout(PATIENCE);
      await page.goto(`${url}?${new URLSearchParams({ folder }).toString()}`);
      await page.locator('.explorer-item').first().waitFor();
      return new Workbench(page, folder, settingsFile, close);
    } catch (error) {
      await close();
      throw error;
    }
  }

  /** The installed extension's own program. */
  get nativeServer(): string {
    const extensions = path.join(this.folder, '../data/code-server/extensions');
    const own = fs.readdirSync(extensions).find((name) => name.startsWith('modalcert.')) ?? '';
    return path.join(extensions, own, 'server/modalcert');
  }

  /** As on a machine that is far too slow for the typist. */
  async withServerPaused(body: () => Promise<void>): Promise<void> {
    const signal = (name: string): unknown => execFileSync('pkill', [`-${name}`, '-f', `^${fs.realpathSync(this.nativeServer)} `]);
    signal('STOP');
    await body().finally(() => signal('CONT'));
  }

  /** What that program prints, run in the folder. */
  modalcert(...args: string[]): string {
    return execFileSync(this.nativeServer, args, { cwd: this.folder, encoding: 'utf8' });
  }

  /** The inside of the proof panel. */
  get panel(): FrameLocator {
    return this.page.frameLocator('iframe.webview[src*="extensionId=modalcert"]').frameLocator('#active-frame');
  }

  get editor(): Locator {
    return this.page.locator('.editor-instance .monaco-editor').first();
  }

  statusBar(text: string | RegExp): Promise<void> {
    return this.page.locator('.statusbar-item', { hasText: text }).first().waitFor();
  }

  async open(name: string): Promise<void> {
    // The explorer follows the disk half a second late, and its rows must not move under a double click.
    const row = this.page.locator('.explorer-folders-view .monaco-list-row[aria-level="1"]').first();
    await eventually('the explorer to show the folder', async () =>
      Number(await row.getAttribute('aria-setsize')) === fs.readdirSync(this.folder).length);
    await this.page.locator('.explorer-item').getByText(name, { exact: true }).dblclick();
    await this.page.locator(`.editor-instance .monaco-editor.focused[data-uri$="/${name}"]`).waitFor().catch(async () => {
      assert.fail(`${name} did not get the keyboard; the active tabs are ${(await this.page.locator('.tab.active').allInnerTexts()).join(', ')}`);
    });
  }

  line(text: string | RegExp): Locator {
    return this.editor.locator('.view-line', { hasText: text });
  }

  /** Waits until the first error is marked on the line with `text`. */
  async squiggleOn(text: RegExp): Promise<void> {
    await eventually(`a squiggle on ${String(text)}`, async () => {
      const mark = await this.editor.locator('.squiggly-error').first().boundingBox();
      const line = await this.line(text).boundingBox();
      return mark && line && Math.abs(mark.y - line.y) < line.height / 2;
    });
  }

  write(name: string, text: string): void {
    write(path.join(this.folder, name), text);
  }

  contents(name: string): string | undefined {
    const file = path.join(this.folder, name);
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined;
  }

  async create(name: string, text: string): Promise<void> {
    this.write(name, text);
    this.created.push(name);
    // Just after the start, the folder is not watched yet.
    await this.page.locator('.explorer-item').first().hover();
    await this.page.getByRole('button', { name: 'Refresh Explorer' }).click();
    await this.open(name);
  }

  /** Saves the file, which has unsaved changes, and returns its text. */
  async saved(name: string): Promise<string> {
    const tab = this.page.locator(`.tab.dirty[data-resource-name="${name}"]`);
    await tab.waitFor();
    await this.page.keyboard.press('Control+s');
    await tab.waitFor({ state: 'detached' });
    // A new document gets a new editor when it is saved, which takes the focus.
    await this.page.locator(`.editor-instance .monaco-editor[data-uri$="/${name}"]:not([data-uri^="untitled"])`).waitFor();
    return eventually(name, () => this.contents(name));
  }

  /** Saves once, straight after typing. The file must come to hold `meant`, with no further key. */
  async savesAs(name: string, meant: string): Promise<void> {
    await this.page.keyboard.press('Control+s');
    const written = (): string | undefined => this.contents(name)?.trimEnd();
    await eventually(name, () => written() === meant.trimEnd()).catch(() => { assert.equal(written(), meant.trimEnd()); });
    await this.page.locator(`.tab.dirty[data-resource-name="${name}"]`).waitFor({ state: 'detached' });
  }

  async undoUntilClean(): Promise<void> {
    await eventually('a clean buffer', async () => {
      if (await this.page.locator('.tab.active.dirty').count() === 0) return true;
      await this.page.keyboard.press('Control+z');
      return false;
    });
  }

  /** Clicks something in the panel that makes a move, and waits for the moves after it. */
  async clickAndAwaitMove(target: Locator): Promise<void> {
    await target.waitFor();
    await this.move(() => target.click());
  }

  /** Makes a move, and waits until the panel shows it or asks which of a line's moves is meant. */
  async move(make: () => Promise<void>): Promise<void> {
    const shown = async (): Promise<string> => (await this.panel.locator('.node, .moves .back').allTextContents()).join();
    const before = await shown();
    await make();
    await eventually('the move', async () => await shown() !== before);
  }

  /** Clicks the first move on offer until no branch is open. */
  async proveByClicks(): Promise<void> {
    const moves = this.panel.locator('.moves');
    await moves.waitFor();
    for (let clicks = 0; await moves.isVisible(); clicks++) {
      assert.ok(clicks < 30, 'the moves lead nowhere');
      await this.clickAndAwaitMove(moves.locator('button').first());
    }
    await this.panel.locator('.verdict.certified').waitFor();
    await this.statusBar('certified');
  }

  /** Opens completion once, and accepts its first item until the panel shows no open branch. */
  async proveByCompletion(): Promise<void> {
    const [moves, first] = [this.panel.locator('.moves'), this.page.locator('.suggest-widget.visible .monaco-list-row').first()];
    await moves.waitFor();
    await this.page.keyboard.press('Control+Space');
    for (let accepted = 0; await moves.isVisible(); accepted++) {
      assert.ok(accepted < 30, 'the completions lead nowhere');
      await first.waitFor();
      await this.move(() => this.page.keyboard.press('Tab'));
    }
  }

  /** Needs the panel. */
  async useTheme(theme: string): Promise<void> {
    const body = this.panel.locator(`body.vscode-${theme}`);
    if (await body.count() === 0) await this.command('Preferences: Toggle between Light/Dark Themes');
    await body.waitFor();
  }

  async resize(width = WINDOW.width, height = WINDOW.height): Promise<void> {
    await this.page.setViewportSize({ width, height });
    await this.page.waitForTimeout(500);
  }

  /** Checks that these parts of the panel are not clipped. */
  async showsWhole(...selectors: string[]): Promise<void> {
    for (const selector of selectors) {
      await eventually(`${selector} to show whole`, () => this.panel.locator(selector).first().evaluate(
        (part: Record<'scrollWidth' | 'clientWidth' | 'scrollHeight' | 'clientHeight', number>) =>
          part.scrollWidth <= part.clientWidth + 1 && part.scrollHeight <= part.clientHeight + 1));
    }
  }

  /** Closes every editor and the panel, and drops what is unsaved. */
  async clear(): Promise<void> {
    await this.page.keyboard.press('Escape');
    for (const dirty = this.page.locator('.tab.dirty'); await dirty.count() > 0;) {
      const before = await dirty.count();
      await dirty.first().click();
      // VS Code moves the focus from the tab to its editor in a timer, which a key could overtake.
      await this.page.evaluate('new Promise((resolve) => setTimeout(resolve))');
      await this.page.locator('.editor-instance .monaco-editor :focus').waitFor();
      await this.command('View: Revert and Close Editor');
      await eventually('the editor to close', async () => await dirty.count() < before);
    }
    // The panel's group is locked, and would stay if it were the last.
    await this.open('go.mod');
    const panelTab = this.page.getByRole('tab', { name: /^Proof/ });
    if (await panelTab.count() > 0) await panelTab.click({ button: 'middle' });
    await panelTab.waitFor({ state: 'detached' });
    await this.command('View: Close All Editor Groups');
    await this.page.locator('.tab').first().waitFor({ state: 'detached' });
    // The explorer has rows only for the files that fit in it.
    for (const name of this.created.splice(0)) fs.rmSync(path.join(this.folder, name), { force: true });
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press('F1');
    await this.page.getByPlaceholder('Type the name of a command').waitFor();
    await this.answer(`>${title}`, title);
  }

  /** Types over the text of the quick input, which must have the keyboard, and accepts once its list offers `choice`. */
  async answer(text: string, choice?: string): Promise<void> {
    await this.page.locator('.quick-input-box input:focus').waitFor();
    await this.page.keyboard.press('Control+a');
    await this.page.keyboard.insertText(text);
    if (choice) await this.page.locator('.quick-input-list .monaco-list-row.focused', { hasText: choice }).waitFor();
    await this.page.keyboard.press('Enter', { delay: KEY_DOWN_MILLISECONDS });
  }

  /** Types over the first `old` in `text`, which is what the editor holds, and returns the new text. */
  async replace(text: string, old: string, typed: string): Promise<string> {
    await this.moveTo(text, old);
    for (let moved = 0; moved < old.length; moved++) await this.page.keyboard.press('Delete');
    if (typed) await this.page.keyboard.insertText(typed);
    return text.replace(old, typed);
  }

  async moveTo(text: string, wanted: string): Promise<void> {
    const [line, column] = placeOf(text, wanted);
    await this.page.keyboard.press('Control+g');
    await this.answer(`:${line}:${column}`, `line ${line}`);
    await this.cursorAt(text, wanted);
  }

  cursorAt(text: string, wanted: string): Promise<void> {
    const [line, column] = placeOf(text, wanted);
    return this.statusBar(new RegExp(`Ln ${line}, Col ${column}\\b`));
  }

  async save(): Promise<void> {
    await this.statusBar('save to check');
    await this.page.keyboard.press('Control+s');
  }

  /** Replaces the settings of the machine that runs the extension. */
  configure(settings: Record<string, unknown>): void {
    write(this.settingsFile, JSON.stringify(settings));
  }

  async screenshot(name: string): Promise<void> {
    const folder = process.env.MODALCERT_SCREENSHOTS;
    if (!folder) return;
    await this.page.waitForTimeout(1000);
    await this.page.screenshot({ path: path.join(folder, `${name.replace(/\W+/g, '-')}.png`), animations: 'disabled' });
  }
}

function placeOf(text: string, wanted: string): [number, number] {
  if (!text.includes(wanted)) throw new Error(`the text has no ${wanted}`);
  const before = text.slice(0, text.indexOf(wanted));
  return [before.split('\n').length, before.length - before.lastIndexOf('\n')];
}

function write(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}
