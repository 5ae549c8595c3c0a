import { quote } from '../config/diagnostics';
import type { Step } from '../config/scenario';
import { frameOf } from '../config/scenario-frames';
import { hex } from '../core/format';
import { toSeconds, type Ticks } from '../core/time';
import type { StopReason } from '../cpu/cpu';
import type { Machine } from '../machine';
import { FrameWatch } from './frame-watch';
import { Led } from './parts/led';
import { Ssd1306 } from './parts/ssd1306';
import { TwaiPeer } from './parts/twai-peer';
import { Ws2812Strip } from './parts/ws2812';
import { TextWatch } from './text-watch';

const ROUNDING_VOLTS = 1e-9;

const cssColor = (color: number): string => hex(color, 6).replace('0x', '#');

/** Runs a machine through the steps of a scenario. How the run is cut makes no difference to when they act. */
export class ScenarioRunner {
  /** Why the present step has failed. */
  failure?: string;
  private index = 0;
  private hasBegun = false;
  /** When the present step began. Delays add up from here, so they do not drift. */
  private stepStart: Ticks;
  /** Each text is looked for from the end of the one before, so an answer that comes during a delay is not missed. */
  private readonly watches: TextWatch[];
  private textsSeen = 0;
  private textsPassed = 0;
  /** By the id of their peer. */
  private readonly frameWatches = new Map<string, FrameWatch>();

  constructor(
    private readonly machine: Machine,
    private readonly steps: readonly Step[],
  ) {
    this.stepStart = machine.now;
    this.watches = steps.flatMap((step) => (step.action === 'wait-serial' ? [new TextWatch(step.value)] : []));
    machine.console.onOutput((byte) => {
      if (!this.watches.at(this.textsSeen)?.feed(byte)) return;
      this.textsSeen++;
      if (this.step?.action === 'wait-serial') machine.cpu.requestStop();
    });
    const frames = steps.flatMap((step) => (step.action === 'expect-twai' ? [step.value] : []));
    for (const id of new Set(frames.map((frame) => frame.id))) {
      const expected = frames.filter((frame) => frame.id === id);
      const onMatch = (): void => {
        if (this.step?.action === 'expect-twai') machine.cpu.requestStop();
      };
      this.frameWatches.set(id, new FrameWatch(machine.board.part(TwaiPeer, id), expected, onMatch));
    }
  }

  /** The step that is under way or has failed; undefined after the last. */
  get step(): Step | undefined {
    return this.steps.at(this.index);
  }

  /** Like `Machine.run`, but it also returns after each step that takes time. */
  run(limit: Ticks): StopReason {
    const wasOver = !this.step;
    this.act();
    if (this.failure !== undefined || (!this.step && !wasOver)) return 'requested';
    const stop = this.machine.run(Math.min(limit, this.stepEnd));
    this.act();
    return stop;
  }

  private get stepEnd(): Ticks {
    const { step } = this;
    if (step?.action === 'delay') return this.stepStart + step.value;
    if (step?.action === 'expect-twai') return this.stepStart + step.value.within;
    if (step?.action === 'turn-encoder') return this.stepStart + Math.abs(step.value.steps) * step.value['step-time'];
    return Infinity;
  }

  private act(): void {
    for (let step = this.step; step && this.failure === undefined; step = this.step) {
      if (!this.hasBegun) this.failure = this.begin(step);
      this.hasBegun = true;
      if (this.failure !== undefined || !this.finish(step)) return;
      this.hasBegun = false;
      this.index++;
    }
  }

  /** False while the step still waits. */
  private finish(step: Step): boolean {
    const { now } = this.machine;
    if (step.action === 'wait-serial') {
      if (this.textsSeen === this.textsPassed) return false;
      this.textsPassed++;
      this.stepStart = now;
    } else if (step.action === 'expect-twai') {
      const watch = this.frameWatches.get(step.value.id)!;
      if (!watch.pass()) {
        if (now >= this.stepEnd) this.failure = watch.describeMiss(this.seconds);
        return false;
      }
      this.stepStart = now;
    } else if (this.stepEnd !== Infinity) {
      if (now < this.stepEnd) return false;
      this.stepStart = this.stepEnd;
    }
    return true;
  }

  /** Returns why the step fails, if it does. */
  private begin({ action, value }: Step): string | undefined {
    const { machine } = this;
    switch (action) {
      case 'write-serial':
        return void machine.input({ kind: 'serial', bytes: [...new TextEncoder().encode(value)] });
      case 'set-pin':
        return void machine.input({ kind: 'pin', ...value });
      case 'set-voltage':
        return void machine.input({ kind: 'voltage', ...value });
      case 'set-temperature':
        return void machine.input({ kind: 'temperature', ...value });
      case 'set-supply':
        return void machine.input({ kind: 'supply', ...value });
      case 'set-touch':
        return void machine.input({ kind: 'touch', ...value });
      case 'press-button':
      case 'release-button':
        return void machine.input({ kind: 'button', id: value, pressed: action === 'press-button' });
      case 'turn-encoder':
        // The turn starts at an instruction boundary, and the next step must come after its last edge.
        this.stepStart = machine.now;
        return void machine.input({ kind: 'encoder', id: value.id, steps: value.steps, stepTime: value['step-time'] });
      case 'expect-pin': {
        const { condition, level } = machine.board.net(value.pin);
        const found = condition === 'floating' ? 'floating' : condition === 'contended' ? 'driven both ways' : level;
        return this.compare(
          `GPIO${value.pin}`,
          String(found),
          value.level === 'float' ? 'floating' : String(value.level),
        );
      }
      case 'expect-voltage': {
        const { volts } = machine.board.net(value.pin);
        if (volts !== undefined && Math.abs(volts - value.volts) <= value.tolerance + ROUNDING_VOLTS) return undefined;
        const found = volts === undefined ? 'floating' : `${volts.toFixed(3)} V`;
        return this.compare(`GPIO${value.pin}`, found, `within ${value.tolerance} V of ${value.volts} V`);
      }
      case 'expect-led': {
        const found = machine.board.part(Led, value.id).brightness > 0 ? 'on' : 'off';
        return this.compare(`The LED ${quote(value.id)}`, found, value.state);
      }
      case 'expect-colors': {
        const shown = machine.board.part(Ws2812Strip, value.id).colors.slice(0, value.colors.length);
        return this.compare(
          `The strip ${quote(value.id)}`,
          shown.map(cssColor).join(' '),
          value.colors.map(cssColor).join(' '),
        );
      }
      case 'set-potentiometer':
        return void machine.input({ kind: 'potentiometer', ...value });
      case 'send-twai':
        return void machine.input({ kind: 'twai-frame', id: value.id, frame: frameOf(value) });
      case 'expect-pixels': {
        const { id, x, y, rows } = value;
        const picture = machine.board.part(Ssd1306, id).display.picture;
        const failures = rows.map((row, index) => {
          const found = picture.at(y + index)?.slice(x, x + row.length) ?? '';
          const subject = `Row ${y + index} of the display ${quote(id)}, from column ${x},`;
          return this.compare(subject, found.length < row.length ? 'past its edge' : `"${found}"`, `"${row}"`);
        });
        return failures.find((failure) => failure !== undefined);
      }
      case 'wait-serial':
      case 'expect-twai':
      case 'delay':
        return undefined;
    }
  }

  private compare(subject: string, found: string, expected: string): string | undefined {
    if (found === expected) return undefined;
    return `${subject} is ${found} at ${this.seconds} s, and should be ${expected}.`;
  }

  private get seconds(): string {
    return toSeconds(this.machine.now).toFixed(6);
  }
}
