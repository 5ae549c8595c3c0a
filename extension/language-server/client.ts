import { createRequire } from 'node:module';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { CONFIG_FILE_NAME } from '../../emulator/config/file-name';
import { CODE_LANGUAGES } from './protocol';

/** Not the old versions that a diff shows, whose problems nobody can fix. */
const SELECTOR = ['file', 'untitled'].flatMap((scheme) => [
  { scheme, pattern: `**/${CONFIG_FILE_NAME}` },
  ...CODE_LANGUAGES.map((language) => ({ scheme, language })),
]);

function start(context: vscode.ExtensionContext): Promise<LanguageClient> {
  const bundle = context.asAbsolutePath('dist/language-client.cjs');
  const { startClient } = createRequire(bundle)(bundle) as typeof import('./start-client');
  return startClient(context, SELECTOR);
}

/** The server's process starts with the first document that it serves. */
export function registerLanguageClient(context: vscode.ExtensionContext): vscode.Disposable[] {
  let client: Promise<LanguageClient> | undefined;
  const consider = (document: vscode.TextDocument): void => {
    if (vscode.languages.match(SELECTOR, document) > 0) client ??= start(context);
  };
  vscode.workspace.textDocuments.forEach(consider);
  return [
    vscode.workspace.onDidOpenTextDocument(consider),
    { dispose: () => client?.then((started) => started.dispose()).catch(() => {}) },
  ];
}
