import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseConfiguration } from '../../../../emulator/board/usb-host/descriptors';
import { BenchChip } from '../../../support/bench-chip';
import { bytesOf, Gadget, IN, KEYBOARD, opened, SERIAL_PORT, USB } from '../../../support/usb-gadget';
import { assertProperty } from '../../../support/properties';

const type = ({ chip }: Gadget, text: string) => chip.machine.input({ kind: 'serial', bytes: bytesOf(text) });

describe('the USB host', () => {
  for (const dma of [false, true]) {
    describe(dma ? 'with a DMA driver' : 'with a FIFO driver', () => {
      it('enumerates, then sets 115200 8N1, and raises DTR and RTS together', () => {
        const gadget = opened(dma);
        // USB 2.0 section 9.4, and the PSTN subclass section 6.3.
        assert.deepEqual(gadget.log, [
          '8006000100000800',
          '0005010000000000',
          '8006000100001200',
          '8006000200000900',
          '8006000200004e00',
          '0009050000000000',
          '2120000002000700',
          '00c20100000008',
          '2122030002000000',
          '2122030002000000',
        ]);
        assert.equal(gadget.resets, 1);
        assert.deepEqual(gadget.chip.findings, []);
      });

      it('prints a transfer of several packets', () => {
        const gadget = opened(dma);
        const text = '0123456789'.repeat(15);
        gadget.send(1, bytesOf(text));
        assert.equal(gadget.run(1).chip.output, text);
      });

      it('keeps typed bytes until the endpoint takes them', () => {
        const gadget = opened(dma);
        const text = 'abcdefghij'.repeat(10);
        type(gadget, text);
        assert.equal(gadget.run(5).chip.machine.console.typed.length, 100);
        gadget.expect(2);
        assert.equal(gadget.run(5).received, text.slice(0, 64));
        assert.equal(gadget.chip.machine.console.typed.length, 36);
        gadget.expect(2);
        assert.equal(gadget.run(7).received, text);
      });
    });
  }

  it('ends typing with a short packet, so that a longer transfer completes', () => {
    const gadget = opened();
    gadget.expect(2, 4);
    type(gadget, 'x'.repeat(64));
    gadget.run(1.5);
    assert.equal(gadget.chip.bits(0x60080b40, 31, 31), 0);
  });

  it('holds back what was typed before the port opened for half a second', () => {
    const gadget = new Gadget();
    type(gadget, 'early');
    gadget.attach().run(110).expect(2);
    assert.equal(gadget.run(380, 1000).received, '');
    assert.equal(gadget.run(30, 1000).received, 'early');
  });

  it('reads the port before DTR rises', () => {
    const gadget = new Gadget().attach().run(1, 10);
    gadget.send(1, bytesOf('early'));
    assert.equal(gadget.run(0.2).chip.output, 'early');
    assert.equal(gadget.log.length, 6);
  });

  it('has nothing scheduled while the port is idle', () => {
    const armed = ({ machine }: BenchChip) => (machine.save()[0] as { armed: unknown[] }).armed.length;
    const gadget = opened();
    gadget.expect(2);
    assert.equal(armed(gadget.chip), armed(new Gadget().run(110).chip));
  });

  it('only configures a keyboard, and collects its reports at their interval', () => {
    const gadget = new Gadget(new BenchChip(), false, KEYBOARD).attach().run(110);
    assert.equal(gadget.log.at(-1), '0009050000000000');
    assert.equal(gadget.chip.machine.console.port, 'uart');
    gadget.send(3, [0, 0, 4, 0, 0, 0, 0, 0]);
    assert.equal(gadget.run(9).chip.bits(IN(3).CTL, 31, 31), 1);
    assert.equal(gadget.run(2).chip.bits(IN(3).CTL, 31, 31), 0);
    assert.equal(gadget.chip.output, '');
  });

  it('uses a port that refuses line settings', () => {
    const gadget = new Gadget();
    gadget.refusesClassRequests = true;
    gadget.attach().run(110).expect(2);
    type(gadget, 'a');
    assert.equal(gadget.run(2).received, 'a');
    assert.equal(gadget.resets, 1);
  });

  it('tries again when firmware misses the first attempt', () => {
    const gadget = new Gadget().attach();
    gadget.chip.advance(300_000);
    gadget.chip.write(USB.GINTSTS, 0xffffffff);
    gadget.chip.write(USB.GRSTCTL, 0x10);
    assert.equal(gadget.run(800, 500).log.at(-1), '2122030002000000');
  });

  it('closes the port on a soft disconnect, and enumerates again', () => {
    const gadget = opened();
    assert.equal(gadget.chip.machine.console.port, 'usb');
    gadget.chip.setBits(USB.DCTL, 2);
    assert.equal(gadget.chip.machine.console.port, 'uart');
    gadget.attach().run(110);
    assert.deepEqual([gadget.resets, gadget.chip.machine.console.port], [2, 'usb']);
  });

  it('goes on from a snapshot taken in the middle of a transfer', () => {
    const gadget = opened();
    const { chip } = gadget;
    const text = 'a'.repeat(64) + 'b'.repeat(64) + 'c';
    gadget.send(1, bytesOf(text));
    chip.advance(60);
    const snapshot = chip.machine.save();
    const unprinted = text.slice(chip.output.length);
    assert.match(unprinted, /bc$/);
    chip.advance(500);
    chip.setBits(USB.DCTL, 2);
    chip.machine.restore(snapshot);
    chip.advance(500);
    assert.equal(chip.output, text + unprinted);
  });

  it('finds the same port in descriptors with anything after them', () => {
    assertProperty(
      fc.property(fc.array(fc.oneof(fc.nat(10), fc.nat(255))), (junk) => {
        const { serialPort } = parseConfiguration([9, 2, 0, 0, 2, 1, 0, 0x80, 50, ...SERIAL_PORT, ...junk]);
        assert.deepEqual([serialPort?.input.number, serialPort?.output.number], [1, 2]);
      }),
    );
  });
});
