/** What is wrong or risky in the plan for the pins. */
import { PADS, STRAP_PADS, type PadFacts } from '../chip/pads';
import type { Config } from './config-schema';
import { quote, type Problem } from './diagnostics';
import { plainValues } from './efuse-values';
import { identifierOf } from './labels';
import {
  CONSOLE_PADS,
  FLASH_PADS,
  isDirect,
  isOneInput,
  isRoutable,
  JTAG_PADS,
  padsFor,
  PSRAM_SELECT_PAD,
  slowClockPads,
  USB_PADS,
} from './pad-uses';
import type { PinPlan } from './pins';

interface PlannedPin {
  readonly pad: PadFacts;
  readonly plan: PinPlan;
  /** Its function. */
  readonly use: string;
  /** The pins before it in the file. */
  readonly earlier: readonly (readonly [string, PinPlan])[];
  readonly config: Config;
  readonly isBurned: (efuse: string) => boolean;
}

/** Without a key, it is about the pad itself. */
type Verdict = Pick<Problem, 'code' | 'severity' | 'message'> & { readonly key?: keyof PinPlan };
type Rule = (pin: PlannedPin) => Verdict | undefined;

const error = (code: string, message: string, key?: keyof PinPlan): Verdict => ({ code, message, key });
const warning = (code: string, message: string, key?: keyof PinPlan): Verdict => ({
  ...error(code, message, key),
  severity: 'warning',
});

const reachable: Rule = ({ pad, use }) => {
  const legal = padsFor(use);
  if (legal.includes(pad)) return undefined;
  if (isRoutable(use))
    return error('input-only-pad', `${pad.name} is input only. Choose another pin for ${use}.`, 'function');
  const names = legal.map(({ name }) => name).join(' or ');
  return error('wrong-pad', `${use} does not pass through the GPIO matrix. Put it on ${names}.`, 'function');
};

const oneSource: Rule = ({ use, earlier }) => {
  const rival = earlier.find(([, plan]) => plan.function === use)?.[0];
  if (rival === undefined || !isOneInput(use)) return undefined;
  return error('input-on-two-pads', `${use} can come from only one pin, and ${rival} has it. Remove one.`, 'function');
};

const memory: Rule = ({ pad, use, config: { board } }) => {
  if (isDirect(pad, use)) return undefined;
  if (FLASH_PADS.includes(pad.number))
    return error('flash-pin', `${pad.name} is wired to the flash, which the program runs from. Choose another pin.`);
  if (pad.number !== PSRAM_SELECT_PAD || board?.psramMB === 0) return undefined;
  const message = `${pad.name} selects the PSRAM. Choose another pin, or set "psramMB" to 0 if the board has none.`;
  return (board?.psramMB === undefined ? warning : error)('psram-pin', message);
};

const strap: Rule = ({ pad, isBurned }) => {
  const effect = {
    [STRAP_PADS.bootMode]: 'low at reset starts download mode. Let nothing outside hold it low',
    [STRAP_PADS.vddSpi]: 'high at reset gives the flash 1.8 V. Let nothing outside hold it high',
    [STRAP_PADS.romLog]: 'high at reset bars download mode. Let nothing outside hold it high',
  }[pad.number];
  if (effect === undefined || (pad.number === STRAP_PADS.vddSpi && isBurned('VDD_SPI_FORCE'))) return undefined;
  return warning('strap-pin', `${pad.name} is a strapping pin: ${effect} then, or choose another pin.`);
};

const usb: Rule = ({ pad, use, config, isBurned }) => {
  if (!USB_PADS.includes(pad.number) || use === 'USB_DM' || use === 'USB_DP' || isBurned('DIS_USB')) return undefined;
  const line = `${pad.name} is USB ${pad.number === USB_PADS[0] ? 'D-' : 'D+'}`;
  return config.console === 'usb'
    ? error('usb-pin', `${line}, and the console is on USB. Choose another pin or another "console".`)
    : warning('usb-pin', `${line}. Choose another pin if the board uses USB.`);
};

