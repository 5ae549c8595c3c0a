import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { PAGE_READY, type PageProtocol } from '../../webviews/common/page-protocol';

export interface PanelOptions<ToPage, ToHost> {
  readonly protocol: PageProtocol<ToPage, ToHost>;
  readonly title: string;
  /** The page listens, and knows nothing yet. This recurs if VS Code reloads it. */
  onReady(): void;
  /** Only for messages that fit the protocol. */
  onMessage(message: ToHost): unknown;
  /** It was shown, hidden or closed. */
  onVisibilityChange?(): void;
}

/** Only our own script, styles and font; nothing inline and no network. */
function pageHtml(webview: vscode.Webview, folder: vscode.Uri, page: string): string {
  const nonce = randomUUID();
  // The toolkit tries out :focus-visible in a style element, with the nonce that it finds in the page.
  const styleNonce = randomUUID();
  const url = (extension: string): vscode.Uri =>
    webview.asWebviewUri(vscode.Uri.joinPath(folder, `${page}.${extension}`));
  const { cspSource } = webview;
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${cspSource} 'nonce-${styleNonce}'; font-src ${cspSource}`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <meta property="csp-nonce" content="${styleNonce}" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <link rel="stylesheet" href="${url('css')}" />
  </head>
  <body>
    <script nonce="${nonce}" src="${url('js')}"></script>
  </body>
</html>`;
}

/** The editor panel of one page of dist/webviews. It can be closed and shown again, and keeps its state while hidden. */
export class PanelHost<ToPage, ToHost> implements vscode.Disposable {
  private readonly folder: vscode.Uri;
  private panel?: vscode.WebviewPanel;

  constructor(
    extensionUri: vscode.Uri,
    private readonly options: PanelOptions<ToPage, ToHost>,
  ) {
    this.folder = vscode.Uri.joinPath(extensionUri, 'dist', 'webviews');
  }

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  get isVisible(): boolean {
    return this.panel?.visible ?? false;
  }

  /** Opens the panel in `column`, or reveals it where it is. Its view type is `esp32s2.PAGE`. */
  show(column = vscode.ViewColumn.Active): void {
    if (this.panel) return this.panel.reveal();
    const { protocol, title } = this.options;
    this.adopt(
      vscode.window.createWebviewPanel(`esp32s2.${protocol.page}`, title, column, { retainContextWhenHidden: true }),
    );
  }

  /** Fills a panel that VS Code made, as it does when it restores a window. */
  adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    const { webview } = panel;
    webview.options = { enableScripts: true, localResourceRoots: [this.folder] };
    webview.onDidReceiveMessage((message: unknown) => this.receive(message));
    panel.onDidChangeViewState(() => this.options.onVisibilityChange?.());
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.options.onVisibilityChange?.();
    });
    webview.html = pageHtml(webview, this.folder, this.options.protocol.page);
  }

  post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }

  /** Closes the panel. */
  dispose(): void {
    this.panel?.dispose();
  }

  private async receive(message: unknown): Promise<void> {
    const { options } = this;
    if (message === PAGE_READY) return options.onReady();
    const parsed = options.protocol.toHost.safeParse(message);
    if (!parsed.success) return console.error(`Ignored a message from the ${options.protocol.page} page.`);
    try {
      await options.onMessage(parsed.data);
    } catch (error) {
      // A dialog, which unlike a notification makes no links of the user's text.
      void vscode.window.showErrorMessage(error instanceof Error ? error.message : String(error), { modal: true });
    }
  }
}
