/** A first esp32s2.json, from what a project's sdkconfig already says. */
import { padFacts } from '../../chip/pads';
import { CONFIG_VERSION } from '../config-schema';
import { applyEdits, type ConfigEdit } from '../edit';
import * as choices from './choices';
import { chosen, namesOf } from './choices';
import { ON, SdkconfigText } from './sdkconfig-text';

function consoleEdits(file: SdkconfigText): ConfigEdit[] {
  const port = chosen(file, choices.CONSOLE);
  if (port !== 'custom') return [{ path: ['console'], value: port }];
  const uart = chosen(file, choices.CONSOLE_UART) ?? 0;
  const pins = Object.entries(choices.CONSOLE_PIN_KEYS).flatMap(([line, key]) => {
    const pad = padFacts(Number(file.get(key)));
    return pad ? [{ path: ['pins', pad.name, 'function'], value: `U${uart}${line}` }] : [];
  });
  return [{ path: ['console'], value: `uart${uart}` }, ...pins];
}

function psramMegabytes(file: SdkconfigText): number | undefined {
  const support = namesOf(choices.PSRAM).map((key) => file.get(key));
  if (!support.includes(ON)) return support.some((value) => value !== undefined) ? 0 : undefined;
  const size = chosen(file, choices.PSRAM_MB);
  return typeof size === 'number' ? size : 2;
}

/** The texts are in the order that the build reads them, so a later one wins. Those for another chip are passed over. */
export function configFromSdkconfig(texts: readonly string[]): string {
  const ours = texts.filter((text) => choices.otherTarget(new SdkconfigText(text)) === undefined);
  const file = new SdkconfigText(ours.join('\n'));
  const [mhz, slow] = [chosen(file, choices.CPU_MHZ), chosen(file, choices.SLOW_CLOCK)];
  const edits: ConfigEdit[] = [
    { path: ['clocks', 'cpu'], value: mhz && { source: 'pll', mhz } },
    { path: ['clocks', 'slow'], value: slow && { source: slow } },
    ...consoleEdits(file),
    { path: ['board', 'flashMB'], value: chosen(file, choices.FLASH_MB) },
    { path: ['board', 'psramMB'], value: psramMegabytes(file) },
  ];
  return applyEdits(`{\n  "version": ${CONFIG_VERSION},\n  "pins": {}\n}\n`, edits);
}
