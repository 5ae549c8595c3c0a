import * as vscode from 'vscode';
import type { TextRange } from '../../emulator/config/diagnostics';
import { applyEdits, textChange, type ConfigEdit } from '../../emulator/config/edit';
import type { DocumentState } from '../../webviews/wizard/protocol';
import { TextHistory } from './text-history';

const rangeIn = (document: vscode.TextDocument, { start, end }: TextRange): vscode.Range =>
  new vscode.Range(document.positionAt(start), document.positionAt(end));

/** An esp32s2.json as the editor holds it. The wizards change it only here, one operation at a time. */
export class ConfigDocument {
  private static readonly byUri = new Map<string, ConfigDocument>();
  private readonly history = new TextHistory();
  private queue: Promise<unknown> = Promise.resolve();

  private constructor(readonly uri: vscode.Uri) {}

  static of(uri: vscode.Uri): ConfigDocument {
    const document = this.byUri.get(uri.toString()) ?? new ConfigDocument(uri);
    this.byUri.set(uri.toString(), document);
    return document;
  }

  /** VS Code closes a document that no editor shows. The listener's next read opens it again, so it stays watched. */
  onChange(listener: () => void): vscode.Disposable {
    const notice = ({ uri }: vscode.TextDocument): void => {
      if (uri.toString() === this.uri.toString()) listener();
    };
    return vscode.Disposable.from(
      vscode.workspace.onDidChangeTextDocument(({ document }) => notice(document)),
      vscode.workspace.onDidSaveTextDocument(notice),
      vscode.workspace.onDidCloseTextDocument(notice),
    );
  }

  text(): Promise<string> {
    return this.inTurn((document) => document.getText());
  }

  state(): Promise<DocumentState> {
    const { uri, history } = this;
    const file = { type: 'document', uri: uri.toString(), name: vscode.workspace.asRelativePath(uri) } as const;
    return this.inTurn((document) => {
      const text = document.getText();
      const [canUndo, canRedo] = ([-1, 1] as const).map((step) => history.neighbour(text, step) !== undefined);
      return { ...file, text, isDirty: document.isDirty, canUndo, canRedo };
    }).catch(() => ({ ...file, isDirty: false, canUndo: false, canRedo: false }));
  }

  edit(edits: readonly ConfigEdit[]): Promise<void> {
    return this.inTurn(async (document) => {
      const present = document.getText();
      const next = applyEdits(present, edits);
      if (next === present) return;
      this.history.record(present, next);
      await this.changeTo(document, next);
    });
  }

  /** Undo or redo. */
  travel(step: -1 | 1): Promise<void> {
    return this.inTurn(async (document) => {
      const text = this.history.neighbour(document.getText(), step);
      if (text === undefined) return;
      this.history.move(step);
      await this.changeTo(document, text);
    });
  }

  async save(): Promise<void> {
    await this.inTurn((document) => document.isDirty && document.save());
  }

  /** In the editor that shows it already, or else beside the wizard. */
  async reveal(range: TextRange): Promise<void> {
    await this.inTurn((document) => {
      const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
      const viewColumn = shown?.viewColumn ?? vscode.ViewColumn.Beside;
      return vscode.window.showTextDocument(document, {
        viewColumn,
        selection: rangeIn(document, range),
        preview: false,
      });
    });
  }

  private async changeTo(document: vscode.TextDocument, text: string): Promise<void> {
    const change = textChange(document.getText(), text);
    const edit = new vscode.WorkspaceEdit();
    edit.replace(this.uri, rangeIn(document, change), change.text);
    if (!(await vscode.workspace.applyEdit(edit)))
      throw new Error(
        `VS Code did not change ${vscode.workspace.asRelativePath(this.uri)}. Check that it is writable, and try again.`,
      );
  }

  private inTurn<T>(operation: (document: vscode.TextDocument) => T | Thenable<T>): Promise<T> {
    const result = this.queue.then(async () => operation(await vscode.workspace.openTextDocument(this.uri)));
    this.queue = result.catch(() => undefined);
    return result;
  }
}
