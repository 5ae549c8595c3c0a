import type * as vscode from 'vscode';

export function registerWizards(_context: vscode.ExtensionContext): vscode.Disposable[] {
  return [];
}
