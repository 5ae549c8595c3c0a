/** The commands that carry an esp32s2.json into the project's build, and start one from it. */
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { aboutFile, isFolder } from '../../debug-adapter/host/files';
import { TextFile } from '../../debug-adapter/host/text-file';
import { stopsRun } from '../../emulator/config/checks';
import { parseConfig, type Config } from '../../emulator/config/config';
import { CONFIG_FILE_NAME } from '../../emulator/config/file-name';
import { formatDiagnostic } from '../../emulator/config/diagnostics';
import * as header from '../../emulator/config/header';
import * as sdkconfig from '../../emulator/config/sdkconfig/apply';
import { configFromSdkconfig } from '../../emulator/config/sdkconfig/import';
import { InputError } from '../../emulator/core/errors';
import { chooseConfig } from '../wizards/choose-config';
import { proposeChange, readOriginal, type Outcome } from './preview';
import { CHIP_DEFAULTS, DEFAULTS, findSdkconfigs, headerPath } from './project-files';

/** With its unsaved edits. If it has an error, this shows the place and throws InputError. */
async function readConfig(given: unknown): Promise<{ config: Config; folder: string } | undefined> {
  const uri = await chooseConfig(given);
  if (!uri) return undefined;
  const document = await vscode.workspace.openTextDocument(uri);
  const { value, diagnostics } = parseConfig(document.getText());
  if (value) return { config: value, folder: dirname(uri.fsPath) };
  const [error] = diagnostics.filter(stopsRun);
  const selection = new vscode.Range(document.positionAt(error.start), document.positionAt(error.end));
  await vscode.window.showTextDocument(document, { selection });
  throw new InputError(formatDiagnostic(CONFIG_FILE_NAME, document.getText(), error));
}

/** A notification would turn a file's name into a link if it looked like one. */
const plain = (text: string): string => text.replaceAll('](', '] (');

function report(name: string, outcome: Outcome): string {
  return { same: `${name} is up to date.`, written: `Wrote ${name}.`, skipped: `Skipped ${name}.` }[outcome];
}

async function chooseFolder(given: unknown): Promise<string | undefined> {
  if (given instanceof vscode.Uri) return isFolder(given.fsPath) ? given.fsPath : dirname(given.fsPath);
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) throw new InputError(`${CONFIG_FILE_NAME} belongs in a project. Open its folder first.`);
  return (folders.length === 1 ? folders[0] : await vscode.window.showWorkspaceFolderPick())?.uri.fsPath;
}

/** An esp32s2.json that is there already is only opened. */
export async function createConfig(given: unknown): Promise<vscode.Uri | undefined> {
  const folder = await chooseFolder(given);
  if (folder === undefined) return undefined;
  const uri = vscode.Uri.file(join(folder, CONFIG_FILE_NAME));
  if (!existsSync(uri.fsPath)) {
    const { defaults, current } = findSdkconfigs(folder);
    const built =
      current.length > 1
        ? await vscode.window.showQuickPick(current, { placeHolder: 'Start from which?' })
        : current[0];
    if (current.length > 1 && built === undefined) return undefined;
    const names = [...(defaults.includes(DEFAULTS) ? defaults : []), ...(built === undefined ? [] : [built])];
    const text = configFromSdkconfig(names.map((name) => new TextFile(join(folder, name)).text));
    await vscode.workspace.fs.writeFile(uri, new TextEncoder().encode(text));
  }
  await vscode.window.showTextDocument(uri, { preview: false });
  return uri;
}

export async function applyToSdkconfig(given: unknown, context: vscode.ExtensionContext): Promise<void> {
  const { config, folder = '' } = (await readConfig(given)) ?? {};
  if (!config) return;
  const { defaults, current } = findSdkconfigs(folder);
  // The chip's own defaults beat the general ones, which other chips may share.
  const names = current.length + defaults.length > 0 ? [...current, ...defaults.slice(-1)] : [DEFAULTS];
  const files = await Promise.all(names.map((name) => readOriginal(join(folder, name))));
  const changes = files.map((file) => ({
    file,
    ...aboutFile(file.name, () => sdkconfig.applyToSdkconfig(config, file.text, files[0].text)),
  }));

  const notes = new Set([...sdkconfig.beyondSdkconfig(config), ...changes.flatMap(({ notes }) => notes)]);
  if (defaults[0] === CHIP_DEFAULTS)
    notes.add(`The build reads ${CHIP_DEFAULTS} only if there is a ${DEFAULTS}. Add an empty one.`);
  // The button keeps the whole text in view.
  if (notes.size > 0) void vscode.window.showWarningMessage([...notes].join(' '), 'OK');

  const reports: string[] = [];
  let caution: string | undefined;
  for (const { file, text } of changes) {
    const isCurrent = current.includes(basename(file.uri.fsPath));
    const outcome = await proposeChange(context, file, text, isCurrent ? undefined : caution);
    if (outcome === 'skipped' && isCurrent) caution = `This has no effect while ${file.name} says otherwise.`;
    reports.push(
      outcome === 'same' && !file.document ? 'Nothing here goes into sdkconfig.' : report(file.name, outcome),
    );
  }
  void vscode.window.showInformationMessage(plain(reports.join(' ')));
}

export async function generateHeader(given: unknown, context: vscode.ExtensionContext): Promise<void> {
  const { config, folder = '' } = (await readConfig(given)) ?? {};
  if (!config) return;
  const text = header.generateHeader(config);
  const file = await readOriginal(headerPath(folder));
  const origin = header.headerOrigin(file.text);
  if (origin === 'user')
    throw new InputError(`${file.name} was not generated by ESP32-S2 Studio, and was left alone. Rename it first.`);
  const caution = origin === 'edited' ? 'It has been edited by hand, and those edits will be lost.' : undefined;
  const outcome = await proposeChange(context, file, text, caution);
  void vscode.window.showInformationMessage(plain(report(file.name, outcome)));
}
