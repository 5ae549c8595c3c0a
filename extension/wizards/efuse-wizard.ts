import type * as vscode from 'vscode';
import type { Wizard } from './wizard';

export const EFUSE_WIZARD: Wizard = { command: 'esp32s2.configureEfuses', page: 'efuse-wizard', title: 'eFuse Wizard' };

export function registerEfuseCommands(_context: vscode.ExtensionContext): vscode.Disposable[] {
  return [];
}
