// A bundle of its own, because the client's library would be half of the time that the extension takes to load.
import type * as vscode from 'vscode';
import { LanguageClient, TransportKind, type DocumentSelector } from 'vscode-languageclient/node';
import { WIZARD_COMMANDS, type InitializationOptions } from './protocol';

export async function startClient(
  context: vscode.ExtensionContext,
  documentSelector: DocumentSelector,
): Promise<LanguageClient> {
  const client = new LanguageClient(
    'esp32s2',
    'ESP32-S2 Language Server',
    { module: context.asAbsolutePath('dist/language-server.cjs'), transport: TransportKind.ipc },
    {
      documentSelector,
      initializationOptions: { isExtension: true } satisfies InitializationOptions,
      markdown: { isTrusted: { enabledCommands: Object.values(WIZARD_COMMANDS) } },
    },
  );
  // The client tells the user itself if the server fails to start.
  await client.start().catch(() => {});
  return client;
}
