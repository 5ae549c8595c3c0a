import { MATRIX_FUNCTION, VDD_SPI_PADS } from '../../emulator/chip/pads';
import type { Explanation, Step } from '../protocol-views';
import type { PadReader, PadState } from './pad-state';
import { blocked, explanation, list, note, open } from './steps';

const MATRIX = 'Matrix selection';

/** Flash and PSRAM, whose transfers the emulator does not put on the pads. */
export const servesMemory = ({ facts, route }: PadState): boolean =>
  VDD_SPI_PADS.always.includes(facts.number) && route.function?.startsWith('SPI') === true;

const outSelect = ({ facts }: PadState): string => `GPIO.FUNC${facts.number}_OUT_SEL_CFG`;
const registerBlock = ({ output }: PadState): string => (output.via === 'RTC_IO' ? 'RTC_IO' : 'GPIO');

function selection(pad: PadState): Step {
  const { via, levelFrom, signal } = pad.output;
  const gate = via === 'matrix' ? MATRIX : 'Source';
  if (levelFrom === 'register')
    return open(gate, `Its bit in the OUT register of ${registerBlock(pad)}, now ${pad.outBit}.`);
  if (levelFrom === 'nothing') {
    if (via !== 'matrix')
      return blocked(gate, 'FUN_SEL in RTC_IO selects a function that drives nothing. Write 0 for RTC GPIO.');
    return blocked(
      gate,
      `${outSelect(pad)}.OUT_SEL selects no signal. Write a signal's number, or 256 for plain GPIO.`,
    );
  }
  if (servesMemory(pad))
    return note(gate, `${signal} serves the flash or PSRAM. The emulator does not show that traffic on the pad.`);
  if (pad.isSignalEnabled === undefined)
    return blocked(gate, `${signal} is selected, but the emulator has no model that drives it.`);
  return open(
    gate,
    `${signal}${via === 'direct' ? ', bypassing the matrix' : ''}. Writes to GPIO.OUT have no effect here.`,
  );
}

function outputEnable(pad: PadState): Step {
  const gate = 'Output enable';
  const { enableFrom, enableInverted, signal } = pad.output;
  if (pad.facts.inputOnly) return blocked(gate, `${pad.facts.name} is input only. Use another pad.`);
  if (enableFrom === 'never') return blocked(gate, "The pad's function or its sleep settings keep the driver off.");
  const isAsked =
    enableFrom === 'always' || (enableFrom === 'register' ? pad.enableBit === 1 : pad.isSignalEnabled === true);
  if (isAsked && enableInverted)
    return blocked(gate, `${outSelect(pad)}.OEN_INV_SEL inverts the enable, which turns the driver off. Clear it.`);
  if (enableInverted) return note(gate, `On, only because ${outSelect(pad)}.OEN_INV_SEL inverts the enable.`);
  if (enableFrom === 'always') return open(gate, 'Always on.');
  if (enableFrom === 'signal')
    return isAsked ? open(gate, `${signal} turns the driver on.`) : note(gate, `${signal} has the driver off for now.`);
  const bit = `Its bit in the ENABLE register of ${registerBlock(pad)}`;
  return isAsked
    ? open(gate, `${bit} is set.`)
    : blocked(gate, `${bit} is clear. Set it, as gpio_set_direction() does.`);
}

function rtcMux({ facts, route }: PadState, wantsRtc: boolean): Step[] {
  const gate = 'RTC mux';
  if (!facts.isRtc) return [];
  if (route.mux === 'IO_MUX') return [open(gate, 'The pad belongs to the digital side.')];
  if (wantsRtc) return [open(gate, 'The pad belongs to RTC IO.')];
  return [
    blocked(
      gate,
      'MUX_SEL gives the pad to RTC IO, so the matrix and IO MUX are cut off. Clear it, as rtc_gpio_deinit() does.',
    ),
  ];
}

function ioMuxFunction({ facts, route, output }: PadState): Step[] {
  const gate = 'IO MUX function';
  if (route.mux === 'RTC_IO') return [];
  if (route.function === MATRIX_FUNCTION) return [open(gate, 'GPIO: the pad takes what the matrix gives.')];
  if (output.via === 'direct') return [open(gate, `${route.function}.`)];
  return [
    blocked(gate, `IO_MUX.${facts.name}.MCU_SEL selects ${route.function ?? 'no function'}, not the matrix. Write 1.`),
  ];
}

function hold({ route }: PadState, stop: typeof blocked): Step {
  return route.held
    ? stop(
        'Hold',
        'RTC_CNTL holds the pad as it was, so it ignores new levels and settings. Release it, as gpio_hold_dis() does.',
      )
    : open('Hold', 'Not held.');
}

