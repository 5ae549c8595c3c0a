import assert from 'node:assert/strict';
import fc from 'fast-check';
import { BenchChip } from '../../../support/bench-chip';
import { bytesOf, CNAK, EPDIS, EPENA, fifo, Gadget, IN, opened, OUT, SNAK, USB } from '../../../support/usb-gadget';
import { assertProperty } from '../../../support/properties';

const USB_INTERRUPT = 48;
const [SOF, RXFLVL, USBRST, ENUMDONE] = [3, 4, 12, 13];

function seesReset(prepare: (chip: BenchChip) => void, chip = new BenchChip()) {
  new Gadget(chip).attach();
  prepare(chip);
  chip.advance(1000);
  return chip.bits(USB.GINTSTS, USBRST) === 1;
}

describe('the USB controller', () => {
  it("has the identity that ESP-IDF's host driver checks", () => {
    const chip = new BenchChip();
    const words = [0x40, 0x44, 0x48, 0x4c, 0x50].map((offset) => chip.read(0x60080000 + offset));
    assert.deepEqual(words, [0x4f54400a, 0, 0x224dd930, 0x00c804b5, 0xd3f0a030]);
  });

  it('is seen only with its pads enabled and D+ pulled up', () => {
    assert.ok(seesReset(() => {}));
    assert.ok(!seesReset((chip) => chip.clearBits(USB.OTG_CONF, 1 << 18)));
    assert.ok(!seesReset((chip) => chip.setBits(USB.DCTL, 2)));
    assert.ok(!seesReset((chip) => chip.setBits(USB.GOTGCTL, 1 << 6)));
    assert.ok(!seesReset((chip) => chip.setBits(USB.OTG_CONF, 1 << 12)));
    assert.ok(seesReset((chip) => (chip.setBits(USB.DCTL, 2), chip.setBits(USB.OTG_CONF, 3 << 12))));
  });

  it('is never seen once the eFuse DIS_USB is burned', () => {
    assert.ok(!seesReset(() => {}, new BenchChip({ efuses: { DIS_USB: 1 } })));
  });

  it('reports host mode once', () => {
    const chip = new BenchChip();
    assert.ok(!seesReset(() => [1, 2].forEach(() => chip.setBits(USB.GUSBCFG, 1 << 29)), chip));
    assert.equal(chip.bits(USB.GINTSTS, 0), 1);
    assert.deepEqual(chip.findings, ['not-modelled']);
  });

  it('queues a SETUP packet and its end marker, and raises SETUP when the marker is taken', () => {
    const { chip } = new Gadget().attach();
    for (const event of [USBRST, ENUMDONE]) {
      chip.advance(100);
      assert.ok(chip.isAsserted(USB_INTERRUPT));
      chip.write(USB.GINTSTS, 1 << event);
      assert.ok(!chip.isAsserted(USB_INTERRUPT));
    }
    chip.advance(100);
    assert.equal(chip.bits(USB.DSTS, 2, 1), 3);
    const setupOfEightBytes = (6 << 17) | (8 << 4);
    assert.deepEqual([chip.bits(USB.GRXSTSP), chip.read(USB.GRXSTSR)], [setupOfEightBytes, setupOfEightBytes]);
    assert.equal(chip.read(USB.GRXSTSP), setupOfEightBytes);
    assert.equal(chip.bits(fifo(0)), 0x01000680);
    assert.deepEqual([chip.read(fifo(0) + 0xffc), chip.read(fifo(6) + 0x804)], [0x01000680, 0x00080000]);
    assert.deepEqual([chip.bits(OUT(0).INT, 3), chip.bits(OUT(0).CTL, 17), chip.bits(IN(0).CTL, 17)], [0, 1, 1]);
    assert.equal(chip.read(USB.GRXSTSP), 4 << 17);
    assert.deepEqual([chip.bits(OUT(0).INT, 3), chip.bits(USB.GINTSTS, RXFLVL)], [1, 0]);
  });

  it('counts bytes into the transmit FIFO and packets out of it', () => {
    const { chip } = opened();
    const state = () => [chip.bits(IN(1).TSIZ, 18, 0), chip.bits(IN(1).TSIZ, 28, 19), chip.bits(IN(1).FIFOSTS)];
    chip.write(IN(1).TSIZ, (2 << 19) | 65);
    chip.setBits(IN(1).CTL, EPENA | CNAK);
    for (let word = 0; word < 16; word++) chip.write(fifo(1), 0x61616161);
    assert.deepEqual(state(), [1, 2, 48]);
    chip.advance(200);
    assert.deepEqual([...state(), chip.bits(IN(1).INT, 0)], [1, 1, 64, 0]);
    chip.write(fifo(1), 0x78787862);
    chip.advance(200);
    assert.deepEqual([...state(), chip.bits(IN(1).INT, 0), chip.bits(IN(1).CTL, 31, 31)], [0, 0, 64, 1, 0]);
    assert.equal(chip.output, 'a'.repeat(64) + 'b');
  });

  it('raises TXFEMP at half empty or at empty, through its own mask', () => {
    const gadget = opened();
    const { chip } = gadget;
    gadget.send(1, bytesOf('a'.repeat(128)));
    assert.deepEqual([chip.bits(IN(1).INT, 7), chip.isAsserted(USB_INTERRUPT)], [1, false]);
    chip.write(USB.DIEPEMPMSK, 2);
    assert.ok(chip.isAsserted(USB_INTERRUPT));
    chip.setBits(USB.GAHBCFG, 1 << 7);
    assert.deepEqual([chip.bits(IN(1).INT, 7), chip.isAsserted(USB_INTERRUPT)], [0, false]);
  });

  it('holds a packet back while NAK is set, and drops it on disable and flush', () => {
    const gadget = opened();
    const { chip } = gadget;
    gadget.send(1, bytesOf('lost'));
    chip.setBits(IN(1).CTL, SNAK);
    chip.advance(500);
    assert.equal(chip.bits(IN(1).INT, 6), 1);
    chip.setBits(IN(1).CTL, EPDIS);
    assert.deepEqual([chip.bits(IN(1).INT, 1), chip.bits(IN(1).CTL, 31, 30)], [1, 0]);
    chip.write(USB.GRSTCTL, (1 << 6) | (1 << 5));
    assert.equal(chip.bits(USB.GRSTCTL, 5), 0);
    gadget.send(1, bytesOf('kept'));
    assert.equal(gadget.run(1).chip.output, 'kept');
  });

  it('takes an OUT packet once NAK is clear, without EPENA, unless all NAK or the FIFO is full', () => {
    const gadget = opened();
    const { chip } = gadget;
    chip.machine.input({ kind: 'serial', bytes: bytesOf('hi') });
    chip.setBits(USB.DCTL, 1 << 9);
    chip.setBits(OUT(2).CTL, CNAK);
    assert.deepEqual([gadget.run(3).received, chip.bits(USB.GINTSTS, 7)], ['', 1]);
    chip.setBits(USB.DCTL, 1 << 10);
    chip.write(USB.GRXFSIZ, 16);
    assert.equal(gadget.run(3).received, '');
    chip.write(USB.GRXFSIZ, 64);
    assert.deepEqual([gadget.run(3).received, chip.bits(OUT(2).CTL, 17)], ['hi', 1]);
  });

  it('counts a frame each millisecond, and interrupts for it only when asked', () => {
    const { chip } = opened();
    const frame = chip.bits(USB.DSTS, 21, 8);
    chip.advance(2050_000);
    assert.equal(chip.bits(USB.DSTS, 21, 8), (frame + 2050) % 2048);
    assert.deepEqual([chip.bits(USB.GINTSTS, SOF), chip.isAsserted(USB_INTERRUPT)], [1, false]);
    chip.setBits(USB.GINTMSK, 1 << SOF);
    chip.write(USB.GINTSTS, 1 << SOF);
    assert.ok(!chip.isAsserted(USB_INTERRUPT));
    chip.advance(1000);
    assert.ok(chip.isAsserted(USB_INTERRUPT));
  });

  it('reports a word that does not fit the FIFO', () => {
    const gadget = opened();
    gadget.send(1, new Array(260).fill(0x61));
    assert.deepEqual(gadget.chip.findings, ['usb-fifo-overflow']);
  });

  it('raises AHBERR for a buffer that DMA cannot reach', () => {
    const gadget = opened(true);
    gadget.send(1, bytesOf('flash'));
    gadget.chip.write(IN(1).DMA, 0x3f000000);
    gadget.run(1);
    assert.deepEqual([gadget.chip.bits(IN(1).INT, 2), gadget.chip.findings], [1, ['usb-dma-address']]);
  });

  it('is enumerated again after a soft reset', () => {
    const gadget = opened();
    gadget.chip.write(USB.GRSTCTL, 1);
    assert.deepEqual([gadget.chip.bits(USB.GRSTCTL), gadget.chip.bits(USB.DCFG, 10, 0)], [0x80000000, 3]);
    assert.equal(gadget.attach().run(110).resets, 2);
  });

  for (const spared of [false, true]) {
    it(`${spared ? 'stays open through' : 'leaves the bus in'} a core reset, USB_RESET_DISABLE being ${+spared}`, () => {
      const { chip } = opened();
      chip.write(0x3f40811c, +spared << 17);
      chip.setBits(0x3f408000, 1 << 31);
      chip.advance(100);
      assert.deepEqual([chip.bits(USB.DCFG, 10, 4), chip.machine.console.port], spared ? [1, 'usb'] : [0, 'uart']);
    });
  }

  it('survives any register values, and works again after a reset', () => {
    const registers = [
      ...Object.values(USB),
      ...[0, 1, 2].flatMap((n) => [...Object.values(IN(n)), ...Object.values(OUT(n)), fifo(n)]),
    ];
    const write = fc.tuple(fc.constantFrom(...registers), fc.oneof(fc.integer(), fc.constantFrom(0, -1, 0x84008000)));
    assertProperty(
      fc.property(fc.array(write, { minLength: 40, maxLength: 80 }), (writes) => {
        const { chip } = new Gadget().attach().run(3);
        for (const [address, value] of writes) {
          chip.write(address, value);
          chip.advance(2000);
        }
        chip.setBits(0x3f4c0048, 1 << 23);
        chip.clearBits(0x3f4c0048, 1 << 23);
        assert.equal(new Gadget(chip).attach().run(8).log.at(-1), '2122030002000000');
      }),
      { numRuns: 8 },
    );
  });
});
