import type * as vscode from 'vscode';
import { registerBuildCommands } from './build/register';
import { ChipWatcher } from './chip-watcher';
import { registerConsoles } from './consoles';
import { registerDebugger } from './debugger';
import { registerFindings } from './findings';
import { registerLanguageClient } from './language-server/client';
import { registerPanels } from './panels/register';
import { registerProjectCommands } from './projects/register';
import { registerRegisterTree } from './registers/register';
import { createStatusBar } from './status-bar';
import { registerToolsTree } from './tools-tree';
import { registerWizards } from './wizards/register';

export function activate(context: vscode.ExtensionContext): void {
  const chips = new ChipWatcher();
  context.subscriptions.push(
    chips,
    registerToolsTree(),
    ...registerDebugger(context),
    ...registerConsoles(),
    ...registerFindings(),
    ...createStatusBar(chips),
    ...registerRegisterTree(context, chips),
    ...registerPanels(context),
    ...registerWizards(context, chips),
    ...registerLanguageClient(context),
    ...registerBuildCommands(context),
    ...registerProjectCommands(context),
  );
}
