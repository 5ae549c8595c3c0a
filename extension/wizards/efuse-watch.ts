import * as vscode from 'vscode';
import { onEvent, request } from '../adapter-link';

/** The registers of the EFUSE block in address order. They may hold keys, so they stay in the extension. */
export interface FuseRegisters {
  readonly now: readonly number[];
  readonly atLaunch: readonly number[];
}

/** Remembers each chip's fuses at power-on, so that a wizard opened later can tell what firmware has burned. */
export class ChipWatch {
  private readonly atLaunch = new Map<string, Promise<readonly number[] | undefined>>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onChange = this.changed.event;

  listen(): vscode.Disposable {
    return vscode.Disposable.from(
      onEvent('esp32s2/poweredOn', (_, session) => {
        // The chip is already running. Until it has stopped and gone on, `previous` is from power-on.
        this.atLaunch.set(session.id, this.peek(session, 'previous'));
        this.changed.fire();
      }),
      onEvent('esp32s2/status', () => this.changed.fire()),
      vscode.debug.onDidChangeActiveDebugSession(() => this.changed.fire()),
      vscode.debug.onDidTerminateDebugSession(({ id }) => this.atLaunch.delete(id) && this.changed.fire()),
    );
  }

  /** Undefined unless the active session is one of ours. */
  async read(): Promise<FuseRegisters | undefined> {
    const session = vscode.debug.activeDebugSession;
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
