// Hosts the extension's proof panel: follows the cursor, asks the server what to show, and does what the panel asks.
import type { Text } from '@codemirror/state';
import { reportsSpecification } from '../../shared/certificate';
import { element } from '../../shared/panel/dom';
import type { Action } from '../../shared/panel/messages';
import { Panel } from '../../shared/panel/panel';
import type { Move, OpenBranch, Place } from '../../shared/protocol';
import { firstGap, NOTHING, Views } from '../../shared/views';
import { run } from './dialogs';
import type { Editor } from './editor/editor';
import { severityOf } from './editor/marks';
import { exportPicture } from './export';

/** Long enough to skip the positions that a held key passes over. */
const SETTLE_MILLISECONDS = 40;

export class PanelHost {
  readonly root = element('section', { class: 'proof-panel', 'aria-label': 'Proof panel' });
  readonly panel = new Panel(this.root, (action) => { run(this.act(action)); });
  private readonly views = new Views();
  private showsInferred = false;
  private isUnfolded = false;
  /** A step chosen in the picture. Reconstructed steps have no position of their own. */
  private step: number | undefined;
  /** The text that the panel's moves and places belong to. */
  private shownText: Text | undefined;
  private timer: number | undefined;
  private refreshes = 0;

  constructor(private readonly editor: Editor) {
    editor.on(['opened'], () => { this.isUnfolded = false; });
    editor.on(['opened', 'edited', 'moved'], () => { this.step = undefined; });
    editor.on(['opened', 'moved', 'diagnosed', 'status'], () => { this.schedule(); });
    editor.on(['pace'], () => { this.showWait(); });
  }

  private place(): Place {
    const { file, cursor, session } = this.editor;
    const reading = file.isTableau ? 'tableau' : session.reading;
    return { textDocument: { uri: file.uri }, position: cursor, reading, step: this.step, inferred: this.showsInferred, unfolded: this.isUnfolded };
  }

  /** An earlier text's verdict must not stand beside this one for long. */
  private showWait(): void {
    const { session, view } = this.editor;
    if (session.isSlow && view.state.doc !== this.shownText) this.panel.show({ ...NOTHING, notice: 'Checking…' });
  }

  private schedule(): void {
    const refresh = ++this.refreshes;
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => { run(this.refresh(refresh)); }, SETTLE_MILLISECONDS);
  }

  private async refresh(number: number): Promise<void> {
    const { session, file, view } = this.editor;
    if (session.trouble) this.panel.show({ ...NOTHING, notice: session.trouble });
    // The verdict will bring another refresh.
    if (!session.status) return;
    const text = view.state.doc;
    const shown = await this.views.at(this.place(), {
      identity: file,
      isTableau: file.isTableau,
      isSpecification: reportsSpecification(session.status),
      ask: (method, place) => session.ask(method, place),
      errors: () => this.editor.diagnostics.filter((diagnostic) => severityOf(diagnostic) === 'error'),
    });
    if (number !== this.refreshes) return;
    this.shownText = text;
    this.panel.show(shown);
  }

  private async act(action: Action): Promise<void> {
    const { editor } = this;
    const isCurrent = editor.view.state.doc === this.shownText;
    if (action.kind === 'export') {
      await exportPicture(editor.file.name, (format) => editor.session.ask('modalcert/render', { ...this.place(), format }));
    }
    if (action.kind === 'read') editor.session.read(action.reading);
    if (action.kind === 'unfold') this.isUnfolded = action.isUnfolded;
    if (action.kind === 'infer') [this.showsInferred, this.step] = [action.showsInferred, undefined];
    if (action.kind === 'move' && isCurrent) await this.makeMove(action.branch, action.move);
    if (action.kind === 'select' && isCurrent) {
      editor.moveCursor(action.range.start);
      this.step = action.step ?? undefined;
    }
    // On a phone, the focus would bring up the keyboard, over the panel.
    if ('keepFocus' in action && !action.keepFocus && matchMedia('(pointer: fine)').matches) editor.view.focus();
    this.schedule();
  }

  /** Goes on to the next open branch. */
  private async makeMove({ range }: OpenBranch, move: Move): Promise<void> {
    const [{ editor }, gap] = [this, firstGap(move)];
    editor.apply(move.edits);
    editor.moveCursor(gap ?? range.start);
    if (gap) {
      editor.view.focus();
      editor.root.scrollIntoView({ block: 'nearest' });
      return;
    }
    const text = editor.view.state.doc;
    const next = await editor.session.ask<OpenBranch>('modalcert/moves', this.place());
    if (next && editor.view.state.doc === text) editor.moveCursor(next.range.end);
  }
}
