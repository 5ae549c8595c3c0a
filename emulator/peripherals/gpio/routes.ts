/** What the registers say about the way of a pad or a signal, as plain data. The router acts on exactly this. */
import { MATRIX_FUNCTION, PADS, RTC_PAD_COUNT, type PadFacts } from '../../chip/pads';
import { GPIO_REGISTERS } from '../../chip/registers/gpio';
import type { IO_MUX_REGISTERS } from '../../chip/registers/io-mux';
import { RTC_PAD_KEYS, type RTC_IO_REGISTERS } from '../../chip/registers/rtc-io';
import { findOutput, MATRIX_OUTPUTS, type MatrixInput } from '../../chip/signals';
import type { PowerMode } from '../../chip/wake-sources';
import type { RegisterViews } from '../../core/register-view';
import type { Level } from '../../core/waveform';
import type { RtcControl } from '../rtc/rtc-control';

export interface RoutingRegisters {
  readonly gpio: RegisterViews<typeof GPIO_REGISTERS>;
  readonly ioMux: RegisterViews<typeof IO_MUX_REGISTERS>;
  readonly rtcIo: RegisterViews<typeof RTC_IO_REGISTERS>;
  readonly rtc: RtcControl['settings'];
}

export interface PadRoute {
  /** The block that controls the pad. */
  readonly mux: 'IO_MUX' | 'RTC_IO';
  /** `GPIO` for the matrix, `RTC_GPIO`, or a direct function. Undefined if the selected one does not exist. */
  readonly function?: string;
  /** `register` is the pad's bit in the OUT register of GPIO or RTC IO. */
  readonly levelFrom: 'register' | 'signal' | 'nothing';
  /** The peripheral output, where `levelFrom` is `signal`. */
  readonly signal?: string;
  readonly levelInverted: boolean;
  /** `register` is the pad's bit in the ENABLE register of GPIO or RTC IO. */
  readonly enableFrom: 'register' | 'signal' | 'always' | 'never';
  readonly enableInverted: boolean;
  readonly openDrain: boolean;
  readonly inputEnabled: boolean;
  readonly inputFiltered: boolean;
  readonly pullUp: boolean;
  readonly pullDown: boolean;
  /** The pad ignores all of the above, and stays as it was. */
  readonly held: boolean;
}

export type InputRoute =
  | { readonly via: 'matrix' | 'IO_MUX'; readonly pad: number; readonly inverted: boolean }
  /** `constant` was asked for in the matrix; `unrouted` is the signal's default. */
  | { readonly via: 'constant' | 'unrouted'; readonly level: Level };

export type OutputPath = Pick<PadRoute, 'levelFrom' | 'signal' | 'levelInverted' | 'enableFrom' | 'enableInverted'>;

const { GPIO_OUT } = GPIO_REGISTERS.FUNCn_OUT_SEL_CFG.fields.OUT_SEL.values;
const { ALWAYS_HIGH } = GPIO_REGISTERS.FUNCn_IN_SEL_CFG.fields.IN_SEL.values;
const OUTPUT_NAMES = new Map(MATRIX_OUTPUTS.map(({ index, name }) => [index, name]));
const RTC_FUNCTIONS = ['RTC_GPIO', undefined, undefined, 'RTC_I2C'];
/** The pad of bit 0 in DIG_PAD_HOLD. */
const FIRST_DIGITAL_HOLD = RTC_PAD_COUNT - 1;

const plainPath = (levelFrom: OutputPath['levelFrom'], signal?: string): OutputPath => ({
  levelFrom,
  signal,
  levelInverted: false,
  enableFrom: levelFrom === 'nothing' ? 'never' : levelFrom,
  enableInverted: false,
});

export function matrixPath({ gpio }: RoutingRegisters, pad: number): OutputPath {
  const { OUT_SEL, OUT_INV_SEL, OEN_SEL, OEN_INV_SEL } = gpio.FUNCn_OUT_SEL_CFG[pad];
  const signal = OUTPUT_NAMES.get(OUT_SEL);
  const isPlain = OUT_SEL >= GPIO_OUT;
  return {
    levelFrom: isPlain ? 'register' : signal ? 'signal' : 'nothing',
    signal,
    levelInverted: OUT_INV_SEL === 1,
    enableFrom: isPlain || OEN_SEL ? 'register' : signal ? 'signal' : 'always',
    enableInverted: OEN_INV_SEL === 1,
  };
}

const directPath = (name = ''): OutputPath => (findOutput(name) ? plainPath('signal', name) : plainPath('nothing'));

