import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { root } from '../../../scripts/install.mjs';

/** What our extension says of itself, as far as the server reads it. */
const EXTENSION = {
  initializationOptions: { isExtension: true },
  capabilities: {
    textDocument: {
      completion: { completionItem: { snippetSupport: true, labelDetailsSupport: true } },
      hover: { contentFormat: ['markdown', 'plaintext'] },
      codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
    },
  },
};

/** Starts the built server for the enclosing suite. Returns a way to open a text, in which ‸ marks the cursor. */
export function useLanguageServer(editor: object = EXTENSION) {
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
    const { capabilities } = await connection.sendRequest<{ capabilities: object }>('initialize', {
      processId: null,
      rootUri: null,
      ...editor,
    });
    Object.assign(open, { server, connection, capabilities });
  });

  after(() => {
    connection.dispose();
    server.kill();
  });

  const at = async (uri: string, marked: string, languageId = 'jsonc') => {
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
      ask: (method: string, parameters = {}) =>
        connection.sendRequest(`textDocument/${method}`, {
          textDocument: { uri },
          position,
          range: { start: position, end: position },
          context: { diagnostics: [] },
          ...parameters,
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
  const open = (marked: string, languageId = 'jsonc', folder = 'project') =>
    at(`file:///${folder}/${opened++}/${languageId === 'jsonc' ? 'esp32s2.json' : 'main'}`, marked, languageId);
  return Object.assign(open, {
    at,
    server: server!,
    connection: connection!,
    capabilities: {} as Record<string, unknown>,
  });
}
