import assert from 'node:assert/strict';
import { ConsoleLookahead } from '../../debug-adapter/console-lookahead';
import { BenchChip } from '../support/bench-chip';

const [FIFO, CLKDIV, CONF0] = [0x60000000, 0x3f400014, 0x3f400020];
const [LOOPBACK, TXFIFO_RST] = [1 << 14, 1 << 18];
/** Ten bits at 1 Mbaud. */
const BYTE_MICROSECONDS = 10;

function bench() {
  const chip = new BenchChip();
  const lookahead = new ConsoleLookahead(chip.machine.console);
  const shown: number[] = [];
  chip.write(CLKDIV, 80);
  chip.machine.console.onOutput((byte) => lookahead.wasShown(byte) || shown.push(byte));
  return {
    chip,
    queue: (text: string) => Buffer.from(text).forEach((byte) => chip.write(FIFO, byte)),
    /** Runs for the time of some bytes, stops, and gives all that has been shown. */
    stopAfter(bytes: number) {
      chip.advance(bytes * BYTE_MICROSECONDS);
      shown.push(...lookahead.takeUnsent());
      return String.fromCharCode(...shown);
    },
  };
}

describe('showing unsent console text at a stop', () => {
  it('shows each byte once, over several stops and round the ring', () => {
    const { chip, queue, stopAfter } = bench();
    const long = 'aab'.repeat(40);
    queue(long);
    assert.equal(stopAfter(0), long);
    assert.equal(stopAfter(100.5), long);
    queue(long.slice(0, 60));
    assert.equal(stopAfter(0), long + long.slice(0, 60));
    assert.equal(stopAfter(200), chip.output);
  });

  it('lets bytes from USB through meanwhile', () => {
    const { chip, queue, stopAfter } = bench();
    queue('uart');
    stopAfter(0);
    chip.machine.console.print('u'.charCodeAt(0));
    assert.equal(stopAfter(10), 'uartu');
  });

  it('loses no later text when the FIFO is emptied', () => {
    const { chip, queue, stopAfter } = bench();
    queue('-abc');
    stopAfter(0);
    chip.setBits(CONF0, TXFIFO_RST);
    chip.clearBits(CONF0, TXFIFO_RST);
    queue('ab!');
    assert.match(stopAfter(10), /^-abc.*ab!$/);
  });

  it('shows nothing that will not leave the chip', () => {
    const { chip, queue, stopAfter } = bench();
    chip.setBits(CONF0, LOOPBACK);
    queue('echo');
    assert.equal(stopAfter(0), '');
  });
});
