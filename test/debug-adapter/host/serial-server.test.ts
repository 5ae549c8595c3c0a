import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { Rfc2217 } from '../../../debug-adapter/host/serial/rfc2217';
import { SerialServer } from '../../../debug-adapter/host/serial/serial-server';
import type { SerialInput } from '../../../emulator/board/console';
import { until } from '../../support/rfc2217-port';

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const comPort = (body: string) => `fffa2c${body}fff0`;

describe('RFC 2217', () => {
  /** Feeds a byte at a time, so that every sequence is split. */
  function exchange(request: string) {
    const events: unknown[] = [];
    const replies: string[] = [];
    const sink = { data: (bytes: number[]) => events.push(...bytes), lines: (lines: object) => events.push(lines) };
    const telnet = new Rfc2217(sink, (reply) => replies.push(Buffer.from(reply).toString('hex')));
    assert.deepEqual(replies.splice(0), ['fffd00', 'fffb00']);
    for (const byte of hex(request)) telnet.feed([byte]);
    return { events, replies };
  }

  it('agrees to its options once, and refuses others', () => {
    const { replies } = exchange('fffb2c fffb2c fffd03 fffd01 fffb00 fffe03 fffe03');
    assert.deepEqual(replies, ['fffd2c', comPort('6b30'), 'fffb03', 'fffc01', 'fffc03']);
  });

  it('confirms settings under the command plus 100, and reports them when asked with zero', () => {
    const { replies } = exchange(['0100000000', '010000ffff00', '0100000000', '0200', '0c01'].map(comPort).join(''));
    assert.deepEqual(replies, ['650001c200', '650000ffff00', '650000ffff00', '6608', '7001'].map(comPort));
  });

  it('passes on data and the lines in order', () => {
    const { events, replies } = exchange(`41 ffff ${comPort('050b')} 42 ${comPort('0508')} ${comPort('0507')} fff1 43`);
    assert.deepEqual(events, [0x41, 0xff, { dtr: false, rts: true }, 0x42, { dtr: true, rts: true }, 0x43]);
    assert.deepEqual(replies, ['690b', '6908', '6908'].map(comPort));
  });

  it('ignores subnegotiations that are empty, unknown or endless', () => {
    const { events, replies } = exchange(
      `fffafff0 ${comPort('')} ${comPort('63')} ${comPort('05')} fff0 fffa${'00'.repeat(9999)}fff0 41`,
    );
    assert.deepEqual([events, replies], [[0x41], []]);
  });
});

describe('the serial port', () => {
  let server: SerialServer;
  let port: number;
  const sockets: Socket[] = [];

  beforeEach(async () => {
    server = new SerialServer(0);
    port = Number(/socket:\/\/127\.0\.0\.1:(\d+)/.exec(await server.listening)![1]);
  });
  afterEach(() => {
    server.close();
    for (const socket of sockets.splice(0)) socket.destroy();
  });

  function client(opening: Buffer) {
    const socket = connect(port, '127.0.0.1').on('error', () => {});
    const state = { socket, received: '' };
    sockets.push(socket.on('data', (data) => (state.received += data.toString('hex'))));
    socket.write(opening);
    return state;
  }
  async function next() {
    let input: SerialInput | undefined;
    await until(() => (input = server.take()));
    return input!;
  }

  it('is raw unless the client opens with a negotiation', async () => {
    const raw = client(hex('c0ffff'));
    assert.deepEqual((await next()).bytes, [0xc0, 0xff, 0xff]);
    server.send(0xff, false);
    await until(() => raw.received);
    assert.equal(raw.received, 'ff');
  });

  it('doubles 0xFF for a Telnet client, and lets go of the lines when it leaves', async () => {
    const telnet = client(hex(comPort('050b')));
    assert.deepEqual((await next()).lines, { dtr: false, rts: true });
    server.send(0xff, false);
    await until(() => telnet.received.endsWith('fff0ffff'));
    telnet.socket.destroy();
    assert.deepEqual((await next()).lines, { dtr: false, rts: false });
  });

  it('serves one client at a time', async () => {
    const first = client(hex('01'));
    await next();
    await new Promise((resolve) => client(hex('02')).socket.on('close', resolve));
    await once(first.socket.end(), 'close');
    client(hex('03'));
    assert.deepEqual((await next()).bytes, [3]);
  });

  it("hangs up on a browser's request", async () => {
    await new Promise((resolve) =>
      client(Buffer.from('POST / HTTP/1.1\r\n\r\nreboot\r\n')).socket.on('close', resolve),
    );
    assert.equal(server.take(), undefined);
  });

  it('loses nothing when the client is ahead of the chip', async () => {
    client(Buffer.alloc(500_000, 1));
    let total = 0;
    while (total < 500_000) total += (await next()).bytes.length;
    assert.equal(total, 500_000);
  });

  it('says so when the port is in use', async () => {
    await assert.rejects(new SerialServer(port).listening, /TCP port \d+ is in use\. Choose another/);
  });
});
