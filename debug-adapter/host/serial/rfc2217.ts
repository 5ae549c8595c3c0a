import type { ControlLines } from '../../../emulator/board/serial-cable';

export const IAC = 255;
const Telnet = { SE: 240, SB: 250, WILL: 251, WONT: 252, DO: 253, DONT: 254 } as const;
const Option = { BINARY: 0, SUPPRESS_GO_AHEAD: 3, COM_PORT: 44 } as const;
const Command = {
  SIGNATURE: 0,
  BAUD_RATE: 1,
  DATA_SIZE: 2,
  PARITY: 3,
  STOP_SIZE: 4,
  CONTROL: 5,
  MODEM_STATE: 7,
} as const;
/** The two masks, and purging. */
const ACKNOWLEDGED = [10, 11, 12];
/** The server answers a command under its number plus this. */
const REPLY = 100;
/** Values of the CONTROL command. After each line's query come its "on" and its "off". */
const LINE_QUERIES = { dtr: 7, rts: 10 } as const;
/** To the queries for flow control, break and inbound flow control: none, off and none. */
const FIXED_ANSWERS: Readonly<Record<number, number>> = { 0: 1, 4: 6, 13: 14 };
const CTS_AND_DSR = 0x30;
const MAX_SUBNEGOTIATION = 256;

export interface SerialSink {
  data(bytes: number[]): void;
  lines(lines: ControlLines): void;
}

export const isNegotiation = (first: number, second: number): boolean =>
  first === IAC && second >= Telnet.SB && second <= Telnet.DONT;

export const escapeData = (bytes: readonly number[]): number[] =>
  bytes.flatMap((byte) => (byte === IAC ? [IAC, IAC] : byte));

/** The server's end of a Telnet connection with the COM port option. It accepts any baud rate and frame format. */
export class Rfc2217 {
  private lines: ControlLines = { dtr: false, rts: false };
  private readonly settings = new Map<number, readonly number[]>([
    [Command.BAUD_RATE, [0, 1, 0xc2, 0]],
    [Command.DATA_SIZE, [8]],
    [Command.PARITY, [1]],
    [Command.STOP_SIZE, [1]],
  ]);
  /** Each "WILL option" and "DO option" of ours that stands. Repeating one could start a loop. */
  private readonly agreed = new Set<string>();
  private data: number[] = [];
  private subnegotiation?: number[];
  /** IAC, or the verb whose option comes next. */
  private prefix?: number;

  constructor(
    private readonly sink: SerialSink,
    private readonly reply: (bytes: readonly number[]) => void,
  ) {
    this.negotiate(Telnet.WILL, Option.BINARY);
    this.negotiate(Telnet.DO, Option.BINARY);
  }

  feed(bytes: Iterable<number>): void {
    for (const byte of bytes) {
      const { prefix } = this;
      this.prefix = undefined;
      if (prefix === undefined && byte === IAC) this.prefix = IAC;
      else if (prefix === undefined || (prefix === IAC && byte === IAC)) this.take(byte);
      else if (prefix === IAC) this.command(byte);
      else this.negotiate(prefix, byte);
    }
    this.flush();
  }

  private take(byte: number): void {
    if (!this.subnegotiation) this.data.push(byte);
    else if (this.subnegotiation.length < MAX_SUBNEGOTIATION) this.subnegotiation.push(byte);
  }

  private flush(): void {
    if (this.data.length > 0) this.sink.data(this.data);
    this.data = [];
  }

  private command(byte: number): void {
    if (byte >= Telnet.WILL) this.prefix = byte;
    else if (byte === Telnet.SB) this.subnegotiation = [];
    else if (byte === Telnet.SE) {
      const [option, command, ...value] = this.subnegotiation ?? [];
      this.subnegotiation = undefined;
      const answer = option === Option.COM_PORT ? this.serve(command, value) : undefined;
      if (answer) this.answer(command, answer);
    }
  }

  private answer(command: number, value: readonly number[]): void {
    this.reply([IAC, Telnet.SB, Option.COM_PORT, command + REPLY, ...escapeData(value), IAC, Telnet.SE]);
  }

  private negotiate(verb: number, option: number): void {
    const [yes, no] = verb >= Telnet.DO ? [Telnet.WILL, Telnet.WONT] : [Telnet.DO, Telnet.DONT];
    const key = `${yes} ${option}`;
    if (verb === Telnet.WONT || verb === Telnet.DONT) {
      if (this.agreed.delete(key)) this.reply([IAC, no, option]);
    } else if (!Object.values<number>(Option).includes(option)) {
      this.reply([IAC, no, option]);
    } else if (!this.agreed.has(key)) {
      this.agreed.add(key);
      this.reply([IAC, yes, option]);
      // Clients wait to be told, and do not ask.
      if (yes === Telnet.DO && option === Option.COM_PORT) this.answer(Command.MODEM_STATE, [CTS_AND_DSR]);
    }
  }

  private serve(command: number, value: readonly number[]): readonly number[] | undefined {
    if (command === Command.CONTROL) return value.length > 0 ? [this.control(value[0])] : undefined;
    if (command === Command.MODEM_STATE) return [CTS_AND_DSR];
    if (command === Command.SIGNATURE) return value.length > 0 ? undefined : [...Buffer.from('ESP32-S2 Studio')];
    if (ACKNOWLEDGED.includes(command)) return value;
    // Zero asks for the present setting.
    if (this.settings.has(command) && value.some(Boolean)) this.settings.set(command, value);
    return this.settings.get(command);
  }

  private control(value: number): number {
    for (const line of ['dtr', 'rts'] as const) {
      const [query, on, off] = [0, 1, 2].map((step) => LINE_QUERIES[line] + step);
      if (value === query) return this.lines[line] ? on : off;
      if ((value !== on && value !== off) || this.lines[line] === (value === on)) continue;
      this.flush();
      this.lines = { ...this.lines, [line]: value === on };
      this.sink.lines(this.lines);
    }
    return FIXED_ANSWERS[value] ?? value;
  }
}
