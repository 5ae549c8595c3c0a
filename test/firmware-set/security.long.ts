import assert from 'node:assert/strict';
import { sign, X509Certificate } from 'node:crypto';
import { Duplex } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { TLSSocket } from 'node:tls';
import { fromHex, rsaKey, writtenRegisters, type RsaKey } from '../support/crypto-bench';
import { boot, requireFirmwareSet } from '../support/firmware-set';
import { assertReportsFaults } from '../support/protection-faults';

describe('Memory protection faults', () => {
  requireFirmwareSet();
  it('are named by ESP-IDF 4.4', () => assertReportsFaults('idf44-littlefs', 'Read string from file'));
  it('are named by ESP-IDF 6', () => assertReportsFaults('idf60-relay', 'Calling app_main', { namesPeriBus1: true }));
});

/** The smallest X.509 certificate that mbedTLS parses. */
function selfSigned({ publicKey, privateKey }: RsaKey) {
  const der = (tag: number, ...parts: Buffer[]) => {
    const { length } = Buffer.concat(parts);
    return Buffer.concat([Buffer.from(length < 128 ? [tag, length] : [tag, 0x82, length >> 8, length]), ...parts]);
  };
  const algorithm = fromHex('300d06092a864886f70d01010b0500');
  const name = fromHex('300c310a300806035504030c0161');
  const validity = der(0x30, ...['200101000000Z', '490101000000Z'].map((time) => der(0x17, Buffer.from(time))));
  const key = publicKey.export({ format: 'der', type: 'spki' });
  const body = der(0x30, fromHex('020101'), algorithm, name, validity, name, key);
  return new X509Certificate(
    der(0x30, body, algorithm, der(3, fromHex('00'), sign('sha256', body, privateKey))),
  ).toString();
}

/** A stream that goes through the console, in hexadecimal. */
const CLIENT = `
import io, ussl, sys
from ubinascii import hexlify, unhexlify
class Pipe(io.IOBase):
  def write(self, data):
    print('<' + hexlify(data).decode() + '>')
    return len(data)
  def readinto(self, buffer):
    size = min(len(buffer), 100)
    print('?%d' % size + '!')
    buffer[:size] = unhexlify(sys.stdin.read(size * 2))
    return size
tls = ussl.wrap_socket(Pipe())
tls.write(bytes(n & 255 for n in range(3001)))
print('?0!' + hexlify(tls.read(1003)[-3:]).decode() + '.')
`;

describe("ESP-IDF's drivers for RSA, AES and SHA, under MicroPython's TLS", () => {
  requireFirmwareSet();
  for (const ciphers of ['ECDHE-RSA-AES256-GCM-SHA384', 'AES128-SHA256']) {
    it(`talk to OpenSSL with ${ciphers}`, async () => {
      const toChip: number[] = [];
      const wire = new Duplex({ read() {}, write: (data: Buffer, _, done) => (toChip.push(...data), done()) });
      const rsa = rsaKey(2048);
      const key = rsa.privateKey.export({ format: 'pem', type: 'pkcs8' });
      const server = new TLSSocket(wire, { isServer: true, key, cert: selfSigned(rsa), ciphers, ecdhCurve: 'P-256' });
      const received: number[] = [];
      server.on(
        'data',
        (data: Buffer) => received.push(...data) === 3001 && server.write(Buffer.from(received.slice(0, 1003))),
      );

      const session = boot('micropython-1.18');
      const written = writtenRegisters(session.machine);
      session.waitFor('>>> ');
      session.type('\x01');
      session.waitFor('raw REPL');
      for (const line of CLIENT.split('\n')) {
        session.type(`${line}\n`);
        session.run(0.02);
      }
      session.type('\x04');
      for (let size = 1, seen = session.output.length; size > 0; seen = session.output.length) {
        session.waitFor('!', 10);
        const said = session.output.slice(seen);
        for (const [, digits] of said.matchAll(/<(\w+)>/g)) wire.push(fromHex(digits));
        size = Number(/\?(\d+)!/.exec(said)![1]);
        for (let turn = 0; turn < 500 && toChip.length < size; turn++) await setTimeout(2);
        assert.ok(toChip.length >= size, 'The server answers.');
        session.type(Buffer.from(toChip.splice(0, size)).toString('hex'));
      }
      session.waitFor('e8e9ea.', 1);
      server.destroy();
      assert.ok(
        [0x3f43c80c, 0x3f43a048, 0x3f43b000].every((address) => written.has(address)),
        'RSA, AES and SHA did the work.',
      );
      assert.deepEqual(
        received,
        Array.from({ length: 3001 }, (_, n) => n & 255),
      );
      assert.deepEqual(session.machine.findings.all, []);
    });
  }
});
