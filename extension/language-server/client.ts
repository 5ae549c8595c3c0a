import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { CONFIG_FILE_NAME } from '../../emulator/config/file-name';
import { CODE_LANGUAGES, WIZARD_COMMANDS, type InitializationOptions } from './protocol';

/** Not the old versions that a diff shows, whose problems nobody can fix. */
const SELECTOR = ['file', 'untitled'].flatMap((scheme) => [
  { scheme, pattern: `**/${CONFIG_FILE_NAME}` },
  ...CODE_LANGUAGES.map((language) => ({ scheme, language })),
]);

async function start(context: vscode.ExtensionContext): Promise<LanguageClient> {
  const { LanguageClient, TransportKind } = await import('vscode-languageclient/node');
  const client = new LanguageClient(
    'esp32s2',
    'ESP32-S2 Language Server',
    { module: context.asAbsolutePath('dist/language-server.cjs'), transport: TransportKind.ipc },
    {
      documentSelector: SELECTOR,
      initializationOptions: { isExtension: true } satisfies InitializationOptions,
      markdown: { isTrusted: { enabledCommands: Object.values(WIZARD_COMMANDS) } },
    },
  );
  // The client tells the user itself if the server fails to start.
  await client.start().catch(() => {});
  return client;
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
