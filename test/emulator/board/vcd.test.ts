import assert from 'node:assert/strict';
import { VcdWriter } from '../../../emulator/board/vcd';
import { PinBench } from '../../support/pin-bench';

function record(chip: PinBench) {
  const chunks: string[] = [];
  return {
    chunks,
    vcd: new VcdWriter(
      chip.machine.board,
      () => chip.machine.now,
      (text) => chunks.push(text),
    ),
  };
}

/** The changes of one wire, as `nanoseconds:value`. */
function changesOf(text: string, name: string) {
  const identifier = new RegExp(`\\$var wire 1 (\\S+) ${name} \\$end`).exec(text)![1];
  let time = -1;
  return text.split('\n').flatMap((line) => {
    if (line[0] !== '#') return line.slice(1) === identifier ? [`${time}:${line[0]}`] : [];
    assert.ok(Number(line.slice(1)) > time);
    time = Number(line.slice(1));
    return [];
  });
}

describe('VCD', () => {
  it('has all 43 pads, with z and x, and edges of waveforms in order', () => {
    const chip = new PinBench([{ type: 'pulse-source', pin: 33, hz: 500_000, dutyPercent: 25 }]);
    const { vcd, chunks } = record(chip);
    for (const act of [() => chip.makeOutput(5, 1), () => chip.apply(5, 0), () => chip.setLevel(5, 0)]) {
      chip.advance(1);
      vcd.flush();
      act();
    }
    chip.advance(1);
    vcd.finish();
    const text = chunks.join('');
    assert.match(text, /^\$timescale 1ns \$end/);
    assert.equal(text.match(/\$var/g)?.length, 43);
    assert.deepEqual(changesOf(text, 'GPIO5'), ['0:z', '1000:1', '2000:x', '3000:0']);
    assert.deepEqual(changesOf(text, 'GPIO33'), ['0:1', '500:0', '2000:1', '2500:0', '4000:1']);
    assert.deepEqual(changesOf(text, 'GPIO46'), ['0:0']);
  });

  it('streams a long recording in small pieces, and leaves the run as it was', () => {
    const [watched, unwatched] = [0, 1].map(() => new PinBench([{ type: 'pulse-source', pin: 4, hz: 40e6 }]));
    const { vcd, chunks } = record(watched);
    for (const chip of [watched, unwatched]) chip.advance(1000);
    vcd.finish();
    assert.equal(changesOf(chunks.join(''), 'GPIO4').length, 80_001);
    assert.ok(chunks.every(({ length }) => length < 70_000));
    assert.deepEqual(watched.machine.save()[0], unwatched.machine.save()[0]);
  });
});
