import type * as vscode from 'vscode';
import { registerBuildCommands } from './build/register';
import { registerConsoles } from './consoles';
import { registerDebugger } from './debugger';
import { registerLanguageClient } from './language-server/client';
import { registerPanels } from './panels/register';
import { registerProjectCommands } from './projects/register';
import { registerChipTrees } from './registers/register';
import { registerWizards } from './wizards/register';

const FEATURES = [
  registerDebugger,
  registerConsoles,
  registerChipTrees,
  registerPanels,
  registerWizards,
  registerLanguageClient,
  registerBuildCommands,
  registerProjectCommands,
];

export function activate(context: vscode.ExtensionContext): void {
  context.subscriptions.push(...FEATURES.flatMap((register) => register(context)));
}
