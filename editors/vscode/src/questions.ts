// A run of questions that keeps the keyboard from first to last.
// Each stays until the next replaces it. In a gap, the keyboard would go back to where it came from,
// and a walkthrough answers the release of Enter by taking it for good.
import * as vscode from 'vscode';

export class Questions implements vscode.Disposable {
  private shown: vscode.InputBox | vscode.QuickPick<vscode.QuickPickItem> | undefined;
  private readonly closed = new vscode.CancellationTokenSource();
  /** Cancelled by Escape. */
  readonly token = this.closed.token;

  constructor(private readonly title: string) {}

  text(value: string, prompt: string): Promise<string | undefined> {
    const box = Object.assign(vscode.window.createInputBox(), { value, prompt });
    return this.ask(box, () => box.value.trim() || undefined);
  }

  pick<Item extends vscode.QuickPickItem>(items: Item[], placeholder: string): Promise<Item | undefined> {
    const list = Object.assign(vscode.window.createQuickPick<Item>(), { items, placeholder, matchOnDescription: true });
    return this.ask(list, () => list.selectedItems[0]);
  }

  /** Shows that the answers are being worked on. */
  wait(doing: string): void {
    if (this.shown) Object.assign(this.shown, { busy: true, title: `${doing} (Escape stops)` });
  }

  dispose(): void {
    this.shown?.dispose();
    this.closed.dispose();
  }

  private ask<Answer>(input: NonNullable<Questions['shown']>, answer: () => Answer | undefined): Promise<Answer | undefined> {
    if (this.token.isCancellationRequested) {
      input.dispose();
      return Promise.resolve(undefined);
    }
    const previous = this.shown;
    this.shown = Object.assign(input, { title: this.title, ignoreFocusOut: true });
    return new Promise((resolve) => {
      input.onDidAccept(() => {
        const given = answer();
        if (given !== undefined) resolve(given);
      });
      input.onDidHide(() => {
        previous?.dispose();
        if (this.shown === input) this.closed.cancel();
        resolve(undefined);
      });
      input.show();
    });
  }
}
