import { BREAKPOINTS } from './breakpoints';
import { CONSOLE } from './console';
import { DATA_BREAKPOINTS } from './data-breakpoints';
import { EXECUTION } from './execution';
import type { Handler } from './handler';
import { INITIALIZE } from './initialize';
import { LIFECYCLE } from './lifecycle';
import { MEMORY } from './memory';
import { REGISTERS } from './registers';
import { STACK } from './stack';
import { VARIABLES } from './variables';
import { VIEWS } from './views';

export const HANDLERS: ReadonlyMap<string, Handler> = new Map(
  [INITIALIZE, LIFECYCLE, BREAKPOINTS, DATA_BREAKPOINTS, EXECUTION, STACK, VARIABLES, MEMORY, CONSOLE, REGISTERS, VIEWS]
    .flat()
    .map((handler) => [handler.command, handler]),
);
