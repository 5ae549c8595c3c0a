import type { Machine } from '../emulator/machine';
import type { Client } from './client';
import { ConsoleLookahead } from './console-lookahead';
import type { Program } from './debuginfo/program';
import type { Timeline } from './history/timeline';
import { describeFinding } from './host/describe-finding';

interface Parts {
  readonly machine: Machine;
  readonly program: Program;
  readonly timeline: Timeline;
}

/** Passes on what the chip prints, and what the emulator has to say about it. A replay prints nothing. */
export class Reporter {
  private printed: number[] = [];
  private readonly decoder = new TextDecoder();
  private readonly lookahead: ConsoleLookahead;
  private readonly timeline: Timeline;

  constructor(
    { machine, program, timeline }: Parts,
    private readonly client: Client,
    private readonly isExtension: boolean,
  ) {
    this.timeline = timeline;
    this.lookahead = new ConsoleLookahead(machine.console);
    machine.console.onOutput(
      (byte) => timeline.isReplaying || this.lookahead.wasShown(byte) || this.printed.push(byte),
    );
    machine.findings.onFinding((finding) => this.say(describeFinding(finding, program)));
  }

  say(line: string): void {
    this.flush();
    this.client.send('output', { category: 'console', output: `${line}\n` });
  }

  /** Holds back the start of a character until the rest has come. */
  flush(): void {
    if (this.printed.length === 0) return;
    const text = this.decoder.decode(Uint8Array.from(this.printed), { stream: true });
    this.printed = [];
    if (text === '') return;
    if (this.isExtension) this.client.send('esp32s2/console', { text });
    else this.client.send('output', { category: 'stdout', output: text });
  }

  /** For a stop, which freezes the UART too. */
  flushUnsent(): void {
    if (!this.timeline.isReplaying) this.printed.push(...this.lookahead.takeUnsent());
    this.flush();
  }

  fail(message: string): void {
    this.flush();
    this.client.send('output', { category: this.isExtension ? 'stderr' : 'important', output: `${message}\n` });
    if (this.isExtension) this.client.send('esp32s2/failure', { message });
  }
}
