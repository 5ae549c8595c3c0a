import * as vscode from 'vscode';
import { CONFIG_FILE_NAME } from '../../emulator/config/file-name';

const MAX_OFFERED = 50;

/** The file that a command is about. A link passes it as a text. Undefined if the user backs out. */
export async function chooseConfig(given?: unknown): Promise<vscode.Uri | undefined> {
  if (given instanceof vscode.Uri) return given;
  if (typeof given === 'string') return vscode.Uri.parse(given, true);
  const active = vscode.window.activeTextEditor?.document.uri;
  // An old version in a diff has the same name.
  if (active?.scheme === 'file' && active.path.endsWith(`/${CONFIG_FILE_NAME}`)) return active;
  const found = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: `Looking for ${CONFIG_FILE_NAME}` },
    () => vscode.workspace.findFiles(`**/${CONFIG_FILE_NAME}`, '**/{node_modules,build,.pio,target}/**', MAX_OFFERED),
  );
  if (found.length === 0) return vscode.commands.executeCommand<vscode.Uri | undefined>('esp32s2.createConfig');
  if (found.length === 1) return found[0];
  const items = found.map((uri) => ({ label: vscode.workspace.asRelativePath(uri), uri }));
  items.sort((a, b) => a.label.localeCompare(b.label));
  return (await vscode.window.showQuickPick(items, { placeHolder: `Which ${CONFIG_FILE_NAME}?` }))?.uri;
}
