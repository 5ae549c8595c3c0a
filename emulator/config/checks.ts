import type { Config } from './config';
import type { Problem } from './diagnostics';
import { checkParts } from './part-checks';
import { checkPins } from './pin-checks';

/** What is wrong or risky in settings that are each well formed. */
export function checkConfig(config: Config): Problem[] {
  return [...checkPins(config), ...checkParts(config)];
}
