import * as vscode from 'vscode';
import type { ChipStatus } from '../debug-adapter/protocol-registers';
import { onEvent } from './adapter-link';

export interface LiveChip {
  readonly session: vscode.DebugSession;
  readonly status: ChipStatus;
}

/** Follows the chip of the active debug session, or else the one that was started last. */
export class ChipWatcher implements vscode.Disposable {
  private readonly chips = new Map<string, LiveChip>();
  private readonly changed = new vscode.EventEmitter<void>();
  /** At each stop and edit, several times a second while the chip runs, and when another chip or none is current. */
  readonly onDidChange = this.changed.event;

  private readonly subscriptions = vscode.Disposable.from(
    this.changed,
    onEvent('esp32s2/status', (status, session) => {
      this.chips.set(session.id, { session, status });
      if (this.current?.session.id === session.id) this.changed.fire();
    }),
    vscode.debug.onDidChangeActiveDebugSession(() => this.changed.fire()),
    vscode.debug.onDidTerminateDebugSession(({ id }) => this.chips.delete(id) && this.changed.fire()),
  );

  get current(): LiveChip | undefined {
    return this.chips.get(vscode.debug.activeDebugSession?.id ?? '') ?? [...this.chips.values()].at(-1);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
