import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { CODE_LANGUAGES, WIZARD_COMMANDS } from './protocol';

const SELECTOR = [
  { scheme: 'file', pattern: '**/esp32s2.json' },
  ...CODE_LANGUAGES.map((language) => ({ scheme: 'file', language })),
];

async function start(context: vscode.ExtensionContext): Promise<LanguageClient> {
  const { LanguageClient, TransportKind } = await import('vscode-languageclient/node');
  const client = new LanguageClient(
    'esp32s2',
    'ESP32-S2 Language Server',
    { module: context.asAbsolutePath('dist/language-server.cjs'), transport: TransportKind.ipc },
    { documentSelector: SELECTOR, markdown: { isTrusted: { enabledCommands: Object.values(WIZARD_COMMANDS) } } },
  );
  await client.start();
  return client;
}

/** The server's process starts with the first document that it serves. */
export function registerLanguageClient(context: vscode.ExtensionContext): vscode.Disposable[] {
  let client: Promise<LanguageClient> | undefined;
  const consider = (document: vscode.TextDocument): void => {
    if (vscode.languages.match(SELECTOR, document) > 0) client ??= start(context);
  };
  vscode.workspace.textDocuments.forEach(consider);
  return [vscode.workspace.onDidOpenTextDocument(consider), { dispose: async () => (await client)?.dispose() }];
}