function driver({ route, net }: PadState): Step {
  if (!route.openDrain) return open('Driver', 'Push-pull.');
  return net.isPulledUp
    ? open('Driver', 'Open drain, with a pull-up.')
    : blocked(
        'Driver',
        'Open drain with no pull-up, so it can never go high. Set FUN_WPU in IO_MUX, or add a resistor to the board.',
      );
}

function netStep({ net: { condition, high, low, isPulledUp, isPulledDown, volts = 0 } }: PadState): Step {
  if (condition === 'contended')
    return blocked(
      'Net',
      `Contention: driven high by ${list(high)} and low by ${list(low)}. Make one side an input, or both open drain.`,
    );
  if (condition === 'floating')
    return note('Net', 'Floating: nothing drives or pulls it, so a real chip would read noise.');
  const drivers = [...high, ...low];
  const pull = isPulledUp && isPulledDown ? `both ways, to ${volts.toFixed(2)} V` : isPulledUp ? 'up' : 'down';
  return open(
    'Net',
    drivers.length > 0 ? `Driven by ${list(drivers)}.` : `Nothing drives it, and it is pulled ${pull}.`,
  );
}

/** From the peripheral or the OUT register to the net. */
export function explainOutput(pad: PadState): Explanation {
  const { via, signal, levelInverted } = pad.output;
  const inversion = levelInverted
    ? note('Inversion', `${outSelect(pad)}.OUT_INV_SEL is set: the pad shows the opposite level.`)
    : open('Inversion', 'Not inverted.');
  const steps = [
    selection(pad),
    ...(via === 'matrix' ? [inversion] : []),
    outputEnable(pad),
    ...rtcMux(pad, via === 'RTC_IO'),
    ...ioMuxFunction(pad),
    hold(pad, blocked),
    driver(pad),
    netStep(pad),
  ];
  const title = `Output: ${signal ?? `${registerBlock(pad)}.OUT`} → ${pad.facts.name}`;
  return explanation(title, steps, levelInverted ? 'Reaches the pad, inverted' : 'Reaches the pad');
}

function readerSteps({ signal, via, inverted }: PadReader): Step[] {
  if (via === 'IO_MUX') return [open('IO MUX function', `${signal}, bypassing the matrix.`)];
  if (via === 'bypassed')
    return [
      blocked(
        MATRIX,
        `IN_SEL of ${signal} names this pad, but SIG_IN_SEL is clear, so the matrix is bypassed. Set it.`,
      ),
    ];
  const inversion = inverted ? [note('Inversion', `IN_INV_SEL is set: ${signal} sees the opposite level.`)] : [];
  return [open(MATRIX, `${signal} follows this pad.`), ...inversion];
}

/** From the net to these peripheral inputs, or with none to the IN register. */
export function explainInput(pad: PadState, readers = pad.readers): Explanation {
  const { route, facts } = pad;
  const wantsRtc = route.mux === 'RTC_IO' && readers.length === 0 && !pad.hasInterrupt;
  const where = route.mux === 'RTC_IO' ? "the pad's RTC_IO register" : `IO_MUX.${facts.name}`;
  const steps = [
    netStep(pad),
    ...(route.held ? [hold(pad, note)] : []),
    ...rtcMux(pad, wantsRtc),
    route.inputEnabled
      ? open('Input enable', route.inputFiltered ? 'On, with the glitch filter.' : 'On.')
      : blocked(
          'Input enable',
          `FUN_IE is clear in ${where}, so the input always reads 0. Set it, as gpio_set_direction() does.`,
        ),
    ...readers.flatMap(readerSteps),
  ];
  const target = readers.length > 0 ? list(readers.map(({ signal }) => signal)) : `${wantsRtc ? 'RTC_IO' : 'GPIO'}.IN`;
  const how = readers.some(({ inverted }) => inverted) ? ', inverted' : '';
  return explanation(`Input: ${facts.name} → ${target}`, steps, `Reaches ${target}${how}`);
}

/** For a signal that no pad is tied to. `level` is what an input sees instead. */
export function explainUnrouted(
  signal: string,
  index: number,
  input?: { level: number; isConstant: boolean },
): Explanation {
  if (!input) {
    const text = `No pad selects ${signal}. Write ${index} to OUT_SEL in the pad's GPIO.FUNCn_OUT_SEL_CFG.`;
    return explanation(`Output: ${signal}`, [blocked(MATRIX, text)], '');
  }
  const cause = input.isConstant ? 'IN_SEL names no pad' : 'No pad is routed to it';
  const text = `${cause}, so ${signal} is always ${input.level}. Write a pad's number to IN_SEL in GPIO.FUNC${index}_IN_SEL_CFG, and set SIG_IN_SEL.`;
  return explanation(`Input: ${signal}`, [blocked(MATRIX, text)], '');
}
