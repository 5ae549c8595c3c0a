import type { Machine } from '../emulator/machine';
import type { Client } from './client';
import { ConsoleLookahead } from './console-lookahead';
import { describeFinding } from './host/describe-finding';
import type { Target } from './host/target';

/** Passes on what the chip prints, and what the emulator has to say about it. */
export class Reporter {
  private printed: number[] = [];
  private readonly decoder = new TextDecoder();
  private readonly lookahead: ConsoleLookahead;

  constructor(
    machine: Machine,
    target: Target,
    private readonly client: Client,
    private readonly isExtension: boolean,
  ) {
    this.lookahead = new ConsoleLookahead(machine.console);
    machine.console.onOutput((byte) => this.lookahead.wasShown(byte) || this.printed.push(byte));
    machine.findings.onFinding((finding) => {
      this.flush();
      const line = describeFinding(finding, [target.elf, target.options.rom?.elf]);
      client.send('output', { category: 'console', output: `${line}\n` });
    });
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
    this.printed.push(...this.lookahead.takeUnsent());
    this.flush();
  }

  fail(message: string): void {
    this.flush();
    this.client.send('output', { category: this.isExtension ? 'stderr' : 'important', output: `${message}\n` });
    if (this.isExtension) this.client.send('esp32s2/failure', { message });
  }
}
