import type { Config } from './config-schema';
import { isError, type Problem } from './diagnostics';
import { checkEfuses } from './efuse-checks';
import { checkParts } from './part-checks';
import { checkPins } from './pin-checks';

const LOCKOUT = 'efuse-lockout';

/** eFuses that would brick a real chip are an error, but seeing what they do is what a virtual chip is for. */
export const stopsRun = (problem: Problem): boolean => isError(problem) && problem.code !== LOCKOUT;

function efuseProblems({ efuses }: Config): Problem[] {
  return checkEfuses(efuses).map(({ field, severity, message }) => {
    return {
      code: severity === 'error' ? LOCKOUT : 'efuse-risk',
      severity,
      path: ['efuses', field],
      atKey: true,
      message,
    };
  });
}

/** What is wrong or risky in settings that are each well formed. */
export function checkConfig(config: Config): Problem[] {
  return [...checkPins(config), ...checkParts(config), ...efuseProblems(config)];
}
