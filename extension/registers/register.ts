import type * as vscode from 'vscode';

export function registerChipTrees(_context: vscode.ExtensionContext): vscode.Disposable[] {
  return [];
}
