import type { Target } from '../debug-adapter/host/target';
import { AddressScanner } from '../debug-adapter/protocol-stacks';
import type { Machine } from '../emulator/machine';
import type { Backtraces } from './backtraces';

const LINE_FEED = 0x0a;
const MAX_PIECE = 256;

type Remark = (backtraces: Backtraces) => void;

/** Watches for findings and printed backtraces. What reads debug information is loaded only when one comes. */
export class Commentary {
  private readonly scanner = new AddressScanner();
  private piece: number[] = [];
  private backtraces?: Backtraces;
  private loading?: Promise<void>;
  private readonly waiting: Remark[] = [];

  /** `flush` writes out what the chip has printed, so that a remark follows it. */
  constructor(
    private readonly machine: Machine,
    private readonly target: Target,
    private readonly flush: () => void,
  ) {
    machine.findings.onFinding((finding) => this.make((backtraces) => backtraces.report(finding)));
    machine.console.onOutput((byte) => (this.piece.push(byte) >= MAX_PIECE || byte === LINE_FEED) && this.scan());
  }

  /** The chip must not run while this is true, or the code that a finding is about may be gone. */
  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  /** Call it when the run is over. */
  async finish(): Promise<void> {
    this.piece.push(LINE_FEED);
    this.scan();
    await this.loading;
  }

  private scan(): void {
    const addresses = this.scanner.feed(String.fromCharCode(...this.piece));
    this.piece = [];
    if (addresses.length > 0) this.make((backtraces) => backtraces.explain(addresses));
  }

  private make(remark: Remark): void {
    this.flush();
    if (this.backtraces) return remark(this.backtraces);
    this.waiting.push(remark);
    this.machine.cpu.requestStop();
    this.loading ??= import('./backtraces').then(({ Backtraces }) => {
      const backtraces = (this.backtraces = new Backtraces(this.machine, this.target));
      for (const each of this.waiting.splice(0)) each(backtraces);
    });
  }
}
