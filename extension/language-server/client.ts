import type * as vscode from 'vscode';

export function registerLanguageClient(_context: vscode.ExtensionContext): vscode.Disposable[] {
  return [];
}
