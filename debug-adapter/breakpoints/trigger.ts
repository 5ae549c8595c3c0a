import type { Machine } from '../../emulator/machine';
import type { Program } from '../debuginfo/program';
import { RequestError } from '../errors';
import { parseExpression, type Expression } from '../inspection/expression';
import type { DescribedFrame } from '../inspection/stop-view';
import { HitCounter } from './hit-counter';
import type { Conditions, Way } from './requested';

export interface Scene {
  readonly machine: Machine;
  readonly program: Program;
  /** Prints a line in the debug console. */
  say(line: string): void;
}

/** Splits a log message at each `{expression}`. A backslash makes a brace plain text. */
function parseMessage(message: string): (string | Expression)[] {
  return message
    .split(/(?<!\\)\{([^{}]+)\}/)
    .map((part, index) => (index % 2 === 1 ? parseExpression(part) : part.replace(/\\([{}])/g, '$1')));
}

/** Decides what a breakpoint does when it is hit. */
export class Trigger {
  private readonly condition?: Expression;
  private readonly hits?: HitCounter;
  private readonly message?: readonly (string | Expression)[];

  /** Throws RequestError for text that makes no sense. */
  constructor(
    private readonly conditions: Conditions,
    private readonly scene: Scene,
  ) {
    const { condition, hitCondition, logMessage } = conditions;
    if (condition?.trim()) this.condition = parseExpression(condition);
    if (hitCondition?.trim()) this.hits = new HitCounter(hitCondition);
    if (logMessage) this.message = parseMessage(logMessage);
  }

  /** Whether to stop. Hits are counted, and messages printed, only on the way forwards. */
  fires(way: Way, frame: () => DescribedFrame): boolean {
    const { scene, hits, message } = this;
    if (message && way === 'backwards') return false;
    try {
      if (this.condition && !this.condition.evaluate(scene, frame()).isTrue) return false;
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      // To pass in silence could hide the very hit that the user is waiting for.
      if (way === 'forwards')
        scene.say(`Stopped, because the condition ${this.conditions.condition} failed: ${error.message}`);
      return true;
    }
    const { now } = scene.machine;
    if (hits && !(way === 'forwards' ? hits.count(now) : hits.accepted(now))) return false;
    if (message) scene.say(message.map((part) => (typeof part === 'string' ? part : this.show(part, frame))).join(''));
    return !message;
  }

  private show(expression: Expression, frame: () => DescribedFrame): string {
    try {
      return expression.evaluate(this.scene, frame()).text;
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      return `<${error.message}>`;
    }
  }
}