const jtag: Rule = ({ pad, use, isBurned }) => {
  const [signal] = pad.functions;
  if (!JTAG_PADS.includes(pad.number) || use === signal || isBurned('HARD_DIS_JTAG')) return undefined;
  return warning('jtag-pin', `${pad.name} is JTAG's ${signal}. Choose another pin if you debug the board over JTAG.`);
};

const serialConsole: Rule = ({ pad, use, config: { console: port = 'uart0', pins = {} } }) => {
  const [signal] = pad.functions;
  if ((pad.number !== CONSOLE_PADS.tx && pad.number !== CONSOLE_PADS.rx) || use === signal) return undefined;
  const hasMoved = port !== 'uart0' || Object.values(pins).some((plan) => plan.function === signal);
  if (!hasMoved)
    return warning('console-pin', `${pad.name} is the console's ${signal}. Choose another pin, or move the console.`);
  if (pad.number === CONSOLE_PADS.rx) return undefined;
  return warning('console-pin', `The ROM drives ${pad.name} at every reset. Choose another pin if that could do harm.`);
};

const crystal: Rule = ({ pad, use, config }) => {
  if (use.startsWith('XTAL_32K') || !slowClockPads(config.clocks).includes(pad.number)) return undefined;
  const source = config.clocks?.slow?.source === 'osc32k' ? 'oscillator' : 'crystal';
  return error('crystal-pin', `${pad.name} is wired to the 32 kHz ${source}. Choose another pin or slow clock.`);
};

const adc2: Rule = ({ use, config: { wifi } }) => {
  if (!use.startsWith('ADC2_') || wifi === false) return undefined;
  const advice = `Use ADC1, on GPIO1 to GPIO10${wifi ? '' : ', or set "wifi" to false'}.`;
  return warning('adc2-with-wifi', `Wi-Fi takes ADC2 when it needs it, and readings then fail. ${advice}`, 'function');
};

const outputSettings: Rule = ({ pad, plan }) => {
  const key = plan.openDrain ? 'openDrain' : plan.drive !== undefined ? 'drive' : undefined;
  if (key === undefined || !pad.inputOnly) return undefined;
  return warning('no-effect', `${pad.name} is input only, so "${key}" has no effect. Remove it.`, key);
};

const label: Rule = ({ plan: { label }, earlier }) => {
  if (label === undefined || label === '') return undefined;
  const name = identifierOf(label);
  if (name === undefined)
    return warning(
      'label-unusable',
      `${quote(label)} gives no name in C, so the header leaves it out. Put a letter from A to Z in it.`,
      'label',
    );
  const rival = earlier.find(([, plan]) => identifierOf(plan.label ?? '') === name)?.[0];
  if (rival === undefined) return undefined;
  return warning(
    'label-collision',
    `This label and that of ${rival} are both ${quote(name)} in C. Change one.`,
    'label',
  );
};

const RULES = [reachable, oneSource, memory, strap, usb, jtag, serialConsole, crystal, adc2, outputSettings, label];

/** An error about a pin hides its warnings, which moving it would make moot. */
export function checkPins(config: Config): Problem[] {
  const entries = Object.entries(config.pins ?? {});
  const efuses = plainValues(config.efuses ?? {});
  const isBurned = (efuse: string): boolean => (efuses[efuse] ?? 0n) !== 0n;
  return entries.flatMap(([name, plan], index) => {
    const pad = PADS.find((each) => each.name === name);
    if (!pad) return [];
    const pin = { pad, plan, use: plan.function ?? 'input', earlier: entries.slice(0, index), config, isBurned };
    const verdicts = RULES.flatMap((rule) => rule(pin) ?? []);
    const firstError = verdicts.find(({ severity }) => severity === undefined);
    return (firstError ? [firstError] : verdicts).map(({ key, ...verdict }) =>
      key ? { ...verdict, path: ['pins', name, key] } : { ...verdict, path: ['pins', name], atKey: true },
    );
  });
}
