import { types } from 'node:util';
import * as z from 'zod';
import { Program } from '../debug-adapter/debuginfo/program';
import { describeFinding } from '../debug-adapter/host/describe-finding';
import type { Target } from '../debug-adapter/host/target';
import { quote } from '../emulator/config/diagnostics';
import { INPUT_RANGES } from '../emulator/config/input-ranges';
import { InputError } from '../emulator/core/errors';
import type { Finding } from '../emulator/core/findings';
import { hex } from '../emulator/core/format';
import { fromSeconds, toSeconds, type Ticks } from '../emulator/core/time';
import { Machine } from '../emulator/machine';
import type * as Api from './api';
import { between, checked, duration, period, wholeBetween } from './arguments';
import { Parts } from './parts';
import { padNamed, pinOf } from './pins';
import { readNumber } from './read-number';
import { timedOut } from './timeout-error';
import { lineMatcher, textMatcher, Transcript, type Matcher } from './transcript';

/** More than any one memory has. */
const MAX_READ = 16 * 1024 * 1024;

const anyText = z.string();
const waitOptions = z.strictObject({ timeout: duration.default(30) });
const pollOptions = waitOptions.extend({ interval: period.default(0.001) });

/** api.ts describes the members. The fields are private at run time too, so that nobody comes to depend on them. */
export class Chip implements Api.Chip {
  readonly #machine: Machine;
  readonly #program: Program;
  readonly #parts: Parts;
  readonly #pinLabels: Target['pinLabels'];
  readonly #transcript = new Transcript();
  readonly #findings: Api.Finding[] = [];
  readonly #restorers = new WeakMap<Api.Snapshot, () => void>();

  constructor(target: Target) {
    const machine = (this.#machine = new Machine(target.options));
    this.#program = new Program(target, machine.memory);
    this.#parts = new Parts(machine);
    this.#pinLabels = target.pinLabels;
    machine.console.onOutput((byte) => this.#transcript.add(byte));
    const note = (finding: Finding): void => {
      const message = describeFinding(finding, this.#program);
      this.#findings.push({ id: finding.id, message, pc: finding.pc >>> 0, seconds: toSeconds(finding.time) });
    };
    machine.findings.all.forEach(note);
    machine.findings.onFinding(note);
  }

  get seconds(): number {
    return toSeconds(this.#machine.now);
  }

  get output(): string {
    return this.#transcript.text;
  }

  get findings(): readonly Api.Finding[] {
    return [...this.#findings];
  }

  run(seconds: number): void {
    this.#runTo(this.#machine.now + fromSeconds(checked('seconds', duration, seconds)));
  }

  waitFor(text: string, options?: Api.WaitOptions): void;
  waitFor(line: RegExp, options?: Api.WaitOptions): RegExpExecArray;
  waitFor(wanted: string | RegExp, options: Api.WaitOptions = {}): RegExpExecArray | void {
    const { timeout } = checked('options', waitOptions, options);
    if (types.isRegExp(wanted)) return this.#find(lineMatcher(wanted), timeout, `No whole line matched ${wanted}`);
    if (typeof wanted !== 'string' || wanted === '')
      throw new InputError('text: Give a text that is not empty, or a regular expression.');
    this.#find(textMatcher(wanted), timeout, `${quote(wanted)} did not appear`);
  }

  waitUntil(condition: () => boolean, options: Api.PollOptions = {}): void {
    const { timeout, interval } = checked('options', pollOptions, options);
    // The promise of an async function would pass for true.
    if (typeof condition !== 'function' || types.isAsyncFunction(condition))
      throw new InputError('condition: Give a function that returns true or false.');
    const machine = this.#machine;
    const deadline = machine.now + fromSeconds(timeout);
    while (!condition()) {
      if (machine.now >= deadline) throw timedOut(`${quote(String(condition))} did not hold`, timeout, this);
      this.#runTo(Math.min(deadline, machine.now + fromSeconds(interval)));
    }
  }

  type(text: string | Uint8Array): void {
    if (typeof text !== 'string' && !types.isUint8Array(text))
      throw new InputError('text: Give a text or a Uint8Array.');
    this.#machine.input({ kind: 'serial', bytes: [...Buffer.from(text)] });
  }

  pin(name: number | string): Api.Pin {
    return pinOf(this.#machine, padNamed(name, this.#pinLabels));
  }

  button(id: string): Api.Button {
    return this.#parts.button(id);
  }

  led(id: string): Api.Led {
    return this.#parts.led(id);
  }

  encoder(id: string): Api.Encoder {
    return this.#parts.encoder(id);
  }

  potentiometer(id: string): Api.Potentiometer {
    return this.#parts.potentiometer(id);
  }

  ws2812(id: string): Api.Ws2812 {
    return this.#parts.ws2812(id);
  }

  ssd1306(id: string): Api.Ssd1306 {
    return this.#parts.ssd1306(id);
  }

  twaiPeer(id: string): Api.TwaiPeer {
    return this.#parts.twaiPeer(id);
  }

  setTemperature(celsius: number): void {
    this.#machine.input({ kind: 'temperature', celsius: checked('celsius', between(INPUT_RANGES.celsius), celsius) });
  }

  setSupply(volts: number): void {
    this.#machine.input({ kind: 'supply', volts: checked('volts', between(INPUT_RANGES.volts), volts) });
  }

  read(expression: string): number {
    const subject = { machine: this.#machine, program: this.#program };
    return readNumber(checked('expression', anyText, expression), subject);
  }

  readMemory(address: number, length: number): Uint8Array {
    const bytes = this.#machine.memory.peek(
      checked('address', wholeBetween(0, 0xffff_ffff), address),
      checked('length', wholeBetween(0, MAX_READ), length),
    );
    if (bytes.length < length)
      throw new InputError(`There is no memory at ${hex(address + bytes.length)}. Check the address and the length.`);
    return bytes;
  }

  save(): Api.Snapshot {
    const [machine, transcript, parts] = [this.#machine.save(), this.#transcript.save(), this.#parts.save()];
    const snapshot = Object.freeze({ seconds: this.seconds });
    this.#restorers.set(snapshot, () => {
      this.#machine.restore(machine);
      this.#transcript.restore(transcript);
      this.#parts.restore(parts);
    });
    return snapshot;
  }

  restore(snapshot: Api.Snapshot): void {
    const restore = this.#restorers.get(snapshot);
    if (!restore) throw new InputError("snapshot: Give what this chip's save() has returned.");
    restore();
  }

  /** The machine also returns at each exception. */
  #runTo(limit: Ticks, isOver = (): boolean => false): void {
    while (this.#machine.now < limit && !isOver()) this.#machine.run(limit);
  }

  #find<Match>(matcher: Matcher<Match>, timeout: number, failure: string): Match {
    const stop = (): void => this.#machine.cpu.requestStop();
    const deadline = this.#machine.now + fromSeconds(timeout);
    const match = this.#transcript.find(matcher, (isFound) => this.#runTo(deadline, isFound), stop);
    if (match === undefined) throw timedOut(failure, timeout, this);
    return match;
  }
}
