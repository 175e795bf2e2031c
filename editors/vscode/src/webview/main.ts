// The proof panel as a page of VS Code's, which talks to the extension by messages.
import type { View } from '../../../shared/panel/messages';
import { Panel } from '../../../shared/panel/panel';

const host = acquireVsCodeApi();
const panel = new Panel(document.body, (action) => { host.postMessage(action); });

window.addEventListener('message', ({ data }: MessageEvent<View>) => { panel.show(data); });
window.addEventListener('focus', () => {
  if (document.activeElement === document.body) panel.focus();
});
host.postMessage({ kind: 'ready' });
