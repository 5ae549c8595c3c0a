import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { root } from '../../../scripts/install.mjs';

/** Starts the built server for the enclosing suite. Returns a way to open a text, in which ‸ marks the cursor. */
export function useLanguageServer() {
  let server: ReturnType<typeof spawn>;
  let connection: ReturnType<typeof createProtocolConnection>;
  const waiting = new Map<string, (diagnostics: object[]) => void>();
  let opened = 0;

  before(async () => {
    server = spawn(process.execPath, [join(root, 'dist', 'language-server.cjs'), '--stdio']);
    connection = createProtocolConnection(
      new StreamMessageReader(server.stdout!),
      new StreamMessageWriter(server.stdin!),
    );
    connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
      waiting.get(uri)?.(diagnostics),
    );
    connection.listen();
    await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  });

  after(() => {
    connection.dispose();
    server.kill();
  });

  return async (marked: string, languageId = 'jsonc', folder = 'project') => {
    const uri = `file:///${folder}/${opened++}/${languageId === 'jsonc' ? 'esp32s2.json' : 'main'}`;
    const text = marked.replace('‸', '');
    const document = TextDocument.create(uri, languageId, 1, text);
    const position = document.positionAt(marked.indexOf('‸'));
    const nextDiagnostics = () => new Promise<object[]>((resolve) => waiting.set(uri, resolve));
    const diagnostics = nextDiagnostics();
    await connection.sendNotification('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } });
    return {
      uri,
      document,
      diagnostics,
      ask: (method: string) =>
        connection.sendRequest(`textDocument/${method}`, {
          textDocument: { uri },
          position,
          range: { start: position, end: position },
          context: { diagnostics: [] },
        }),
      /** Returns the diagnostics that follow. */
      notify(method: string, parameters = {}) {
        const next = nextDiagnostics();
        void connection.sendNotification(`textDocument/${method}`, {
          textDocument: { uri, version: 2 },
          ...parameters,
        });
        return next;
      },
    };
  };
}
