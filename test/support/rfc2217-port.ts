import { once } from 'node:events';
import { connect, type Socket } from 'node:net';

const [IAC, SB, SE, WILL, COM_PORT] = [255, 250, 240, 251, 44];

/** A Web Serial port, as esptool-js wants one, on an RFC 2217 connection to this machine. */
export class Rfc2217Port {
  readable: ReadableStream<Uint8Array> | null = null;
  writable: WritableStream<Uint8Array> | null = null;
  /** Everything that the chip has sent. */
  received = '';
  private socket?: Socket;

  constructor(private readonly port: number) {}

  getInfo() {
    return {};
  }

  async open({ baudRate }: { baudRate: number }) {
    const socket = (this.socket = connect({ port: this.port, host: '127.0.0.1', noDelay: true }));
    socket.on('error', () => {});
    await once(socket, 'connect');
    socket.write(Buffer.of(IAC, WILL, COM_PORT));
    this.setBaudRate(baudRate);
    let undecoded = '';
    let isCancelled = false;
    this.readable = new ReadableStream({
      start: (controller) =>
        void socket.on('data', (chunk) => {
          undecoded += chunk.toString('latin1');
          let data = '';
          // Data, a doubled IAC, a negotiation or a subnegotiation.
          const token = /^(?:([^\xff]+)|\xff(\xff)|\xff[\xfb-\xfe][^]|\xff\xfa(?:[^\xff]|\xff\xff)*\xff\xf0)/;
          for (let match; (match = token.exec(undecoded)); undecoded = undecoded.slice(match[0].length))
            data += match[1] ?? match[2] ?? '';
          this.received += data;
          if (!isCancelled) controller.enqueue(Buffer.from(data, 'latin1'));
        }),
      cancel: () => void (isCancelled = true),
    });
    this.writable = new WritableStream({
      write: (data) =>
        void socket.write(Uint8Array.from([...data].flatMap((byte) => (byte === IAC ? [IAC, IAC] : byte)))),
    });
  }

  setBaudRate(baud: number) {
    this.command(1, ...[24, 16, 8, 0].map((shift) => (baud >> shift) & 0xff));
  }

  /** One line at a time, as the protocol has it. */
  setSignals({ dataTerminalReady, requestToSend }: { dataTerminalReady?: boolean; requestToSend?: boolean }) {
    if (dataTerminalReady !== undefined) this.command(5, dataTerminalReady ? 8 : 9);
    if (requestToSend !== undefined) this.command(5, requestToSend ? 11 : 12);
  }

  async close() {
    this.readable = this.writable = null;
    if (this.socket && !this.socket.destroyed) await once(this.socket.end(), 'close');
  }

  private command(...bytes: number[]) {
    this.socket!.write(Buffer.of(IAC, SB, COM_PORT, ...bytes, IAC, SE));
  }
}

export async function until(isDone: () => unknown, describe: () => string = () => '') {
  for (const deadline = Date.now() + 60_000; !isDone(); await new Promise((resolve) => setTimeout(resolve, 10)))
    if (Date.now() > deadline) throw new Error(`Waited in vain. ${describe()}`);
}
