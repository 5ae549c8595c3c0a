import type { DebugProtocol } from '@vscode/debugprotocol';
import type { CustomEvents } from './protocol';

export interface Events extends CustomEvents {
  initialized: undefined;
  stopped: DebugProtocol.StoppedEvent['body'];
  continued: DebugProtocol.ContinuedEvent['body'];
  breakpoint: DebugProtocol.BreakpointEvent['body'];
  output: DebugProtocol.OutputEvent['body'];
  invalidated: DebugProtocol.InvalidatedEvent['body'];
  memory: DebugProtocol.MemoryEvent['body'];
  thread: DebugProtocol.ThreadEvent['body'];
  progressStart: DebugProtocol.ProgressStartEvent['body'];
  progressUpdate: DebugProtocol.ProgressUpdateEvent['body'];
  progressEnd: DebugProtocol.ProgressEndEvent['body'];
  exited: DebugProtocol.ExitedEvent['body'];
  terminated: undefined;
}

/** The other end of the connection. */
export interface Client {
  /** Events sent while a request is being served follow its response. Those that it does not take are dropped. */
  send<E extends keyof Events>(event: E, body: Events[E]): void;
  /** It has not yet read what it was sent. */
  readonly isBehind: boolean;
  close(): void;
}

/** The only thread while no scheduler runs. */
export const CPU_THREAD = { id: 1, name: 'CPU' } as const;
