import assert from 'node:assert/strict';
import { isDeepStrictEqual, inspect } from 'node:util';
import { CLOCKS, GPIO, INTERRUPTS, STATUS, WAVEFORMS } from '../../debug-adapter/protocol-views';
import { RegisterReader } from '../../debug-adapter/registers/register-reader';
import { viewClocks } from '../../debug-adapter/views/clocks';
import { viewGpio } from '../../debug-adapter/views/gpio';
import { viewInterrupts } from '../../debug-adapter/views/interrupts';
import { viewParts } from '../../debug-adapter/views/parts';
import { recorderOf } from '../../debug-adapter/views/recorder';
import { exportVcd } from '../../debug-adapter/views/vcd-export';
import { viewWaveforms } from '../../debug-adapter/views/waveforms';
import { BLOCKS } from '../../emulator/chip/blocks';
import { MATRIX_INPUTS } from '../../emulator/chip/signals';
import type { Machine } from '../../emulator/machine';
import { EAGER_JIT, fingerprint, runInPieces } from '../support/fingerprint';
import type { Action, Workload } from './actions';
import { Player } from './player';
import { WildRandom } from './values';

const NONSENSE = /NaN|undefined|Infinity/;

/** Asks for all that a debugger can show. Each answer must fit the protocol. */
function lookAtEverything(machine: Machine, random: WildRandom) {
  const { now } = machine;
  const blocks = new RegisterReader(machine).read(
    BLOCKS.map(({ name }) => name),
    true,
  );
  for (const { summary } of Object.values(blocks)) assert.doesNotMatch(summary, NONSENSE);
  const source = random.pick(viewInterrupts(machine, {}).sources).name;
  const route = random.oneIn(2) ? { pad: random.between(1, 6) } : { signal: random.pick(MATRIX_INPUTS).name };
  const views = [
    STATUS.parse({ now, isRunning: false, parts: viewParts(machine.board) }),
    INTERRUPTS.view.parse(viewInterrupts(machine, { source })),
    GPIO.view.parse(viewGpio(machine, route, {})),
    CLOCKS.view.parse(viewClocks(machine)),
    WAVEFORMS.view.parse(viewWaveforms(machine, { span: 1 + random.scaled(28), columns: 20 }, {})),
  ];
  for (const text of JSON.stringify(views).split('"')) if (NONSENSE.test(text)) assert.fail(text);
  exportVcd(machine, { channels: ['GPIO1', 'GPIO2'], from: Math.max(0, now - 2000), to: now });
}

/** Where two snapshots first differ, in words. */
function difference(a: unknown, b: unknown, path = ''): string | undefined {
  if (isDeepStrictEqual(a, b)) return undefined;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return `${path}: ${inspect(a)} or ${inspect(b)}`;
  const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])];
  const place = Array.isArray(a) || ArrayBuffer.isView(a) ? path : `${path}{${keys}}`;
  return keys.map((key) => difference(Reflect.get(a, key), Reflect.get(b, key), `${place}.${key}`)).find(Boolean);
}

/** How many values a snapshot holds. A block of memory counts as one. */
function sizeOf(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 1;
  if (ArrayBuffer.isView(value)) return value.byteLength === 4096 ? 1 : value.byteLength;
  const parts = Object.values(value);
  if (parts.some(Number.isNaN)) assert.fail(`NaN in the saved state: ${inspect(value)}`);
  return parts.reduce((sum: number, part) => sum + sizeOf(part), 1);
}

/** Repeats a few of the actions. Whatever fills up must be full in the end. */
function checkGrowth(player: Player, actions: readonly Action[], random: WildRandom) {
  const start = random.between(0, actions.length - 1);
  const loop = actions.slice(start, start + 12).filter(({ kind }) => kind !== 'input');
  let size = sizeOf(player.machine.save());
  for (const turns of [10, 100, 1000, 5000, 10000]) {
    for (let turn = 0; turn < turns; turn++) for (const action of loop) player.play(action);
    const before = size;
    size = sizeOf(player.machine.save());
    if (size - before < turns / 2) return;
  }
  assert.fail(`The saved state keeps growing, to ${size} values, under ${inspect(loop)}`);
}

/** Throws if the workload makes the emulator throw, flood the scheduler, grow, or run in two different ways. */
export function checkWorkload({ options, actions }: Workload) {
  const random = new WildRandom(actions.length);
  const plain = new Player(options);
  actions.forEach((action, index) => plain.play(action, index));
  const expected = { log: [...plain.log], fingerprint: fingerprint(plain.machine), state: plain.machine.save() };

  const assertSame = ({ log, machine }: Player, how: string) => {
    const index = log.findIndex((entry, index) => entry !== expected.log[index]);
    assert.equal(log[index], expected.log[index], `${how}, action ${index} gave ${log[index]}: ${expected.log[index]}`);
    if (isDeepStrictEqual(fingerprint(machine), expected.fingerprint)) return;
    assert.fail(`${how}, the state differs at ${difference(machine.save(), expected.state)}`);
  };

  const watched = new Player({ ...options, engine: options.rom ? EAGER_JIT : 'interpreter' }, plain.ends);
  const { machine } = watched;
  recorderOf(machine);
  watched.runTo = (end) => runInPieces(machine, end, () => random.between(1, 2 * (end - machine.now)));
  const moment = random.between(0, actions.length - 1);
  const playOn = (player: Player) => actions.forEach((action, index) => index > moment && player.play(action, index));
  actions.slice(0, moment + 1).forEach((action, index) => watched.play(action, index));
  lookAtEverything(machine, random);
  const snapshot = machine.save();
  playOn(watched);
  assertSame(watched, 'Cut into pieces and watched');

  plain.machine.restore(snapshot);
  playOn(plain);
  assertSame(plain, `Restored to action ${moment}`);
  if (!options.rom) checkGrowth(plain, actions, random);
}
