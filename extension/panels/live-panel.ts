import { homedir } from 'node:os';
import * as vscode from 'vscode';
import { DEBUG_TYPE } from '../../debug-adapter/protocol';
import { CLOCKS, GPIO, INTERRUPTS, WAVEFORMS, type ViewRequests } from '../../debug-adapter/protocol-views';
import { liveProtocol, type FromLivePage, type ToLivePage } from '../../webviews/common/live-protocol';
import { folderOf, request } from '../adapter-link';
import { PanelHost } from './panel-host';

const SCHEMAS = { interrupts: INTERRUPTS, gpio: GPIO, clocks: CLOCKS, waveforms: WAVEFORMS };
type LivePage = keyof typeof SCHEMAS;
type Schemas = (typeof SCHEMAS)[LivePage];

/** Also while the chip is stopped, since the user can edit a register then. */
const REFRESH_MILLISECONDS = 200;

function activeSession(): vscode.DebugSession | undefined {
  const session = vscode.debug.activeDebugSession;
  return session?.type === DEBUG_TYPE ? session : undefined;
}

async function exportVcd(session: vscode.DebugSession, range: ViewRequests['esp32s2/vcd']['arguments']): Promise<void> {
  // First, because the buffer moves on while the dialog is open.
  const { text } = await request(session, 'esp32s2/vcd', range);
  const folder = vscode.Uri.file(folderOf(session) ?? homedir());
  const file = await vscode.window.showSaveDialog({
    title: 'Export the waveforms on screen',
    defaultUri: vscode.Uri.joinPath(folder, 'waveforms.vcd'),
    filters: { 'Value change dump': ['vcd'] },
  });
  if (file) await vscode.workspace.fs.writeFile(file, new TextEncoder().encode(text));
}

/** Keeps one page up to date with the chip of the active session. A hidden page costs nothing. */
export class LivePanel implements vscode.Disposable {
  readonly host: PanelHost<ToLivePage<Schemas>, FromLivePage<Schemas>>;
  private readonly listeners: vscode.Disposable;
  private query?: Extract<FromLivePage<Schemas>, { type: 'query' }>['query'];
  private posted = '';
  private timer?: NodeJS.Timeout;
  /** One request at a time. `again` is a wish for another, made meanwhile. */
  private asking: 'no' | 'yes' | 'again' = 'no';

  constructor(
    extensionUri: vscode.Uri,
    private readonly page: LivePage,
    title: string,
  ) {
    const refresh = (): void => void this.refresh();
    this.host = new PanelHost(extensionUri, {
      protocol: liveProtocol(page, SCHEMAS[page]),
      title,
      onReady: () => {
        this.posted = '';
        this.query = undefined;
      },
      onMessage: (message) => this.receive(message),
      onVisibilityChange: refresh,
    });
    this.listeners = vscode.Disposable.from(
      vscode.debug.onDidChangeActiveDebugSession(refresh),
      vscode.debug.onDidChangeActiveStackItem(refresh),
    );
  }

  /** Beside the source, which would otherwise cover it at each stop. */
  show(): void {
    const hasSource = vscode.window.visibleTextEditors.some(({ viewColumn }) => viewColumn === vscode.ViewColumn.One);
    this.host.show(hasSource ? vscode.ViewColumn.Two : vscode.ViewColumn.Active);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.query = undefined;
    this.listeners.dispose();
  }

  private async receive(message: FromLivePage<Schemas>): Promise<void> {
    const session = activeSession();
    if (message.type === 'query') this.query = message.query;
    else if (message.type === 'start') await vscode.commands.executeCommand('workbench.action.debug.start');
    else if (session && message.type === 'input') await request(session, 'esp32s2/boardInput', message.input);
    else if (session && message.type === 'export') await exportVcd(session, message.range);
    await this.refresh();
  }

  private async refresh(): Promise<void> {
    if (this.asking !== 'no') return void (this.asking = 'again');
    clearTimeout(this.timer);
    const { query } = this;
    if (!query || !this.host.isVisible) return;
    const session = activeSession();
    if (!session) return this.post({ type: 'idle' });
    this.asking = 'yes';
    const wasAskedAgain = (): boolean => this.asking === 'again';
    try {
      this.post({ type: 'look', ...(await request(session, `esp32s2/${this.page}`, query)) });
    } catch (error) {
      this.post({ type: 'idle', problem: error instanceof Error ? error.message : String(error) });
    }
    this.timer = setTimeout(() => void this.refresh(), wasAskedAgain() ? 0 : REFRESH_MILLISECONDS);
    this.asking = 'no';
  }

  private post(message: ToLivePage<Schemas>): void {
    const text = JSON.stringify(message);
    if (text !== this.posted) this.host.post(message);
    this.posted = text;
  }
}
