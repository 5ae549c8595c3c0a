import type { ResetCause } from '../../chip/resets';
import type { Clock, CycleTimer } from '../../core/clock';
import type { Findings } from '../../core/findings';
import { hex } from '../../core/format';
import type { PartHost } from '../../core/peripheral';
import type { RequestReset } from '../reset-controller';

export const WATCHDOG_KEY = 0x50d8_3aa1;
const STAGES = 4;

export type StageAction = 'off' | 'interrupt' | ResetCause;

export interface WatchdogPorts {
  /** For findings, such as "The TIMG0 watchdog". */
  readonly name: string;
  /** The clock and its divider, or undefined while the watchdog is off. */
  source(): { clock: Clock; divider: number } | undefined;
  /** In cycles of the divided clock. */
  length(stage: number): number;
  action(stage: number): StageAction;
  interrupt(): void;
  readonly reset: RequestReset;
}

export function reportLockedWatchdog(findings: Findings, name: string, key: number, keyRegister: string): void {
  findings.report({
    id: 'watchdog-locked',
    cause: `${name} is write-protected, so the write was ignored.`,
    fix: `Write ${hex(key)} to its ${keyRegister} register first.`,
  });
}

/** The four cycling stages that the two main watchdogs and the RTC watchdog share. */
export class Watchdog {
  private readonly clock: Clock;
  private readonly expiry: CycleTimer;
  private readonly state;

  constructor(
    private readonly host: PartHost,
    private readonly ports: WatchdogPorts,
  ) {
    this.clock = host.clock();
    this.expiry = host.cycleTimer(this.clock, () => this.expire());
    this.state = host.keep({ running: false, stage: 0, stageStart: 0 });
  }

  /** After any change to its settings. */
  configure(): void {
    const source = this.ports.source();
    const starts = source && !this.state.running;
    this.state.running = source !== undefined;
    this.clock.follow(source?.clock, source?.divider);
    if (starts) this.feed();
    else this.schedule();
  }

  feed(): void {
    this.clock.restartCycle();
    this.enterStage(0);
  }

  /** Whether a write may go through, given the key register. It reports one that may not. */
  isUnlocked(key: number): boolean {
    if (key === WATCHDOG_KEY) return true;
    reportLockedWatchdog(this.host.sim.findings, this.ports.name, WATCHDOG_KEY, 'WDTWPROTECT');
    return false;
  }

  private enterStage(stage: number): void {
    this.state.stage = stage;
    this.state.stageStart = this.clock.cycles;
    this.schedule();
  }

  private schedule(): void {
    const { running, stage, stageStart } = this.state;
    let acts = false;
    for (let other = 0; other < STAGES && !acts; other++) acts = this.ports.action(other) !== 'off';
    if (running && acts) this.expiry.atCycle(stageStart + Math.max(1, this.ports.length(stage)));
    else this.expiry.cancel();
  }

  private expire(): void {
    const { name, reset } = this.ports;
    const { stage } = this.state;
    const action = this.ports.action(stage);
    if (action === 'interrupt') {
      this.ports.interrupt();
    } else if (action !== 'off') {
      this.host.sim.findings.report({
        id: 'watchdog-reset',
        place: name,
        cause: `${name} was not fed, and its stage ${stage} reset the ${action.scope === 'cpu' ? 'CPU' : action.scope}.`,
        fix: 'Look at what the CPU was doing here; feed the watchdog more often, or give it a longer timeout.',
      });
      reset(action);
    }
    this.enterStage((stage + 1) % STAGES);
  }
}
