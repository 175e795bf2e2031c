// Serves the built page from a folder of a plain static host, and visits it in Chromium, or with
// MODALCERT_BROWSER=firefox in Firefox.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import * as path from 'node:path';
import { gzipSync } from 'node:zlib';
import { type Browser, type BrowserContextOptions, chromium, firefox, type Locator, type Page } from 'playwright-core';
import { chromiumOptions, eventually, PATIENCE } from '../../shared/test/browser';

const FOLDER = '/~teacher/logic/';
/** Like many hosts, it does not know WebAssembly's. */
const MEDIA_TYPES: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
export const IS_FIREFOX = process.env.MODALCERT_BROWSER === 'firefox';
const DOWNLOADS = path.resolve(`out/downloads-${process.pid}`);
const [COARSE_POINTER, FINE_POINTER_THAT_HOVERS] = [1, 6];

interface VisitOptions extends BrowserContextOptions {
  fragment?: string;
  /** Runs in the page before its own script. */
  script?: () => void;
}

export class Site {
  private constructor(readonly url: string, private readonly browser: Browser, readonly close: () => Promise<void>) {}

  /** `pages` stand beside the built ones, by name. */
  static async launch(pages: Record<string, string> = {}): Promise<Site> {
    const names = fs.readdirSync('dist', { recursive: true, encoding: 'utf8' }).filter((name) => name.includes('.'));
    const files = new Map([[FOLDER, 'dist/index.html'], ...names.map((name) => [FOLDER + name.replaceAll(path.sep, '/'), path.join('dist', name)] as const)]);
    const server = createServer(({ url }, response) => {
      const [file, page] = [files.get(url ?? ''), pages[url?.slice(FOLDER.length) ?? '']];
      if (file) response.writeHead(200, { 'Content-Type': MEDIA_TYPES[path.extname(file)] ?? 'application/octet-stream' }).end(fs.readFileSync(file));
      else if (page) response.writeHead(200, { 'Content-Type': 'text/html' }).end(page);
      else response.writeHead(url === '/favicon.ico' && Object.keys(pages).length > 0 ? 204 : 404).end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const browser = await (IS_FIREFOX ? launchFirefox() : chromium.launch(chromiumOptions()));
    return new Site(`http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}`, browser, async () => {
      await browser.close();
      server.close();
    });
  }

  /** A first visit in a new browser profile. It fails if the page throws, breaks its policy, or asks for anything outside its folder. */
  async visit(body: (visit: Visit) => Promise<void>, options: VisitOptions = {}): Promise<void> {
    const isOtherDevice = IS_FIREFOX && (options.colorScheme === 'dark' || options.hasTouch === true);
    const browser = isOtherDevice ? await launchFirefox(options) : this.browser;
    const context = await browser.newContext({ viewport: { width: 1360, height: 860 }, permissions: ['clipboard-read', 'clipboard-write'], ...options });
    const faults: string[] = [];
    context.setDefaultTimeout(PATIENCE);
    context.on('weberror', (error) => faults.push(error.error().stack ?? ''));
    context.on('console', (message) => { if (message.type() === 'error') faults.push(message.text()); });
    context.on('request', (request) => { if (!request.url().replace(/^blob:.*|.*\/favicon\.ico$/, this.url).startsWith(this.url)) faults.push(request.url()); });
    if (options.script) await context.addInitScript(options.script);
    const visit = new Visit(await context.newPage());
    try {
      await visit.page.goto(this.url + (options.fragment ?? ''));
      await body(visit);
      assert.deepEqual(faults, []);
    } catch (error) {
      await visit.screenshot(`failed-${Date.now()}`);
      throw error;
    } finally {
      await context.close();
      if (isOtherDevice) await browser.close();
    }
  }
}

/**
 * The system's own Firefox, over WebDriver BiDi. It resolves no name, so it can reach no host but this one.
 * BiDi neither emulates a dark system or a finger, nor reports a download, so preferences see to those.
 */
function launchFirefox({ colorScheme, hasTouch }: VisitOptions = {}): Promise<Browser> {
  const executablePath = execFileSync('sh', ['-c', 'command -v firefox-esr || command -v firefox'], { encoding: 'utf8' }).trim();
  const firefoxUserPrefs = {
    'network.dns.disabled': true,
    'layout.css.prefers-color-scheme.content-override': colorScheme === 'dark' ? 0 : 1,
    'ui.primaryPointerCapabilities': hasTouch ? COARSE_POINTER : FINE_POINTER_THAT_HOVERS,
    'browser.download.folderList': 2,
    'browser.download.dir': DOWNLOADS,
    'browser.download.alwaysOpenPanel': false,
  };
  return firefox.launch({ channel: 'moz-firefox', executablePath, firefoxUserPrefs, downloadsPath: DOWNLOADS });
}

async function savedFile(start: () => Promise<void>): Promise<{ name: string; text: string }> {
  fs.rmSync(DOWNLOADS, { recursive: true, force: true });
  fs.mkdirSync(DOWNLOADS);
  await start();
  // Until it is whole, a file has a companion that ends in `.part`.
  const name = await eventually('the download', () => {
    const [first, ...more] = fs.readdirSync(DOWNLOADS);
    return more.length === 0 && !first?.endsWith('.part') ? first : undefined;
  });
  return { name, text: fs.readFileSync(path.join(DOWNLOADS, name), 'utf8') };
}

/** The size of all that the page loads by itself, gzipped. The manual is in a folder of its own, and the grader waits for a teacher. */
export function firstLoadBytes(): number {
  const loaded = fs.readdirSync('dist').filter((name) => /\.(?:html|css|js|svg|wasm)$/.test(name) && !/^(?:classroom|embed)/.test(name));
  return loaded.reduce((sum, name) => sum + gzipSync(fs.readFileSync(`dist/${name}`)).length, 0);
}

export class Visit {
  readonly answer: Locator;
  readonly panel: Locator;
  readonly content: Locator;

  constructor(readonly page: Page) {
    this.answer = page.locator('.first-screen');
    this.panel = page.locator('.proof-panel');
    this.content = page.locator('.cm-content');
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  async ask(statement: string, logic = 'K'): Promise<void> {
    await this.page.getByLabel('Logic', { exact: true }).selectOption(logic);
    await this.page.locator('#statement').fill(statement);
    await this.page.keyboard.press('Enter');
  }

  /** Waits for the first screen to say this. */
  answered(text: string | RegExp): Promise<void> {
    return this.answer.locator('.outcome', { hasText: text }).waitFor();
  }

  /** Waits for the editor to say this. */
  verdict(text: string | RegExp): Promise<void> {
    return this.page.locator('.advice .outcome', { hasText: text }).waitFor();
  }

  told(text: string | RegExp): Promise<void> {
    return this.page.locator('.notices p', { hasText: text }).waitFor();
  }

  /** Picks from the dialog that a button opens. */
  async pick(opener: string, choice: string | RegExp): Promise<void> {
    await this.button(opener).click();
    await this.page.getByRole('dialog').getByRole('button', { name: choice }).click();
  }

  async openFile(name: string, text: string | Buffer): Promise<void> {
    const file = { name, mimeType: 'text/plain', buffer: Buffer.from(text) };
    // BiDi cannot close Firefox's file dialog, and no second one opens while that is up.
    if (IS_FIREFOX) return this.page.locator('.workbench input[type=file]').setInputFiles(file);
    const chooser = this.page.waitForEvent('filechooser');
    await this.button('Open a file').click();
    await (await chooser).setFiles(file);
  }

  /** Opens a file, and waits until the editor has it. */
  async edit(name: string, text: string): Promise<void> {
    await this.openFile(name, text);
    await eventually(name, async () => await this.page.getByLabel('Your documents').inputValue() === name);
  }

  /** The file that `start` hands over. */
  async download(start: () => Promise<void>): Promise<{ name: string; text: string }> {
    if (IS_FIREFOX) return savedFile(start);
    const coming = this.page.waitForEvent('download');
    await start();
    const file = await coming;
    return { name: file.suggestedFilename(), text: fs.readFileSync(await file.path(), 'utf8') };
  }

  /** The whole text, as Ctrl+S saves it. */
  async text(): Promise<string> {
    await this.content.focus();
    return (await this.download(() => this.page.keyboard.press('Control+s'))).text;
  }

  documents(): Promise<string[]> {
    return this.page.getByLabel('Your documents').locator('option').allTextContents();
  }

  clipboard(): Promise<string> {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** The middle of the first `wanted` on the line that has `line`. */
  async pointOf(line: string, wanted: string): Promise<{ x: number; y: number }> {
    const row = this.page.locator('.cm-line', { hasText: line }).first();
    await row.scrollIntoViewIfNeeded();
    return row.evaluate((element, text) => {
      let offset = element.textContent.indexOf(text) + Math.floor(text.length / 2);
      const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      let node = walker.nextNode() as Text;
      for (; offset >= node.length; node = walker.nextNode() as Text) offset -= node.length;
      const range = new Range();
      range.setStart(node, offset);
      range.setEnd(node, offset + 1);
      const box = range.getBoundingClientRect();
      return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    }, wanted);
  }

  /** Answers an exercise: chooses each of these lines in the picture, and makes its move. */
  async useLines(lines: (string | RegExp)[], within: Locator = this.panel, press = (target: Locator) => target.click()): Promise<void> {
    for (const line of lines) {
      const shown = async (): Promise<string> => (await within.locator('.node .label').allTextContents()).join();
      const before = await shown();
      const node = within.locator('.node', { has: this.page.locator('.label', { hasText: line }) }).last();
      // The line at the cursor is chosen already.
      if (await node.and(within.locator('.current')).count() === 0) await press(node);
      await press(within.locator('.moves button.move', { hasText: line }));
      // A box may ask for the world.
      if (await within.locator('.moves .back').isVisible()) await press(within.locator('.moves button').first());
      await eventually('the move', async () => await shown() !== before);
    }
  }

  /** Makes the first move on offer, with `choose`, until no branch is open. */
  async proveByMoves(choose: (move: Locator) => Promise<void>): Promise<void> {
    const moves = this.panel.locator('.moves');
    const shown = async (): Promise<string> => (await this.panel.locator('.node, .moves .back').allTextContents()).join();
    await moves.waitFor();
    for (let made = 0; await moves.isVisible(); made++) {
      assert.ok(made < 30, 'the moves lead nowhere');
      const before = await shown();
      await choose(moves.locator('button').first());
      await eventually('the move', async () => await shown() !== before);
    }
  }

  async screenshot(name: string): Promise<void> {
    const folder = process.env.MODALCERT_SCREENSHOTS;
    // In Firefox, Playwright would add a style sheet for this, which the page's policy forbids.
    if (folder && !IS_FIREFOX) await this.page.screenshot({ path: path.join(folder, `web-${name}.png`), fullPage: true, animations: 'disabled' });
  }
}

/** Too hard for any prover within the limit of time: `holes` + 1 pigeons do not fit. */
export function pigeons(holes: number): string {
  const numbers = (count: number): number[] => [...Array(count).keys()];
  const placed = numbers(holes + 1).map((bird) => `(${numbers(holes).map((hole) => `p${bird}_${hole}`).join('|')})`);
  const apart = numbers(holes).flatMap((hole) => numbers(holes + 1).flatMap((bird) =>
    numbers(bird).map((other) => `p${bird}_${hole}&p${other}_${hole}`)));
  return `${placed.join('&')} -> ${apart.join('|')}`;
}
