import assert from 'node:assert/strict';
import {
  interruptRegisters,
  readToPop,
  register,
  repeat,
  ro,
  rw,
  selfClearing,
  stored,
  w1c,
  wo,
} from '../../../emulator/chip/declare';
import { Peripheral } from '../../../emulator/core/peripheral';
import { Simulation } from '../../../emulator/core/simulation';

const REGISTERS = {
  MIXED: register(0x00, '', {
    SETTING: rw([3, 0], '', { reset: 5 }),
    STATUS: ro(4, '', { reset: 1 }),
    FLAGn: w1c(8, '', { reset: 1, ...repeat(2, 1) }),
    BUSY: selfClearing(12, ''),
    KICK: wo(16, ''),
    SPARE: stored.rw(20),
  }),
  FIFO: register(0x04, '', { DATA: readToPop([7, 0], '') }),
  ...interruptRegisters({ raw: 0x10, status: 0x14, enable: 0x18, clear: 0x1c }, { KICKED: ro(1, '') }),
};

class Sample extends Peripheral<typeof REGISTERS> {
  private readonly state = this.keep({ queue: [7, 8] });
  protected override readonly live = { FIFO: { DATA: () => this.state.queue[0] ?? 0 } };
  protected override readonly onRead = { FIFO: () => this.state.queue.shift() };
  protected override readonly onWrite = { MIXED: () => (this.regs.INT_RAW.KICKED |= this.regs.MIXED.KICK) };

  constructor(sim = new Simulation()) {
    super({ name: 'SAMPLE', description: '', base: 0, registers: REGISTERS }, sim);
  }
}

describe('a peripheral', () => {
  it('applies each access kind', () => {
    const sample = new Sample();
    assert.equal(sample.read(0), 0x315);
    sample.write(0, ~0x210);
    assert.equal(sample.read(0), 0x10121f);
    sample.write(0, 0);
    assert.equal(sample.read(0), 0x1210);
  });

  it('pops on a read but not on a peek', () => {
    const sample = new Sample();
    assert.deepEqual([sample.peek(4), sample.peek(4), sample.read(4), sample.peek(4)], [7, 7, 7, 8]);
  });

  it('masks and clears interrupt events', () => {
    const sample = new Sample();
    const rawAndStatus = () => [sample.read(0x10), sample.read(0x14)];
    sample.write(0, 1 << 16);
    assert.deepEqual(rawAndStatus(), [2, 0]);
    sample.write(0x18, -1);
    assert.deepEqual(rawAndStatus(), [2, 2]);
    sample.write(0x1c, 2);
    assert.deepEqual(rawAndStatus(), [0, 0]);
  });

  it('restores and resets its registers and its state', () => {
    const sim = new Simulation();
    const sample = new Sample(sim);
    sample.write(0, 0x301);
    sample.read(4);
    const snapshot = sim.store.save();
    sample.reset();
    assert.deepEqual([sample.peek(0), sample.peek(4)], [0x315, 7]);
    sim.store.restore(snapshot);
    assert.deepEqual([sample.peek(0), sample.peek(4)], [0x11, 8]);
  });
});
