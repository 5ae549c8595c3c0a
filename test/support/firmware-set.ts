import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fromSeconds } from '../../emulator/core/time';
import { readFirmware } from '../../emulator/firmware/firmware';
import { Machine, type MachineOptions } from '../../emulator/machine';
import { readRomElf, type Rom } from '../../emulator/rom/rom';

/** Third-party builds and Espressif's ROM, which are not part of this project. docs/development.md has the layout. */
export const FIRMWARE_SET = process.env.ESP32S2_FIRMWARE_SET ?? join(homedir(), '.cache', 'esp32s2-firmware');
export const hasFirmwareSet = existsSync(join(FIRMWARE_SET, 'index.json'));
export const ROM_PATH = join(FIRMWARE_SET, 'rom', 'rom.elf');

export interface Build {
  name: string;
  console: string;
  wifi: boolean;
  expect: string[];
}

export function builds(): Build[] {
  if (!hasFirmwareSet) return [];
  return JSON.parse(readFileSync(join(FIRMWARE_SET, 'index.json'), 'utf8')).filter(({ name }: Build) => name !== 'rom');
}

export type Step = { 'wait-serial': string } | { 'write-serial': string } | { delay: '1s' };

/** What a person would have to do to see a build's expected lines. */
const FIRST_STEPS: Record<string, Step[]> = {
  'circuitpython-7.2': [{ 'wait-serial': 'Press any key to enter the REPL' }, { 'write-serial': '\r' }],
};

/** Where index.json does not list a build's lines in the order in which it prints them. */
const PRINTING_ORDER: Record<string, number[]> = { 'idf42-wifi-scan-sleep': [0, 2, 1, 3] };

/** A scenario that ends at a build's last expected line, or after a second if it has none. */
export function stepsToExpectations({ name, expect }: Build): Step[] {
  if (expect.length === 0) return [{ delay: '1s' }];
  const lines = PRINTING_ORDER[name]?.map((index) => expect[index]) ?? expect;
  return [...(FIRST_STEPS[name] ?? []), ...lines.map((text) => ({ 'wait-serial': text }))];
}

/** Skips the enclosing suite where the set is absent, and says so. */
export function requireFirmwareSet() {
  before(function () {
    if (hasFirmwareSet) return;
    console.log(`    Skipped, because the firmware set is not in ${FIRMWARE_SET}.`);
    this.skip();
  });
}

/** A file of a build: by default its whole flash image, else its ELF, else its app. */
export function buildFile(name: string, file?: string) {
  const candidates = (file ? [file] : ['flash.bin', 'program.elf', 'app.bin']).map((each) =>
    join(FIRMWARE_SET, name, each),
  );
  return candidates.find((path) => existsSync(path)) ?? candidates[0];
}

let rom: Rom | undefined;

export const readBytes = (path: string) => new Uint8Array(readFileSync(path));

export const espressifRom = () => (rom ??= readRomElf(readBytes(ROM_PATH)));

/** A machine with its console captured. */
export class Session {
  readonly machine: Machine;
  output = '';
  private searchFrom = 0;
  private awaited?: string;

  constructor(options: MachineOptions) {
    this.machine = new Machine(options);
    this.machine.console.onOutput((byte) => {
      this.output += String.fromCharCode(byte);
      if (this.awaited && this.output.endsWith(this.awaited)) this.machine.cpu.requestStop();
    });
  }

  run(seconds: number) {
    this.machine.run(this.machine.now + fromSeconds(seconds));
  }

  /** Runs until `text` appears after the last text that was waited for. */
  waitFor(text: string, seconds = 30) {
    this.awaited = text;
    const deadline = this.machine.now + fromSeconds(seconds);
    while (!this.output.includes(text, this.searchFrom) && this.machine.now < deadline) this.machine.run(deadline);
    this.awaited = undefined;
    const index = this.output.indexOf(text, this.searchFrom);
    if (index < 0)
      throw new Error(`${JSON.stringify(text)} did not appear. The console ends:\n${this.output.slice(-1500)}`);
    this.searchFrom = index + text.length;
  }

  type(text: string) {
    this.machine.input({ kind: 'serial', bytes: [...Buffer.from(text)] });
  }
}

/** Powers on a build from the set, by default with Espressif's ROM. */
export function boot(name: string, options: Partial<MachineOptions> & { file?: string } = {}) {
  return new Session({
    firmware: readFirmware(readBytes(buildFile(name, options.file))),
    rom: espressifRom(),
    ...options,
  });
}
