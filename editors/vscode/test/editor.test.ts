// The packaged extension in real VS Code. All tours share one window, since a start takes long.
// To run some, give a pattern for their names: node out/editor.test.mjs tableau
import { test } from 'node:test';
import { read } from '../../shared/test/browser';
import { checkersTour } from './checkers-steps';
import { commandsTour, walkthroughTour } from './command-steps';
import { derivationTour } from './derivation-steps';
import { exerciseTour } from './exercise-steps';
import { clicksTour, freshnessTour } from './panel-steps';
import { specificationTour } from './specification-steps';
import { tableauTour } from './tableau-steps';
import { typingTour } from './typing-steps';
import { wasmTour } from './wasm-steps';
import { type Tour, Workbench } from './workbench';

const TOURS: Record<string, Tour> = {
  // First, as a new user meets it: before the server has started.
  walkthrough: walkthroughTour,
  typing: typingTour,
  checkers: checkersTour,
  specification: specificationTour,
  freshness: freshnessTour,
  clicks: clicksTour,
  tableau: tableauTour,
  derivations: derivationTour,
  exercises: exerciseTour,
  commands: commandsTour,
  // Last, since it removes the native server.
  wasm: wasmTour,
};

const code = await Workbench.launch({
  'axiom-k.mod': read('editors/tests/axiom-k.mod'),
  'go.mod': read('editors/tests/go.mod'),
  'essential.mcert': read('examples/two-worlds-essential.mcert'),
  's4.mcert': read('examples/s4.mcert'),
  'false.mcert': read('tests/pictures/false.mcert'),
  'hostile.mcert': read('tests/pictures/hostile.mcert'),
  // The folder is not trusted, so this must have no effect.
  '.vscode/settings.json': JSON.stringify({ 'modalcert.server.path': '/not/trusted' }),
});

async function run(title: string, tour: Tour): Promise<void> {
  // Each step builds on the last, so a failure ends its tour.
  let failed = false;
  await tour(code, async (name, body) => {
    await test(`${title}: ${name}`, { skip: failed }, async () => {
      failed = true;
      await body().finally(() => code.screenshot(name));
      failed = false;
    });
  });
  await code.clear();
}

try {
  const wanted = new RegExp(process.argv[2] ?? '');
  for (const [title, tour] of Object.entries(TOURS)) {
    if (wanted.test(title)) await run(title, tour);
  }
} finally {
  await code.close();
}
