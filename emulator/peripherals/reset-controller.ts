import { RESET_SCOPES, type ResetCause, type ResetScope } from '../chip/resets';
import type { Timer } from '../core/scheduler';
import type { Simulation } from '../core/simulation';

export type RequestReset = (cause: ResetCause) => void;

const breadth = (scope: ResetScope): number => RESET_SCOPES.indexOf(scope);

/** Carries out resets. A request takes effect once the instruction or event that made it is over. */
export class ResetController {
  private readonly members: { scope: ResetScope; reset: (cause: ResetCause) => void }[] = [];
  private readonly listeners: ((cause: ResetCause) => void)[] = [];
  private readonly preparations: (() => void)[] = [];
  private readonly state;
  private readonly timer: Timer;

  constructor(sim: Simulation) {
    this.state = sim.keep({ pending: undefined as ResetCause | undefined });
    this.timer = sim.timer(() => this.state.pending && this.perform(this.state.pending));
  }

  /** `reset` runs for resets of this scope and wider ones, in the order of adding. */
  add(scope: ResetScope, reset: (cause: ResetCause) => void): void {
    this.members.push({ scope, reset });
  }

  /** Runs before every reset. */
  beforeReset(prepare: () => void): void {
    this.preparations.push(prepare);
  }

  /** Runs after every reset, once all members are done. */
  afterReset(listener: (cause: ResetCause) => void): void {
    this.listeners.push(listener);
  }

  readonly request: RequestReset = (cause) => {
    const { pending } = this.state;
    if (!pending || breadth(cause.scope) > breadth(pending.scope)) this.state.pending = cause;
    this.timer.after(0);
  };

  perform(cause: ResetCause): void {
    this.state.pending = undefined;
    for (const prepare of this.preparations) prepare();
    this.resetBlocks(cause);
    for (const listener of this.listeners) listener(cause);
  }

  /** Only the members' part of a reset, after which nothing starts. Blocks that lose their power get this. */
  resetBlocks(cause: ResetCause): void {
    for (const { scope, reset } of this.members) if (breadth(scope) <= breadth(cause.scope)) reset(cause);
  }
}
