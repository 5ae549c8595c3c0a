import type { DebugProtocol } from '@vscode/debugprotocol';
import { CPU_THREAD, type Client } from './client';
import type { Threads } from './rtos/threads';

/** Keeps the client's list of threads true. Tasks may come and go very often, so it is told only at stops. */
export class ThreadRoster {
  private known: readonly number[] = [CPU_THREAD.id];

  constructor(
    private readonly threads: Threads,
    private readonly client: Client,
  ) {}

  /** For the client's own request. */
  list(): DebugProtocol.Thread[] {
    const threads = this.threads.list();
    this.known = threads.map(({ id }) => id);
    return threads;
  }

  announce(present: readonly DebugProtocol.Thread[] = this.threads.list()): void {
    const { known, client } = this;
    const ids = (this.known = present.map(({ id }) => id));
    for (const threadId of ids) if (!known.includes(threadId)) client.send('thread', { reason: 'started', threadId });
    for (const threadId of known) if (!ids.includes(threadId)) client.send('thread', { reason: 'exited', threadId });
  }
}
