// Measures the built page: its size, its first answer, and a keystroke.
import { firstLoadBytes, Site, type Visit } from './site';

const LOADS = 11;
const KEYS = 100;

function report(what: string, value: number, target: number, unit: string): void {
  console.log(`| ${what} | ${value.toFixed(0)} ${unit} | ${target} ${unit} |${value > target ? ' MISSED' : ''}`);
}

function percentile(samples: number[], share: number): number {
  return samples.sort((a, b) => a - b)[Math.floor((samples.length - 1) * share)] ?? NaN;
}

/** Modus ponens over and over, in `lines` lines. */
function chain(lines: number): string {
  const steps = [...Array((lines - 4) / 2).keys()];
  const implications = steps.map((step) => `p${step} → p${step + 1}`);
  const facts = ['p0', ...implications, `¬p${steps.length}`, ...steps.map((step) => `p${step + 1}`)];
  return `theorem chain: p0, ${implications.join(', ')} ⊢ p${steps.length}\n${facts.map((fact) => `  1: ${fact}\n`).join('')}  ×`;
}

/** From the start of the navigation to the picture. It runs in the page, before the page's own script. */
function timeFirstAnswer(): void {
  Object.assign(window, {
    firstAnswer: new Promise((resolve) => {
      new MutationObserver(() => {
        if (document.querySelector('.first-screen svg')) resolve(performance.now());
      }).observe(document, { childList: true, subtree: true });
    }),
  });
}

/** From the key going down to the new verdict, with the marks in the text. */
async function timeKey({ page }: Visit, key: string, verdict: string): Promise<number> {
  const clock = await page.locator('.advice .outcome').evaluateHandle((outcome, wanted) => ({
    time: new Promise<number>((resolve) => {
      let start = 0;
      addEventListener('keydown', ({ timeStamp }) => { start = timeStamp; }, { capture: true, once: true });
      const observer = new MutationObserver(() => {
        if (!outcome.textContent.startsWith(wanted)) return;
        observer.disconnect();
        resolve(performance.now() - start);
      });
      observer.observe(outcome, { childList: true });
    }),
  }), verdict);
  await page.keyboard.press(key);
  const time = await clock.evaluate((started) => started.time);
  await page.waitForTimeout(150);
  return time;
}

report('the first load, gzipped', firstLoadBytes() / 1000, 2000, 'kB');

const site = await Site.launch();
const loads: number[] = [];
while (loads.length < LOADS) {
  await site.visit(async ({ page }) => {
    loads.push(await page.evaluate<number>('firstAnswer'));
  }, { fragment: `#prove=${encodeURIComponent('□(p → q) → (□p → □q)')}`, script: timeFirstAnswer });
}
report('from following a link to its drawn proof', percentile(loads, 0.5), 1000, 'ms');

await site.visit(async (visit) => {
  await visit.edit('chain.tableau', chain(200));
  await visit.verdict('certified');
  for (const key of ['Control+End', 'ArrowUp', 'End']) await visit.page.keyboard.press(key);
  const times: number[] = [];
  while (times.length < KEYS) times.push(await timeKey(visit, 'q', 'rejected'), await timeKey(visit, 'Backspace', 'certified'));
  report('a keystroke in a proof of 200 lines, median', percentile(times, 0.5), 30, 'ms');
  report('the same, 95th percentile', percentile(times, 0.95), 30, 'ms');
});
await site.close();