const withFixedEnable = (path: OutputPath, enabled: number): OutputPath => ({
  ...path,
  enableFrom: enabled ? 'always' : 'never',
  enableInverted: false,
});

function isHeld({ rtc }: RoutingRegisters, { number, isRtc }: PadFacts, mode: PowerMode): boolean {
  if (isRtc) return rtc.PWC.PAD_FORCE_HOLD === 1 || ((rtc.PAD_HOLD.word >> number) & 1) === 1;
  const { DG_PAD_FORCE_HOLD, DG_PAD_FORCE_UNHOLD, DG_PAD_AUTOHOLD_EN } = rtc.DIG_ISO;
  if (!DG_PAD_FORCE_UNHOLD && (DG_PAD_FORCE_HOLD || (DG_PAD_AUTOHOLD_EN && mode === 'deep'))) return true;
  return ((rtc.DIG_PAD_HOLD.DIG_PAD_HOLD >> (number - FIRST_DIGITAL_HOLD)) & 1) === 1;
}

function rtcRoute(registers: RoutingRegisters, pad: PadFacts, mode: PowerMode): PadRoute {
  const { rtcIo } = registers;
  const settings = rtcIo[RTC_PAD_KEYS[pad.number]];
  const sleeps = mode !== 'awake' && settings.SLP_SEL === 1;
  const path = plainPath(settings.FUN_SEL === 0 ? 'register' : 'nothing');
  return {
    mux: 'RTC_IO',
    function: RTC_FUNCTIONS[settings.FUN_SEL],
    ...(sleeps ? withFixedEnable(path, settings.SLP_OE) : path),
    openDrain: rtcIo.RTC_GPIO_PINn[pad.number].PAD_DRIVER === 1,
    inputEnabled: (sleeps ? settings.SLP_IE : settings.FUN_IE) === 1,
    inputFiltered: false,
    pullUp: settings.RUE === 1,
    pullDown: settings.RDE === 1,
    held: isHeld(registers, pad, mode),
  };
}

function digitalRoute(registers: RoutingRegisters, pad: PadFacts, mode: PowerMode): PadRoute {
  const settings = registers.ioMux[pad.name];
  const sleeps = mode !== 'awake' && settings.SLP_SEL === 1;
  const name = pad.functions[settings.MCU_SEL];
  let path = name === MATRIX_FUNCTION ? matrixPath(registers, pad.number) : directPath(name);
  if (pad.inputOnly) path = withFixedEnable(path, 0);
  else if (sleeps) path = withFixedEnable(path, settings.MCU_OE);
  return {
    mux: 'IO_MUX',
    function: name,
    ...path,
    openDrain: registers.gpio.PINn[pad.number].PAD_DRIVER === 1,
    inputEnabled: (sleeps ? settings.MCU_IE : settings.FUN_IE) === 1,
    inputFiltered: settings.FILTER_EN === 1,
    pullUp: (sleeps ? settings.MCU_WPU : settings.FUN_WPU) === 1,
    pullDown: (sleeps ? settings.MCU_WPD : settings.FUN_WPD) === 1,
    held: isHeld(registers, pad, mode),
  };
}

export function padRoute(registers: RoutingRegisters, pad: PadFacts, mode: PowerMode): PadRoute {
  const isRtc = pad.isRtc && registers.rtcIo[RTC_PAD_KEYS[pad.number]].MUX_SEL === 1;
  if (isRtc) return rtcRoute(registers, pad, mode);
  const route = digitalRoute(registers, pad, mode);
  return mode === 'deep'
    ? { ...route, enableFrom: 'never', enableInverted: false, inputEnabled: false, pullUp: false, pullDown: false }
    : route;
}

/** `padRoutes` is indexed by pad number. */
export function inputRoute(
  { gpio }: RoutingRegisters,
  padRoutes: readonly PadRoute[],
  signal: MatrixInput,
): InputRoute {
  const { SIG_IN_SEL, IN_SEL, IN_INV_SEL } = gpio.FUNCn_IN_SEL_CFG[signal.index];
  if (SIG_IN_SEL) {
    if (padRoutes[IN_SEL]) return { via: 'matrix', pad: IN_SEL, inverted: IN_INV_SEL === 1 };
    return { via: 'constant', level: (Number(IN_SEL === ALWAYS_HIGH) ^ IN_INV_SEL) as Level };
  }
  const direct = PADS.find(({ number }) => padRoutes[number].function === signal.name);
  return direct
    ? { via: 'IO_MUX', pad: direct.number, inverted: false }
    : { via: 'unrouted', level: signal.unroutedLevel };
}
