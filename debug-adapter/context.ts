import { InputError } from '../emulator/core/errors';
import type { Input } from '../emulator/inputs';
import type { Breakpoint } from './breakpoints/requested';
import type { Client } from './client';
import type { Debuggee } from './debuggee';
import { Dialect } from './dialect';
import { errors } from './errors';
import { References } from './inspection/references';
import type { DescribedFrame, StopView } from './inspection/stop-view';
import type { Container } from './inspection/value';
import type { WatchedRegister } from './registers/access-monitor';

/** A client has few views of memory open, and reads in each of them at every stop. */
const MAX_MEMORY_VIEWS = 32;

/** What request handlers work on: all that a session knows. */
export class Context {
  /** Undefined before a launch and after the end. */
  launched?: Debuggee;
  /** The client has set its breakpoints, so the chip may start. */
  isConfigured = false;
  dialect = new Dialect();
  breakpoints: readonly Breakpoint[] = [];
  nextBreakpointId = 1;
  watchedRegisters: readonly WatchedRegister[] = [];
  readonly frames = new References<DescribedFrame>();
  readonly containers = new References<Container>();
  /** The references at which the client has read memory, latest last. */
  private memoryViews: readonly string[] = [];

  constructor(
    readonly client: Client,
    readonly workspace: string,
  ) {}

  get debuggee(): Debuggee {
    if (!this.launched) throw errors.notLaunched();
    if (this.launched.isClosed) throw errors.ended();
    return this.launched;
  }

  get view(): StopView {
    const { view } = this.debuggee;
    if (!view) throw this.debuggee.isMoving ? errors.notStopped() : errors.notStarted();
    return view;
  }

  /** Changes the chip, and has the client and the views look again. */
  edit(inputs: readonly Input[], outdated: 'variables' | 'stacks' = 'variables'): void {
    const { debuggee } = this;
    if (debuggee.isSearching) throw errors.notStopped();
    try {
      for (const input of inputs) debuggee.input(input);
    } catch (error) {
      throw error instanceof InputError ? errors.cannotWrite(error.message) : error;
    }
    for (const input of inputs) {
      if (input.kind === 'register') debuggee.accesses.noteEdit(input);
      if (input.kind === 'memory') this.announceWrite(input.address, input.bytes.length);
    }
    debuggee.announceEdit();
    if (debuggee.view) this.client.send('invalidated', { areas: [outdated] });
  }

  noteMemoryView(reference: string): void {
    this.memoryViews = [...this.memoryViews.filter((each) => each !== reference), reference].slice(-MAX_MEMORY_VIEWS);
  }

  powerOff(): void {
    this.launched?.close();
    this.launched = undefined;
    this.forgetReferences();
  }

  /** For when the chip moves on. */
  forgetReferences(): void {
    this.frames.clear();
    this.containers.clear();
  }

  /** A client cannot tell how two references are related, so each of its views is told in its own terms. */
  private announceWrite(address: number, count: number): void {
    for (const memoryReference of this.memoryViews)
      this.client.send('memory', { memoryReference, offset: address - Number(memoryReference), count });
  }
}
