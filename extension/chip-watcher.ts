import * as vscode from 'vscode';
import type { ChipStatus } from '../debug-adapter/protocol-registers';
import { folderOf, onEvent } from './adapter-link';
import { isChipOfProject } from './projects/chip-of-project';

export interface LiveChip {
  readonly session: vscode.DebugSession;
  readonly status: ChipStatus;
}

/** Follows the chip of the active debug session, or else the one that was started last. */
export class ChipWatcher implements vscode.Disposable {
  private readonly chips = new Map<string, LiveChip>();
  /** The esp32s2.json of each, if it has one. */
  private readonly configs = new Map<string, string | undefined>();
  private readonly changed = new vscode.EventEmitter<void>();
  /** At each stop and edit, several times a second while the chip runs, and when another chip or none is current. */
  readonly onDidChange = this.changed.event;

  private readonly subscriptions = vscode.Disposable.from(
    this.changed,
    onEvent('esp32s2/poweredOn', ({ config }, { id }) => this.configs.set(id, config)),
    onEvent('esp32s2/status', (status, session) => {
      this.chips.set(session.id, { session, status });
      if (this.current?.session.id === session.id) this.changed.fire();
    }),
    vscode.debug.onDidChangeActiveDebugSession(() => this.changed.fire()),
    vscode.debug.onDidTerminateDebugSession(({ id }) => {
      this.configs.delete(id);
      if (this.chips.delete(id)) this.changed.fire();
    }),
  );

  get current(): LiveChip | undefined {
    return this.chips.get(vscode.debug.activeDebugSession?.id ?? '') ?? [...this.chips.values()].at(-1);
  }

  /** The active session, if its chip is the one that this esp32s2.json describes. */
  sessionOf(file: vscode.Uri): vscode.DebugSession | undefined {
    const session = vscode.debug.activeDebugSession;
    if (!session || !this.configs.has(session.id)) return undefined;
    const chip = { config: this.configs.get(session.id), folder: folderOf(session) };
    return isChipOfProject(chip, file.fsPath) ? session : undefined;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
