import * as vscode from 'vscode';
import { ChipWatch } from './efuse-watch';
import type { Wizard } from './wizard';

const watch = new ChipWatch();

export const EFUSE_WIZARD: Wizard = {
  command: 'esp32s2.configureEfuses',
  page: 'efuse-wizard',
  title: 'eFuse Wizard',
  start: async (link) => new (await import('./efuse-handler')).EfuseHandler(link, watch),
};

export function registerEfuseCommands(_context: vscode.ExtensionContext): vscode.Disposable[] {
  const commands = (['importEfuses', 'exportEfuses'] as const).map((name) =>
    vscode.commands.registerCommand(`esp32s2.${name}`, async (file?: unknown) =>
      (await import('./efuse-exchange')).runExchange(name, file),
    ),
  );
  return [...commands, watch.listen()];
}
