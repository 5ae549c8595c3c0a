import { InputError } from '../emulator/core/errors';
import type { Input } from '../emulator/inputs';
import type { Breakpoint } from './breakpoints/requested';
import type { Client } from './client';
import type { Debuggee } from './debuggee';
import { errors } from './errors';
import { References } from './inspection/references';
import type { DescribedFrame, StopView } from './inspection/stop-view';
import type { Container } from './inspection/value';
import type { WatchedRegister } from './registers/access-monitor';

/** What request handlers work on: all that a session knows. */
export class Context {
  /** Undefined before a launch and after the end. */
  launched?: Debuggee;
  /** The client has set its breakpoints, so the chip may start. */
  isConfigured = false;
  /** What to add to our lines and columns, which count from 1, to get the client's. */
  readonly offsets = { line: 0, column: 0 };
  breakpoints: readonly Breakpoint[] = [];
  nextBreakpointId = 1;
  watchedRegisters: readonly WatchedRegister[] = [];
  /** The client can be told to read its variables again. */
  canInvalidate = false;
  readonly frames = new References<DescribedFrame>();
  readonly containers = new References<Container>();

  constructor(
    readonly client: Client,
    readonly workspace: string,
  ) {}

  get debuggee(): Debuggee {
    if (!this.launched) throw errors.notLaunched();
    return this.launched;
  }

  get view(): StopView {
    const { view } = this.debuggee;
    if (!view) throw errors.notStopped();
    return view;
  }

  /** Changes the chip, and has the client and the views look again. */
  edit(inputs: readonly Input[], outdated: 'variables' | 'stacks' = 'variables'): void {
    const { debuggee } = this;
    try {
      for (const input of inputs) debuggee.input(input);
    } catch (error) {
      throw error instanceof InputError ? errors.cannotWrite(error.message) : error;
    }
    for (const input of inputs) if (input.kind === 'register') debuggee.accesses.noteEdit(input);
    debuggee.announceEdit();
    if (this.canInvalidate && debuggee.view) this.client.send('invalidated', { areas: [outdated] });
  }

  /** For when the chip moves on. */
  forgetReferences(): void {
    this.frames.clear();
    this.containers.clear();
  }
}
