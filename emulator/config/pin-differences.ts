/** Where the running firmware's pins differ from the plan, and the edits that make them the plan. */
import { PADS, type PadFacts } from '../chip/pads';
import type { Config } from './config-schema';
import type { ConfigEdit, JsonObject } from './edit';
import { ANALOG_FUNCTIONS } from './pad-uses';
import { changePin } from './pin-edits';
import type { PinPlan } from './pins';

/** A setting that is absent is not known. */
export interface LivePin extends Omit<PinPlan, 'function' | 'label'> {
  /** Everything that the pad may be doing, the most telling first. */
  readonly functions: readonly string[];
  /** It is as a reset or the boot leaves it, which is not worth planning. */
  readonly isUntouched: boolean;
}

/** By the pad's name. */
export type LivePins = Readonly<Record<string, LivePin | undefined>>;

export interface PinDifference {
  readonly pad: PadFacts;
  /** Both in words. */
  readonly planned: string;
  readonly actual: string;
  /** What makes the plan agree. */
  readonly changes: PinPlan;
}

const DEFAULTS = { pull: 'none', drive: 2, openDrain: false } as const;
const SETTINGS = ['pull', 'drive', 'openDrain'] as const;

function describe(plan: PinPlan, nothing: string): string {
  const words = [
    plan.function ?? nothing,
    plan.pull && (plan.pull === 'none' ? 'no pull' : `pull-${plan.pull}`),
    plan.drive !== undefined && `${5 << plan.drive} mA`,
    plan.openDrain !== undefined && (plan.openDrain ? 'open drain' : 'push-pull'),
  ];
  return words.filter(Boolean).join(', ');
}

/** An analog function shows only in that nothing digital is set up. */
function hasFunction({ functions, isUntouched }: LivePin, name: string): boolean {
  return ANALOG_FUNCTIONS.has(name) ? isUntouched || functions.length === 0 : functions.includes(name);
}

/** What the plan leaves open cannot differ. */
function differenceOf(pad: PadFacts, plan: PinPlan, live: LivePin): PinDifference[] {
  const isInUse = !live.isUntouched && live.functions.length > 0;
  const keepsFunction = plan.function === undefined ? !isInUse : hasFunction(live, plan.function);
  const known = SETTINGS.filter((key) => live[key] !== undefined);
  if (keepsFunction && known.every((key) => plan[key] === undefined || plan[key] === live[key])) return [];
  const name = keepsFunction ? plan.function : isInUse ? live.functions[0] : undefined;
  const isTelling = (key: (typeof SETTINGS)[number]): boolean =>
    (isInUse || keepsFunction) && (plan[key] !== undefined || live[key] !== DEFAULTS[key]);
  const changes: PinPlan = {
    function: name,
    ...Object.fromEntries(known.map((key) => [key, isTelling(key) ? live[key] : undefined])),
  };
  return [{ pad, planned: describe(plan, 'no function'), actual: describe(changes, 'not set up'), changes }];
}

export function pinDifferences({ pins = {} }: Config, live: LivePins): PinDifference[] {
  return PADS.flatMap((pad) => {
    const pin = live[pad.name];
    return pin ? differenceOf(pad, pins[pad.name] ?? {}, pin) : [];
  });
}

export function adoptLive(data: JsonObject, differences: readonly PinDifference[]): ConfigEdit[] {
  return differences.flatMap(({ pad, changes }) => changePin(data, pad, changes));
}
