import { BREAKPOINTS } from './breakpoints';
import { CONSOLE } from './console';
import { EXECUTION } from './execution';
import type { Handler } from './handler';
import { LIFECYCLE } from './lifecycle';
import { STACK } from './stack';
import { VARIABLES } from './variables';

export const HANDLERS: ReadonlyMap<string, Handler> = new Map(
  [LIFECYCLE, BREAKPOINTS, EXECUTION, STACK, VARIABLES, CONSOLE].flat().map((handler) => [handler.command, handler]),
);
