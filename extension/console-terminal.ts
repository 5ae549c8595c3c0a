import * as vscode from 'vscode';
import { request } from './adapter-link';
import { BacktraceLinks } from './backtrace-links';

/** How much text a terminal that is opened late, or again, starts with. */
const MAX_BACKLOG = 256 * 1024;
const RESET_TERMINAL = '\x1bc';

/** A chip's console. It stays after its session ends, so that the last words can be read, and serves the next. */
export class ConsoleTerminal implements vscode.Pseudoterminal {
  session?: vscode.DebugSession;
  private readonly written = new vscode.EventEmitter<string>();
  readonly onDidWrite = this.written.event;
  terminal?: vscode.Terminal;
  links = new BacktraceLinks();
  private isOpen = false;
  private backlog = '';

  attach(session: vscode.DebugSession): void {
    this.session = session;
    this.backlog = '';
    this.links = new BacktraceLinks();
    if (this.isOpen) this.written.fire(RESET_TERMINAL);
    this.show({ preserveFocus: true });
  }

  show({ preserveFocus }: { preserveFocus: boolean }): void {
    const iconPath = new vscode.ThemeIcon('chip');
    this.terminal ??= vscode.window.createTerminal({ name: 'ESP32-S2', pty: this, iconPath, isTransient: true });
    this.terminal.show(preserveFocus);
  }

  print(text: string): void {
    // Much firmware ends its lines with a line feed alone.
    const lines = text.replace(/\r?\n/g, '\r\n');
    this.backlog += lines;
    if (this.backlog.length > 2 * MAX_BACKLOG) this.backlog = this.backlog.slice(-MAX_BACKLOG);
    if (this.isOpen) this.written.fire(lines);
    // If the session ends first, the addresses stay plain text.
    if (this.session) this.links.learn(text, this.session).catch(() => {});
  }

  open(): void {
    this.isOpen = true;
    this.written.fire(this.backlog);
  }

  close(): void {
    this.isOpen = false;
    this.terminal = undefined;
  }

  handleInput(text: string): void {
    // Keys that cross the end of the session are lost, as on a board that has been unplugged.
    if (this.session) request(this.session, 'esp32s2/input', { text }).catch(() => {});
  }

  dispose(): void {
    this.terminal?.dispose();
    this.written.dispose();
  }
}
