import { resolve } from 'node:path';
import * as vscode from 'vscode';
import { eraseSavedChip, holdsSavedChip } from '../../debug-adapter/host/persistence/erase';
import { DEFAULT_STATE_FOLDER } from '../../debug-adapter/host/persistence/file-names';
import { DEBUG_TYPE } from '../../debug-adapter/protocol';
import { InputError } from '../../emulator/core/errors';

const FLASH = 'Erase Flash';
const EVERYTHING = 'Erase Flash and eFuses';

/** The default folder, and those that launch configurations name. */
function savedChips(): string[] {
  const paths = (vscode.workspace.workspaceFolders ?? []).flatMap(({ uri }) => {
    const configurations = vscode.workspace
      .getConfiguration('launch', uri)
      .get<vscode.DebugConfiguration[]>('configurations', []);
    const named = configurations.flatMap(({ type, persist }) =>
      type === DEBUG_TYPE && typeof persist === 'string' ? persist : [],
    );
    return [DEFAULT_STATE_FOLDER, ...named].map((path) => resolve(uri.fsPath, path.replace('${workspaceFolder}', '.')));
  });
  return [...new Set(paths)].filter(holdsSavedChip);
}

export async function eraseChip(): Promise<void> {
  const { window } = vscode;
  const chips = savedChips();
  if (chips.length === 0) {
    const detail = 'Set "persist": true in launch.json to keep flash and eFuses between runs.';
    return void window.showInformationMessage('This workspace has no saved chip.', { modal: true, detail });
  }
  const path = chips.length === 1 ? chips[0] : await window.showQuickPick(chips, { placeHolder: 'Which saved chip?' });
  if (path === undefined) return;
  const detail =
    'Erasing the flash loses NVS and files. Erasing the eFuses too gives a new chip. Neither can be undone.';
  const question = `Erase the chip saved in ${vscode.workspace.asRelativePath(path)}?`;
  const choice = await window.showWarningMessage(question, { modal: true, detail }, FLASH, EVERYTHING);
  if (choice === undefined) return;
  try {
    window.setStatusBarMessage(eraseSavedChip(path, choice === EVERYTHING), 10_000);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    void window.showErrorMessage(error.message, { modal: true });
  }
}
