import { randomBytes } from 'node:crypto';
import { dirname, relative, sep } from 'node:path';
import * as vscode from 'vscode';
import { checkKeyFiles, saveKeyFile } from '../../debug-adapter/host/key-files';
import { parseConfig } from '../../emulator/config/config';
import { settingEdit } from '../../emulator/config/efuse-changes';
import { KEY_BYTES } from '../../emulator/config/efuse-keys';
import { toEfuseHost, type ToEfuseHost, type ToEfusePage } from '../../webviews/efuse-wizard/protocol';
import { ConfigDocument } from './config-document';
import { runExchange } from './efuse-exchange';
import { readout } from './efuse-readout';
import type { FuseWatch } from './efuse-watch';
import type { WizardHandler, WizardLink } from './wizard';

/** What the eFuse page cannot do itself: files, and the running chip. */
export class EfuseHandler implements WizardHandler<ToEfuseHost> {
  readonly messages = toEfuseHost;
  private readonly folder: string;
  private readonly subscription: vscode.Disposable;
  private chipTold?: string;

  constructor(
    private readonly link: WizardLink,
    private readonly watch: FuseWatch,
  ) {
    this.folder = dirname(link.file.fsPath);
    this.subscription = watch.chips.onDidChange(() => link.isVisible && this.tellChip());
  }

  async onUpdate(): Promise<void> {
    // The page itself says when the file cannot be opened.
    const { draft } = parseConfig(await this.link.text().catch(() => ''));
    this.post({ type: 'key-files', problems: checkKeyFiles(draft?.efuses ?? {}, this.folder) });
    this.chipTold = undefined;
    await this.tellChip();
  }

  async onMessage(message: ToEfuseHost): Promise<unknown> {
    switch (message.type) {
      case 'choose-key':
        return this.chooseKey(message.slot);
      case 'generate-key':
        return this.nameKey(message.slot, saveKeyFile(this.folder, message.slot, randomBytes(KEY_BYTES)));
      case 'import':
      case 'export':
        return runExchange(`${message.type}Efuses`, this.link.file);
      case 'reset-chip':
        await ConfigDocument.of(this.link.file).save();
        return vscode.commands.executeCommand('workbench.action.debug.restart');
    }
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private post(message: ToEfusePage): void {
    this.link.post(message);
  }

  private async tellChip(): Promise<void> {
    const registers = await this.watch.read(this.link.file);
    const message = { type: 'chip', chip: registers && readout(registers) } as const;
    const text = JSON.stringify(message);
    if (text !== this.chipTold) this.post(message);
    this.chipTold = text;
  }

  private async chooseKey(slot: string): Promise<void> {
    const defaultUri = vscode.Uri.joinPath(this.link.file, '..');
    const chosen = await vscode.window.showOpenDialog({ title: `File for ${slot}`, defaultUri });
    if (chosen) await this.nameKey(slot, relative(this.folder, chosen[0].fsPath).replaceAll(sep, '/'));
  }

  private nameKey(slot: string, file: string): Promise<void> {
    return this.link.edit([settingEdit(slot, { file })]);
  }
}
