import * as vscode from 'vscode';

/** The example that is being opened. It outlasts the window that made it. */
const NEW_EXAMPLE = 'newExample';

async function newExample({ extensionUri, globalState }: vscode.ExtensionContext): Promise<void> {
  const folder = await (await import('./new-example')).copyExample(extensionUri);
  if (!folder) return;
  await globalState.update(NEW_EXAMPLE, folder.toString());
  const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
  await vscode.commands.executeCommand('vscode.openFolder', folder, { forceNewWindow });
}

function showNewExample({ globalState }: vscode.ExtensionContext): void {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  if (!folder || globalState.get(NEW_EXAMPLE) !== folder.toString()) return;
  void globalState.update(NEW_EXAMPLE, undefined);
  void vscode.window.showTextDocument(vscode.Uri.joinPath(folder, 'main.c'), { preview: false });
}

export function registerProjectCommands(context: vscode.ExtensionContext): vscode.Disposable[] {
  showNewExample(context);
  const { registerCommand, executeCommand } = vscode.commands;
  return [
    registerCommand('esp32s2.newExample', () => newExample(context)),
    registerCommand('esp32s2.eraseChip', async () => (await import('./erase-chip')).eraseChip()),
    registerCommand('esp32s2.getStarted', () =>
      executeCommand('workbench.action.openWalkthrough', `${context.extension.id}#getStarted`),
    ),
  ];
}
