import type * as vscode from 'vscode';

export function registerBuildCommands(_context: vscode.ExtensionContext): vscode.Disposable[] {
  return [];
}
