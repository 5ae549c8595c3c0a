/** The language server's process. It takes --node-ipc or --stdio. */
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CodeActionKind, createConnection, TextDocuments, TextDocumentSyncKind } from 'vscode-languageserver/node';
import { CONFIG_FILE_NAME } from '../../emulator/config/file-name';
import { complete } from './config/completion';
import { ConfigDocument } from './config/config-document';
import { codeActions } from './config/fixes';
import { hoverInConfig } from './config/hover';
import { wizardLinks } from './config/links';
import { CODE_LANGUAGES } from './protocol';
import { hoverInCode } from './registers/hover';

const connection = createConnection();
const documents = new TextDocuments(TextDocument);

/** Undefined unless it is an open esp32s2.json. */
function configAt(uri: string): ConfigDocument | undefined {
  const document = documents.get(uri);
  return document && uri.endsWith(`/${CONFIG_FILE_NAME}`) ? new ConfigDocument(document) : undefined;
}

function publishDiagnostics({ document: { uri, version } }: { document: TextDocument }): void {
  const config = configAt(uri);
  if (!config) return;
  const diagnostics = config.diagnostics().map((each) => config.toLsp(each));
  void connection.sendDiagnostics({ uri, version, diagnostics });
}

connection.onInitialize(() => ({
  capabilities: {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    completionProvider: { triggerCharacters: ['"'] },
    hoverProvider: true,
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
    documentLinkProvider: {},
  },
}));

documents.onDidChangeContent(publishDiagnostics);
// A key file may have been made since.
documents.onDidSave(publishDiagnostics);
documents.onDidClose(({ document: { uri } }) => connection.sendDiagnostics({ uri, diagnostics: [] }));

connection.onCompletion(({ textDocument: { uri }, position }) => {
  const config = configAt(uri);
  return config && complete(config, config.document.offsetAt(position));
});

connection.onHover(({ textDocument: { uri }, position }) => {
  const [config, document] = [configAt(uri), documents.get(uri)];
  if (config) return hoverInConfig(config, config.document.offsetAt(position));
  return document && CODE_LANGUAGES.includes(document.languageId) ? hoverInCode(document, position) : undefined;
});

connection.onCodeAction(({ textDocument: { uri }, range }) => {
  const config = configAt(uri);
  return config && codeActions(config, range);
});

connection.onDocumentLinks(({ textDocument: { uri } }) => {
  const config = configAt(uri);
  return config && wizardLinks(config);
});

documents.listen(connection);
connection.listen();
