import type * as vscode from 'vscode';
import { registerConsoles } from './consoles';
import { registerDebugger } from './debugger';

export function activate(context: vscode.ExtensionContext): void {
  context.subscriptions.push(...registerDebugger(context), ...registerConsoles());
}
