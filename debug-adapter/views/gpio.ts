import { findRegister } from '../../emulator/chip/blocks';
import { vcdValue } from '../../emulator/board/vcd';
import { MATRIX_FUNCTION, PADS, type PadFacts } from '../../emulator/chip/pads';
import { fieldValue } from '../../emulator/chip/register-layout';
import { findInput, findOutput } from '../../emulator/chip/signals';
import { LOW } from '../../emulator/core/waveform';
import type { Machine } from '../../emulator/machine';
import type { Target } from '../host/target-files';
import type { Explanation, GPIO, GpioView, QueryOf } from '../protocol-views';
import { explainInput, explainOutput, explainUnrouted, servesMemory } from './explain-route';
import { rhythmOf } from './measure';
import { findReaders, readPad, type PadState } from './pad-state';
import { partAt } from './parts';
import { firstBreak } from './steps';

type PadView = GpioView['pads'][number];

/** The ADC, the DAC and touch sensing take a pad with its digital input and output off. */
const isAnalog = ({ route, enableBit }: PadState): boolean =>
  route.mux === 'RTC_IO' && !route.inputEnabled && !enableBit;

/** Which ways the firmware or the board seems to want. A break elsewhere is only a pad that is not in use. */
function wants(pad: PadState): { output: boolean; input: boolean } {
  const { output, outBit, enableBit, readers, hasInterrupt, net, facts } = pad;
  const isPlainOutput = enableBit === 1 || (outBit === 1 && !pad.route.inputEnabled);
  const isOutput = output.levelFrom === 'register' ? isPlainOutput : output.via !== 'RTC_IO';
  const isDrivenFromOutside = [...net.high, ...net.low].some((name) => name !== facts.name);
  return {
    output: isOutput,
    input: readers.length > 0 || hasInterrupt || (isDrivenFromOutside && !isOutput && !isAnalog(pad)),
  };
}

/** The wanted way first. */
function pathsOf(pad: PadState): Explanation[] {
  const { output, input } = wants(pad);
  const paths = [
    { ...explainOutput(pad), isUnused: (input || isAnalog(pad)) && !output },
    { ...explainInput(pad), isUnused: (output || isAnalog(pad)) && !input },
  ];
  return output ? paths : paths.reverse();
}

function functionOf(pad: PadState, direction: PadView['direction']): string {
  const { route, readers } = pad;
  const signals = new Set(
    [route.signal ?? [], readers.flatMap(({ signal, via }) => (via === 'bypassed' ? [] : signal))].flat(),
  );
  if (signals.size > 0) return [...signals].join(', ');
  if (isAnalog(pad)) return 'analog';
  if (route.function !== MATRIX_FUNCTION) return route.function ?? 'no function';
  return { input: 'GPIO in', output: 'GPIO out', both: 'GPIO out', off: 'GPIO' }[direction];
}

/** The model only stores it. */
function driveOf({ bus }: Machine, { name }: PadFacts): PadView['drive'] {
  const { block, placed } = findRegister(`IO_MUX.${name}`)!;
  const field = placed.fields.find((each) => each.name === 'FUN_DRV')!;
  return fieldValue(bus.peripherals.peek(block.base + placed.offset), field) as PadView['drive'];
}

export function describePad(machine: Machine, facts: PadFacts, pad = readPad(machine, facts)): PadView {
  const { board, pins, now } = machine;
  const { number } = facts;
  const { inputEnabled, pullUp, pullDown, openDrain } = pad.route;
  const { wire, condition, volts } = board.net(number);
  const drives = pins.pads[number].driver.state.enable !== LOW;
  const direction = drives ? (inputEnabled ? 'both' : 'output') : inputEnabled ? 'input' : 'off';
  const { output, input } = wants(pad);
  const broken = firstBreak([...(output ? explainOutput(pad).steps : []), ...(input ? explainInput(pad).steps : [])]);
  const isMemory = servesMemory(pad);
  return {
    number,
    function: functionOf(pad, direction),
    value: vcdValue(wire.waveform, condition, now),
    rhythm: rhythmOf(wire.waveform),
    direction,
    pull: pullUp ? (pullDown ? 'both' : 'up') : pullDown ? 'down' : 'none',
    openDrain,
    drive: driveOf(machine, facts),
    volts,
    appliedVolts: board.appliedVolts(number),
    isTouched: board.environment.isTouched(number),
    use: isMemory ? 'memory' : output || input || isAnalog(pad) || partAt(board, number) ? 'used' : 'free',
    problem: isMemory ? undefined : broken && `${broken.gate}: ${broken.text}`,
  };
}

function pathsOfSignal(machine: Machine, pads: readonly PadState[], name: string): Explanation[] {
  const paths: Explanation[] = [];
  const [output, input] = [findOutput(name), findInput(name)];
  if (output) {
    const driven = pads.filter((pad) => pad.output.signal === output.name);
    paths.push(...(driven.length > 0 ? driven.map(explainOutput) : [explainUnrouted(output.name, output.index)]));
  }
  if (input) {
    const route = machine.pins.inputRoute(input);
    const readersOf = (pad: PadState): PadState['readers'] => pad.readers.filter(({ signal }) => signal === input.name);
    const pad = pads.find((each) => readersOf(each).length > 0);
    if (pad) paths.push(explainInput(pad, readersOf(pad)));
    else if ('level' in route)
      paths.push(
        explainUnrouted(input.name, input.index, { level: route.level, isConstant: route.via === 'constant' }),
      );
  }
  return paths;
}

export function viewGpio(machine: Machine, query: QueryOf<typeof GPIO>, labels: Target['pinLabels']): GpioView {
  const readers = findReaders(machine);
  const pads = PADS.map((facts) => readPad(machine, facts, readers));
  const { inputs, outputs } = machine.pins.signals;
  const names = new Set([...[...inputs.keys()].map(({ name }) => name), ...outputs.keys()]);
  const carries = ({ output, readers }: PadState, name: string): boolean =>
    output.signal === name || readers.some(({ signal }) => signal === name);
  const { celsius, supplyVolts } = machine.board.environment;
  const selected = pads.find(({ facts }) => facts.number === query.pad);
  return {
    pads: pads.map((pad) => ({ ...describePad(machine, pad.facts, pad), label: labels[pad.facts.name] })),
    signals: [...names].sort().map((name) => ({
      name,
      pads: pads.filter((pad) => carries(pad, name)).map(({ facts }) => facts.number),
    })),
    paths: query.signal ? pathsOfSignal(machine, pads, query.signal) : selected ? pathsOf(selected) : [],
    environment: { celsius, supplyVolts },
  };
}
