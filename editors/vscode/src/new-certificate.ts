// The command "New certificate from formula": asks for a statement, a logic and a form, and opens the answer.
import * as path from 'node:path';
import * as vscode from 'vscode';
import { ErrorCodes, type LanguageClient, LSPErrorCodes, ResponseError } from 'vscode-languageclient/node';
import { CHECKERS, TABLEAU } from '../../shared/certificate';
import { LOGICS } from '../../shared/choices';
import type { Proved, Question } from '../../shared/protocol';
import { Questions } from './questions';
import type { Server } from './server';
import { notation } from './settings';
import { inert, messageOf } from './text';
import { tick } from './walkthrough';

const TITLE = 'New certificate from formula';
const EXAMPLE = 'box (p -> q) -> box p -> box q';

/** The documents of the walkthrough. */
const DOCUMENTS = ['axiom-k.tableau', 'exercise.tableau', 'model.tableau', 'mistake.tableau', 'certificate.mcert'];

type Form = vscode.QuickPickItem & Pick<Question, 'evidence' | 'proof'>;

const FORMS: Form[] = [
  { label: 'Tableau with its proof', description: 'as a textbook prints it', evidence: 'tableau', proof: true },
  { label: 'Tableau to prove myself', description: 'the statement alone', evidence: 'tableau', proof: false },
  { label: 'Checkers certificate with its proof', description: 'for λProlog', evidence: 'detailed', proof: true },
  { label: 'Checkers certificate to prove myself', description: 'the statement alone', evidence: 'detailed', proof: false },
];

const EACH_ITS_OWN = { label: 'Other…', description: 'such as S5(a), KD45(b)' };

export async function newCertificate(server: Server): Promise<void> {
  const questions = new Questions(TITLE);
  try {
    await askAndAnswer(server, questions);
  } finally {
    questions.dispose();
  }
}

async function askAndAnswer(server: Server, questions: Questions): Promise<void> {
  // The server starts while the user types.
  const connecting = server.connectOrRetry();
  let formula = await questions.text(EXAMPLE, 'Use box, dia, ~, &, |, -> and <->, or □ ◇ ¬ ∧ ∨ → ↔, or LaTeX. Premises go before |-.');
  let logic = formula && await askLogic(questions);
  let form = logic ? await questions.pick(FORMS, 'What to write') : undefined;
  const client = await connecting;
  while (client && formula && logic && form) {
    try {
      questions.wait(`Proving in ${inert(logic)}`);
      await answer(client, { formula, logic, evidence: form.evidence, notation: notation(), proof: form.proof }, questions.token);
      return;
    } catch (error) {
      if (!(error instanceof ResponseError)) throw error;
      if (error.code === LSPErrorCodes.RequestCancelled) return;
      if (error.code !== ErrorCodes.InvalidParams) throw error;
      // Ask again for what is at fault, so that nothing typed is lost.
      if (error.data === 'logic') logic = await questions.text(logic, messageOf(error));
      else if (error.data === 'evidence') form = await questions.pick(FORMS, messageOf(error));
      else formula = await questions.text(formula, messageOf(error));
    }
  }
}

/** Opens one of the walkthrough's documents, with the panel beside it and the cursor at its end. */
export async function openExample(extension: vscode.Uri, name: unknown): Promise<void> {
  const file = DOCUMENTS.find((one) => path.parse(one).name === name);
  if (!file) return;
  const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, 'dist', 'documents', file));
  const text = Buffer.from(bytes).toString().trimEnd();
  const { document } = await openUnsaved(path.parse(file).name, file.endsWith('.tableau') ? TABLEAU : CHECKERS, text);
  await showPanel(document.lineAt(document.lineCount - 1).range.end);
}

/** With a place, the command leaves the keyboard in the editor. */
async function showPanel(cursor = new vscode.Position(0, 0)): Promise<void> {
  const uri = vscode.window.activeTextEditor?.document.uri.toString();
  await vscode.commands.executeCommand('modalcert.showProof', uri, cursor);
}

async function askLogic(questions: Questions): Promise<string | undefined> {
  const logics = Object.entries(LOGICS).map(([label, description]) => ({ label, description }));
  const picked = await questions.pick([...logics, EACH_ITS_OWN], 'Logic');
  return picked === EACH_ITS_OWN ? questions.text('S5(a), KD45(b)', 'A logic for each modality. The others have K.') : picked?.label;
}

async function answer(client: LanguageClient, question: Question, token: vscode.CancellationToken): Promise<void> {
  const proved = await client.sendRequest<Proved>('modalcert/prove', question, token);
  if (proved.verdict === 'invalid' && !proved.certificate && question.evidence !== 'tableau') {
    // Only a tableau document can hold a countermodel.
    await answer(client, { ...question, evidence: 'tableau' }, token);
    return;
  }
  for (const warning of proved.warnings ?? []) void vscode.window.showWarningMessage(inert(warning));
  if (!proved.certificate) {
    void vscode.window.showWarningMessage(inert(proved.message ?? 'The prover gave no answer.'));
    return;
  }
  const isModel = proved.verdict === 'invalid';
  await openUnsaved(isModel ? 'countermodel' : 'proof', question.evidence === 'tableau' ? TABLEAU : CHECKERS, proved.certificate);
  await tick('hasProved');
  if (isModel || !question.proof) await showPanel();
}

/** VS Code would name a new document after its first line, so it gets a name in the workspace. */
async function openUnsaved(stem: string, language: string, text: string): Promise<vscode.TextEditor> {
  const [folder, viewColumn] = [vscode.workspace.workspaceFolders?.[0]?.uri, columnForDocument()];
  if (folder?.scheme !== 'file') {
    // After an empty first line the name stays "Untitled".
    return vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language, content: `\n${text}` }), viewColumn);
  }
  const file = await unusedName(folder, stem, language === TABLEAU ? 'tableau' : 'mcert');
  const document = await vscode.workspace.openTextDocument(file.with({ scheme: 'untitled' }));
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, new vscode.Position(0, 0), text);
  await vscode.workspace.applyEdit(edit);
  return vscode.window.showTextDocument(document, { viewColumn, selection: new vscode.Range(0, 0, 0, 0) });
}

/** The walkthrough must stay in view, since it says what to do in the document. Its tab has no input that an extension knows. */
function columnForDocument(): vscode.ViewColumn {
  const { activeTab } = vscode.window.tabGroups.activeTabGroup;
  return activeTab && activeTab.input === undefined ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
}

async function unusedName(folder: vscode.Uri, stem: string, extension: string): Promise<vscode.Uri> {
  for (let number = 1; ; number++) {
    const file = vscode.Uri.joinPath(folder, `${stem}${number === 1 ? '' : `-${number}`}.${extension}`);
    const isOpen = vscode.workspace.textDocuments.some(({ uri }) => uri.path === file.path);
    const exists = await vscode.workspace.fs.stat(file).then(() => true, () => false);
    if (!isOpen && !exists) return file;
  }
}
