import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import type { SerialInput } from '../../../emulator/board/console';
import { InputError } from '../../../emulator/core/errors';
import { escapeData, IAC, isNegotiation, Rfc2217, type SerialSink } from './rfc2217';

const LOOPBACK = '127.0.0.1';
/** The client is not read from while this much waits for the chip. */
const MAX_WAITING = 64 * 1024;
/** Beyond this, output for a client that does not read is lost, as in a real adapter. */
const MAX_UNSENT = 1024 * 1024;
const PACKET_PATIENCE_MILLISECONDS = 1000;
/** Any web page can make a browser send one of these to a local port. */
const HTTP_REQUEST = /^(GET|HEAD|POST|OPTIONS) \//;

const weightOf = ({ bytes }: SerialInput): number => bytes.length + 1;

/** UART0 on a TCP port of this machine, for one client at a time. Its first bytes tell RFC 2217 from raw. */
export class SerialServer {
  /** The line that tells the user where it is. Rejects with an InputError. */
  readonly listening: Promise<string>;
  private readonly server: Server;
  private client?: { readonly socket: Socket; telnet?: Rfc2217 };
  private readonly inputs: SerialInput[] = [];
  private waiting = 0;
  private readonly output: number[] = [];
  /** How much of the output can go now. */
  private wholeLength = 0;
  private patience?: NodeJS.Timeout;

  private readonly sink: SerialSink = {
    data: (bytes) => this.queue({ kind: 'serial', fromTool: true, bytes }),
    lines: (lines) => this.queue({ kind: 'serial', fromTool: true, bytes: [], lines }),
  };

  /** Port 0 is any free one. */
  constructor(port: number) {
    this.server = createServer({ noDelay: true }, (socket) => this.accept(socket));
    this.listening = new Promise((resolve, reject) => {
      this.server.on('error', ({ code }: NodeJS.ErrnoException) => {
        const why = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
        reject(new InputError(`TCP port ${port} ${why}. Choose another serial port, or 0 for any free one.`));
      });
      this.server.listen(port, LOOPBACK, () => {
        const address = `${LOOPBACK}:${(this.server.address() as AddressInfo).port}`;
        resolve(`UART0 is at rfc2217://${address} and socket://${address}.`);
      });
    });
  }

  /** The oldest thing that the client has done and the chip has not been told. */
  take(): SerialInput | undefined {
    const input = this.inputs.shift();
    if (input) this.waiting -= weightOf(input);
    if (this.waiting < MAX_WAITING) this.client?.socket.resume();
    return input;
  }

  /**
   * The bytes of one stretch of running go out together. A packet waits for its end, because a tool that gives up on a
   * slow chip empties its buffer and then cannot make sense of half of one.
   */
  send(byte: number, isMidPacket: boolean): void {
    if (!this.client) return;
    this.output.push(byte);
    if (isMidPacket) {
      this.patience ??= setTimeout(() => this.flush(Infinity), PACKET_PATIENCE_MILLISECONDS);
      return;
    }
    if (this.wholeLength === 0) queueMicrotask(() => this.flush(this.wholeLength));
    this.wholeLength = this.output.length;
  }

  close(): void {
    this.flush(Infinity);
    this.client?.socket.destroy();
    this.server.close();
  }

  private flush(count: number): void {
    const { client } = this;
    const bytes = this.output.splice(0, count);
    this.wholeLength = 0;
    if (this.output.length > 0) {
      this.patience?.refresh();
    } else {
      clearTimeout(this.patience);
      this.patience = undefined;
    }
    if (client && bytes.length > 0) write(client.socket, client.telnet ? escapeData(bytes) : bytes);
  }

  private queue(input: SerialInput): void {
    this.inputs.push(input);
    this.waiting += weightOf(input);
    if (this.waiting >= MAX_WAITING) this.client?.socket.pause();
  }

  private accept(socket: Socket): void {
    socket.on('error', () => socket.destroy());
    if (this.client) return void socket.destroy();
    const client: NonNullable<SerialServer['client']> = (this.client = { socket });
    let opening: Buffer | undefined = Buffer.alloc(0);
    socket.on('data', (data) => {
      if (opening) {
        data = opening = Buffer.concat([opening, data]);
        if (data.length === 1 && data[0] === IAC) return;
        opening = undefined;
        if (HTTP_REQUEST.test(data.toString('latin1', 0, 16))) return void socket.destroy();
        if (isNegotiation(data[0], data[1])) client.telnet = new Rfc2217(this.sink, (reply) => write(socket, reply));
      }
      if (client.telnet) client.telnet.feed(data);
      else this.sink.data([...data]);
    });
    const hangUp = (): void => {
      if (this.client !== client) return;
      this.client = undefined;
      if (client.telnet) this.sink.lines({ dtr: false, rts: false });
    };
    socket.on('end', hangUp).on('close', hangUp);
  }
}

function write(socket: Socket, bytes: readonly number[]): void {
  if (socket.writable && socket.writableLength < MAX_UNSENT) socket.write(Uint8Array.from(bytes));
}
