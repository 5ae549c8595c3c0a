/** Shows a change to a file as a diff, and makes it only if the user agrees. */
import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { textChange } from '../../emulator/config/edit';
import { InputError } from '../../emulator/core/errors';

const SCHEME = 'esp32s2-preview';

const previews = new Map<string, string>();
let provider: vscode.Disposable | undefined;
let serial = 0;

/** A file as it is now, with any unsaved edits. It may not exist yet. */
export interface Original {
  readonly uri: vscode.Uri;
  readonly name: string;
  readonly text: string;
  readonly document?: vscode.TextDocument;
}

export async function readOriginal(path: string): Promise<Original> {
  const uri = vscode.Uri.file(path);
  const name = vscode.workspace.asRelativePath(uri);
  if (!existsSync(path)) return { uri, name, text: '' };
  const document = await vscode.workspace.openTextDocument(uri).then(undefined, () => {
    throw new InputError(`${name} cannot be opened as text. Check its permissions, and that it is the right file.`);
  });
  const text = document.getText();
  // Saving would lose the bytes that could not be decoded.
  if (text.includes('\uFFFD')) throw new InputError(`${name} is in another encoding. Save it as UTF-8.`);
  return { uri, name, text, document };
}

function publish({ path }: vscode.Uri, text: string): vscode.Uri {
  const uri = vscode.Uri.from({ scheme: SCHEME, path, query: String(serial++) });
  previews.set(uri.query, text);
  return uri;
}

/** A long sdkconfig does not show all of its changes at once. */
function countChanges(before: string, after: string): string {
  const [old, fresh] = [before, after].map((text) => text.split(/\r?\n/).filter((line) => line !== ''));
  let added = 0;
  for (const line of fresh) {
    if (old.includes(line)) old.splice(old.indexOf(line), 1);
    else added++;
  }
  return `+${added} −${old.length} lines`;
}

async function confirm(original: Original, text: string, caution?: string): Promise<boolean> {
  const { uri, name, document } = original;
  const [left, right] = [publish(uri, original.text), publish(uri, text)];
  try {
    await vscode.commands.executeCommand('vscode.diff', left, right, `${name} (preview)`, { preview: false });
    const accept = {
      label: `$(check) ${document ? 'Apply' : 'Create'}`,
      description: countChanges(original.text, text),
      detail: caution && `$(warning) ${caution}`,
    };
    // It stays while the user scrolls through the diff, which a dialog would block and a notification would not outlast.
    const picked = await vscode.window.showQuickPick([accept, { label: '$(close) Skip' }], {
      placeHolder: `${document ? 'Change' : 'Create'} ${name} as shown?`,
      ignoreFocusOut: true,
    });
    return picked === accept;
  } finally {
    const tabs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs);
    await vscode.window.tabGroups.close(
      tabs.filter(
        ({ input }) => input instanceof vscode.TabInputTextDiff && input.modified.toString() === right.toString(),
      ),
    );
    for (const { query } of [left, right]) previews.delete(query);
  }
}

/** Through the document, so that undo works and its encoding stays. */
async function write({ uri, name, text: before }: Original, after: string): Promise<void> {
  // The editor may have closed the document since, as no tab shows it.
  const { text: present, document } = await readOriginal(uri.fsPath);
  if (present !== before)
    throw new InputError(`${name} changed during the preview, and was left alone. Run the command again.`);
  const edit = new vscode.WorkspaceEdit();
  if (document) {
    const { start, end, text } = textChange(before, after);
    edit.replace(uri, new vscode.Range(document.positionAt(start), document.positionAt(end)), text);
  } else {
    edit.createFile(uri, { contents: new TextEncoder().encode(after) });
  }
  const isWritten = (await vscode.workspace.applyEdit(edit)) && (!document || (await document.save()));
  if (!isWritten) throw new InputError(`${name} could not be written. Check its permissions.`);
}

export type Outcome = 'same' | 'written' | 'skipped';

export async function proposeChange(
  context: vscode.ExtensionContext,
  original: Original,
  wanted: string,
  caution?: string,
): Promise<Outcome> {
  const text = original.document?.eol === vscode.EndOfLine.CRLF ? wanted.replace(/\r?\n/g, '\r\n') : wanted;
  if (text === original.text) return 'same';
  if (!provider) {
    provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: ({ query }) => previews.get(query) ?? '',
    });
    context.subscriptions.push(provider);
  }
  if (!(await confirm(original, text, caution))) return 'skipped';
  await write(original, text);
  return 'written';
}
