import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import * as vscode from 'vscode';

const EXAMPLE = 'blinky';

/** Copies the example, which comes built, into a folder of the user's choice. Returns the copy. */
export async function copyExample(extension: vscode.Uri): Promise<vscode.Uri | undefined> {
  const [parent] =
    (await vscode.window.showOpenDialog({
      title: `Where should the folder "${EXAMPLE}" go?`,
      openLabel: 'Create Here',
      defaultUri: vscode.Uri.file(homedir()),
      canSelectFiles: false,
      canSelectFolders: true,
    })) ?? [];
  if (!parent) return undefined;
  let folder = vscode.Uri.joinPath(parent, EXAMPLE);
  for (let count = 2; existsSync(folder.fsPath); count++) folder = vscode.Uri.joinPath(parent, `${EXAMPLE}-${count}`);
  try {
    await vscode.workspace.fs.copy(vscode.Uri.joinPath(extension, 'examples', EXAMPLE), folder);
    return folder;
  } catch (error) {
    const message = `${folder.fsPath} cannot be written (${(error as vscode.FileSystemError).code}). Choose a folder that you may write to.`;
    return void vscode.window.showErrorMessage(message, { modal: true });
  }
}
