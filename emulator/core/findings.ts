import type { Ticks } from './time';

/** Something that firmware did, and that silicon would punish silently or that the emulator does not model. */
export interface FindingReport {
  /** Stable, in kebab case. docs/findings.md lists them. */
  readonly id: string;
  /** One sentence. */
  readonly cause: string;
  /** One sentence: the likely fix. */
  readonly fix: string;
  /** What makes two reports of this id the same one. The PC by default. */
  readonly place?: string;
}

export interface Finding extends FindingReport {
  readonly pc: number;
  readonly time: Ticks;
}

/** Firmware that has run wild can misbehave at endless places. */
const MAX_FINDINGS = 1000;

/** Collects findings, once per place. They never affect the run, so they are not part of a snapshot. */
export class Findings {
  readonly all: Finding[] = [];
  /** The CPU supplies this. */
  currentPc: () => number = () => 0;
  /** Hears of a finding when it is made, and again whenever a replay comes past that moment. */
  onMoment?: (finding: Finding) => void;
  private readonly seen = new Map<string, Finding>();
  private readonly listeners: ((finding: Finding) => void)[] = [];

  constructor(private readonly now: () => Ticks) {}

  report(report: FindingReport): void {
    const pc = this.currentPc();
    const key = `${report.id} ${report.place ?? pc}`;
    const earlier = this.seen.get(key);
    if (earlier?.time === this.now()) this.onMoment?.(earlier);
    if (earlier || this.all.length >= MAX_FINDINGS) return;
    const finding = { ...report, pc, time: this.now() };
    this.seen.set(key, finding);
    this.onMoment?.(finding);
    this.all.push(finding);
    for (const listener of this.listeners) listener(finding);
  }

  /** For a feature that the emulator lacks: one message for the whole run. */
  reportNotModelled(feature: string, consequence: string): void {
    this.report({
      id: 'not-modelled',
      place: feature,
      cause: `${feature} is not modelled: ${consequence}.`,
      fix: 'Test this part of the firmware on a board.',
    });
  }

  onFinding(listener: (finding: Finding) => void): void {
    this.listeners.push(listener);
  }
}
