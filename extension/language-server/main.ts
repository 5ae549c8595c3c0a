/** The language server's process. It takes --node-ipc or --stdio. */
import { TextDocument } from 'vscode-languageserver-textdocument';
import * as lsp from 'vscode-languageserver/node';
import { CONFIG_FILE_NAME } from '../../emulator/config/file-name';
import { featuresOf, type ClientFeatures } from './client-features';
import { complete } from './config/completion';
import { ConfigDocument } from './config/config-document';
import { codeActions } from './config/fixes';
import { hoverInConfig } from './config/hover';
import { wizardLinks } from './config/links';
import { inPlainText } from './markdown';
import { CODE_LANGUAGES } from './protocol';
import { hoverInCode } from './registers/hover';

const { QuickFix } = lsp.CodeActionKind;

const connection = lsp.createConnection();
const documents = new lsp.TextDocuments(TextDocument);
let features: ClientFeatures | undefined;
let hasShutDown = false;

/** Under any scheme, so also an untitled one or one from version control. */
const isConfig = (uri: string): boolean => uri.split(/[?#]/)[0].split(/[/:]/).at(-1) === CONFIG_FILE_NAME;

function configOf(document: TextDocument): ConfigDocument | undefined {
  return features && isConfig(document.uri) ? new ConfigDocument(document, features) : undefined;
}

/** Makes the handler of a request about a document. */
function serve<Params extends { textDocument: lsp.TextDocumentIdentifier }, Result>(
  answer: (document: TextDocument, params: Params) => Result,
): (params: Params, token: lsp.CancellationToken) => Result | lsp.ResponseError<never> | undefined {
  return (params, token) => {
    if (hasShutDown) return new lsp.ResponseError(lsp.ErrorCodes.InvalidRequest, 'The server has shut down.');
    if (!features) return new lsp.ResponseError(lsp.ErrorCodes.ServerNotInitialized, 'Send "initialize" first.');
    if (token.isCancellationRequested) return new lsp.ResponseError(lsp.LSPErrorCodes.RequestCancelled, 'Cancelled.');
    const document = documents.get(params.textDocument.uri);
    return document && answer(document, params);
  };
}

function publishDiagnostics({ document }: { document: TextDocument }): void {
  const config = configOf(document);
  if (!config) return;
  const diagnostics = config.diagnostics().map((each) => config.toLsp(each));
  void connection.sendDiagnostics({ uri: document.uri, version: document.version, diagnostics });
}

function hoverAt(document: TextDocument, position: lsp.Position): lsp.Hover | undefined {
  const config = configOf(document);
  if (config) return hoverInConfig(config, document.offsetAt(position));
  return CODE_LANGUAGES.includes(document.languageId) ? hoverInCode(document, position) : undefined;
}

connection.onInitialize((params) => {
  features = featuresOf(params);
  return {
    serverInfo: { name: 'ESP32-S2 Studio' },
    capabilities: {
      textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
      completionProvider: { triggerCharacters: ['"'] },
      hoverProvider: true,
      codeActionProvider: features.codeActions && { codeActionKinds: [QuickFix] },
      documentLinkProvider: features.commands ? {} : undefined,
    },
  };
});
connection.onShutdown(() => void (hasShutDown = true));

documents.onDidChangeContent(publishDiagnostics);
// A key file may have been made since.
documents.onDidSave(publishDiagnostics);
documents.onDidClose(({ document: { uri } }) => isConfig(uri) && connection.sendDiagnostics({ uri, diagnostics: [] }));

connection.onCompletion(
  serve((document, { position }: lsp.CompletionParams) => {
    const config = configOf(document);
    return config && complete(config, document.offsetAt(position));
  }),
);

connection.onHover(
  serve((document, { position }: lsp.HoverParams) => {
    const hover = hoverAt(document, position);
    return !hover || features?.markdown ? hover : inPlainText(hover);
  }),
);

connection.onCodeAction(
  serve((document, { range, context: { only = [QuickFix] } }: lsp.CodeActionParams) => {
    const config = only.some((kind) => kind === QuickFix || kind === '') ? configOf(document) : undefined;
    return config && codeActions(config, range);
  }),
);

connection.onDocumentLinks(
  serve((document) => {
    const config = configOf(document);
    return config && wizardLinks(config);
  }),
);

documents.listen(connection);
connection.listen();
