// To and from espefuse, through files and text. Nothing here runs it.
import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { parseFile } from '../../debug-adapter/host/files';
import { readKeyFiles, saveKeyFile } from '../../debug-adapter/host/key-files';
import { parseConfig } from '../../emulator/config/config';
import { formatDiagnostic } from '../../emulator/config/diagnostics';
import { readEditable } from '../../emulator/config/edit';
import { espefuseCommands } from '../../emulator/config/efuse-commands';
import { exportImage, importImage } from '../../emulator/config/efuse-images';
import { efuseValues, type EfuseSettings } from '../../emulator/config/efuse-values';
import { efusesSchema } from '../../emulator/config/efuses';
import { validate } from '../../emulator/config/validate';
import { InputError } from '../../emulator/core/errors';
import { chooseConfig } from './choose-config';
import { ConfigDocument } from './config-document';

const EXPORTS = [
  { label: 'espefuse commands', detail: 'Text to read, and to run yourself on a real chip', layout: undefined },
  { label: 'Dump, 336 bytes', detail: 'As from "espefuse dump --format joint". It holds your keys', layout: 'joint' },
  { label: 'Virtual chip, 512 bytes', detail: 'For "espefuse --virt". It holds your keys', layout: 'virtual' },
] as const;

/** The `efuses` of the file as they are written. Throws if it must not be edited. */
async function writtenEfuses(document: ConfigDocument): Promise<unknown> {
  const text = await document.text();
  const { data, refusal = parseConfig(text).diagnostics.find(({ code }) => code === 'repeated-key') } =
    readEditable(text);
  if (refusal) throw new InputError(formatDiagnostic(vscode.workspace.asRelativePath(document.uri), text, refusal));
  return data?.efuses ?? {};
}

async function importEfuses(document: ConfigDocument): Promise<void> {
  const present = Object.keys(Object(await writtenEfuses(document)));
  const title = 'Import a file from espefuse';
  const chosen = await vscode.window.showOpenDialog({ title, defaultUri: vscode.Uri.joinPath(document.uri, '..') });
  if (!chosen) return;
  const { settings, keys, notes } = parseFile(chosen[0].fsPath, importImage);
  const slots = Object.keys(keys);
  const detail = [
    `Fields to set: ${Object.keys(settings).length}.`,
    ...(present.length > 0 ? [`They replace all that the file has under "efuses" now.`] : []),
    ...(slots.length > 0 ? [`New key files beside it for ${slots.join(', ')}. Keep them out of version control.`] : []),
    ...notes,
  ].join('\n');
  if (!(await vscode.window.showInformationMessage('Import these eFuses?', { modal: true, detail }, 'Import'))) return;
  const files = slots.map((slot) => [slot, { file: saveKeyFile(dirname(document.uri.fsPath), slot, keys[slot]) }]);
  await document.edit([{ path: ['efuses'], value: { ...settings, ...Object.fromEntries(files) } }]);
  await vscode.commands.executeCommand('esp32s2.configureEfuses', document.uri, 'review');
}

async function exportEfuses(document: ConfigDocument): Promise<void> {
  const { value, problems } = validate<EfuseSettings>(efusesSchema, await writtenEfuses(document));
  if (!value) throw new InputError(problems[0].message);
  const choice = await vscode.window.showQuickPick(EXPORTS, { placeHolder: 'Export the eFuses as…' });
  if (!choice) return;
  const settings = readKeyFiles(value, dirname(document.uri.fsPath));
  if (!choice.layout) {
    const text = await vscode.workspace.openTextDocument({
      language: 'shellscript',
      content: espefuseCommands(settings),
    });
    return void (await vscode.window.showTextDocument(text));
  }
  const defaultUri = vscode.Uri.joinPath(document.uri, '..', `efuses-${choice.layout}.bin`);
  // The dialog asks before it replaces a file.
  const target = await vscode.window.showSaveDialog({ title: 'Export eFuses', defaultUri });
  if (target) writeFileSync(target.fsPath, exportImage(efuseValues(settings), choice.layout), { mode: 0o600 });
}

export async function runExchange(command: 'importEfuses' | 'exportEfuses', given?: unknown): Promise<void> {
  const file = await chooseConfig(given);
  try {
    if (file) await { importEfuses, exportEfuses }[command](ConfigDocument.of(file));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A dialog, which unlike a notification makes no links of the user's text.
    void vscode.window.showErrorMessage(error.message, { modal: true });
  }
}
