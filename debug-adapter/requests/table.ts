import { BREAKPOINTS } from './breakpoints';
import { CONSOLE } from './console';
import { EXECUTION } from './execution';
import type { Handler } from './handler';
import { LIFECYCLE } from './lifecycle';
import { MEMORY } from './memory';
import { REGISTERS } from './registers';
import { STACK } from './stack';
import { VARIABLES } from './variables';
import { VIEWS } from './views';

export const HANDLERS: ReadonlyMap<string, Handler> = new Map(
  [LIFECYCLE, BREAKPOINTS, EXECUTION, STACK, VARIABLES, MEMORY, CONSOLE, REGISTERS, VIEWS]
    .flat()
    .map((handler) => [handler.command, handler]),
);
