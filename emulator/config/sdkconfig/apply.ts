/** Carries an esp32s2.json into the text of an sdkconfig. Derived keys are left for the build to work out. */
import { PADS } from '../../chip/pads';
import { InputError } from '../../core/errors';
import type { Config } from '../config-schema';
import { quote } from '../diagnostics';
import { CONSOLE_PADS } from '../pad-uses';
import * as choices from './choices';
import { chosen, keysOf, namesOf, type Choice } from './choices';
import { OFF, ON, SdkconfigText } from './sdkconfig-text';

class Editor {
  readonly notes: string[] = [];

  constructor(
    readonly file: SdkconfigText,
    private readonly isOld: boolean,
  ) {}

  /** Returns false if the file's version of ESP-IDF does not offer it. */
  choose<T>(choice: Choice<T>, value: T | undefined, neighbours: readonly string[] = []): boolean {
    const spellings = value === undefined ? undefined : choice.members.get(value);
    if (!spellings) return false;
    const { file } = this;
    const [wanted, keys] = [namesOf(spellings), keysOf(choice)];
    const present = keys.filter((key) => file.has(key));
    if (!wanted.some((key) => file.has(key))) {
      if (file.isGenerated && present.length > 0) {
        this.notes.push(`This project's ESP-IDF does not offer CONFIG_${wanted[0]}, so the ${choice.subject} stays.`);
        return false;
      }
      // ESP-IDF 4 had changed the console's spelling before its end, and still takes the old one.
      file.set(wanted[this.isOld ? wanted.length - 1 : 0], ON, [...keys, ...neighbours]);
    }
    for (const key of present) file.set(key, wanted.includes(key) ? ON : OFF);
    return true;
  }

  psram(megabytes: number): void {
    const present = namesOf(choices.PSRAM).filter((key) => this.file.has(key));
    for (const key of present.length > 0 ? present : [namesOf(choices.PSRAM)[Number(this.isOld)]])
      this.file.set(key, megabytes > 0 ? ON : OFF);
    if (typeof chosen(this.file, choices.PSRAM_MB) === 'number') this.choose(choices.PSRAM_MB, megabytes);
  }

  console({ console: port, pins = {} }: Config): void {
    if (port === 'usb' || port === 'none') return void this.choose(choices.CONSOLE, port);
    const uart = port === 'uart1' ? 1 : 0;
    const planned = (line: string): number | undefined =>
      PADS.find(({ name }) => pins[name]?.function === `U${uart}${line}`)?.number;
    const direct = (line: string): number | undefined =>
      PADS.find(({ functions }) => functions.includes(`U${uart}${line}`))?.number;
    const [tx, rx] = ['TXD', 'RXD'].map((line) => planned(line) ?? direct(line));
    const isUsual = uart === 0 && tx === CONSOLE_PADS.tx && rx === CONSOLE_PADS.rx;
    if (isUsual && port === undefined) return;
    // Only a custom console can have its own baud rate, which going back to the default would lose.
    if (isUsual && chosen(this.file, choices.CONSOLE) !== 'custom') return void this.choose(choices.CONSOLE, 'uart0');
    if (!this.choose(choices.CONSOLE, 'custom')) return;
    for (const line of ['TXD', 'RXD'].filter((each) => uart === 1 && planned(each) === undefined))
      this.notes.push(`No pin has U1${line}, so the console takes GPIO${direct(line)} for it.`);
    const neighbours = [...keysOf(choices.CONSOLE), ...keysOf(choices.CONSOLE_UART), choices.CONSOLE_PIN_KEYS.TXD];
    this.choose(choices.CONSOLE_UART, uart, neighbours);
    this.file.set(choices.CONSOLE_PIN_KEYS.TXD, String(tx), neighbours);
    this.file.set(choices.CONSOLE_PIN_KEYS.RXD, String(rx), neighbours);
  }
}

/**
 * The new text, and what this file could not take. `project` is the sdkconfig that shows which spellings the project
 * uses, for a file of defaults that does not. Throws InputError, worded to follow the file's name, if it is for another chip.
 */
export function applyToSdkconfig(config: Config, text: string, project = text): { text: string; notes: string[] } {
  const file = new SdkconfigText(text);
  const target = choices.otherTarget(file);
  if (target !== undefined)
    throw new InputError(`is for ${quote(target)}. Run "idf.py set-target esp32s2", or correct its CONFIG_IDF_TARGET.`);
  const editor = new Editor(file, [file, new SdkconfigText(project)].some(choices.hasOldSpellings));
  const { clocks: { cpu, slow } = {}, board: { flashMB, psramMB } = {} } = config;
  editor.choose(choices.CPU_MHZ, cpu?.source === 'pll' ? cpu.mhz : undefined);
  editor.choose(choices.SLOW_CLOCK, slow?.source);
  editor.choose(choices.FLASH_MB, flashMB);
  if (psramMB !== undefined) editor.psram(psramMB);
  editor.console(config);
  return { text: file.text, notes: editor.notes };
}

/** The choices that no sdkconfig can express, each with where it goes instead. */
export function beyondSdkconfig({ clocks = {}, pins = {}, efuses = {}, console: port }: Config): string[] {
  const { cpu, pll, apll, refTick, slow, fast } = clocks;
  const consoleLines = port === 'uart1' ? /^U1[TR]XD$/ : port === 'usb' || port === 'none' ? /^$/ : /^U0[TR]XD$/;
  const forCode = [
    cpu && cpu.source !== 'pll' && `a CPU clock from "${cpu.source}"`,
    pll?.mhz === 320 && 'a PLL at 320 MHz',
    apll && 'the audio PLL',
    refTick && "REF_TICK's divider",
    (slow?.divider ?? 1) !== 1 && "the slow clock's divider",
    fast && 'the RTC fast clock',
    Object.values(pins).some((plan) => !consoleLines.test(plan.function ?? 'input')) && "pins other than the console's",
  ].filter((each) => typeof each === 'string');
  const list = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(forCode);
  return [
    forCode.length > 0 && `sdkconfig cannot express ${list}: set that in code, with the generated C header.`,
    Object.keys(efuses).length > 0 && 'sdkconfig does not hold eFuses: export them as espefuse commands.',
  ].filter((each) => typeof each === 'string');
}
