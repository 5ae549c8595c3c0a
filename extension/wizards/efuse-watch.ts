import * as vscode from 'vscode';
import { onEvent, request } from '../adapter-link';
import type { ChipWatcher } from '../chip-watcher';

/** The registers of the EFUSE block in address order. They may hold keys, so they stay in the extension. */
export interface FuseRegisters {
  readonly now: readonly number[];
  readonly atLaunch: readonly number[];
}

/** Remembers each chip's fuses at power-on, so that a wizard opened later can tell what firmware has burned. */
export class FuseWatch implements vscode.Disposable {
  private readonly atLaunch = new Map<string, Promise<readonly number[] | undefined>>();
  private readonly subscriptions = vscode.Disposable.from(
    // The chip is already running. Until it has stopped and gone on, `previous` is from power-on.
    onEvent('esp32s2/poweredOn', (_, session) => this.atLaunch.set(session.id, this.peek(session, 'previous'))),
    vscode.debug.onDidTerminateDebugSession(({ id }) => this.atLaunch.delete(id)),
  );

  constructor(readonly chips: ChipWatcher) {}

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** Undefined unless the chip that is being debugged is that of this esp32s2.json. */
  async read(file: vscode.Uri): Promise<FuseRegisters | undefined> {
    const session = this.chips.sessionOf(file);
    const launch = session && this.atLaunch.get(session.id);
    if (!launch) return undefined;
    const [atLaunch, now] = await Promise.all([launch, this.peek(session, 'values')]);
    return atLaunch && now && { now, atLaunch };
  }

  private async peek(
    session: vscode.DebugSession,
    which: 'values' | 'previous',
  ): Promise<readonly number[] | undefined> {
    // The session may have just ended.
    const answer = await request(session, 'esp32s2/registers', { expanded: ['EFUSE'] }).catch(() => undefined);
    return answer?.blocks.EFUSE[which];
  }
}
