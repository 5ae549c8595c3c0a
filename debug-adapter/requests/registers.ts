import type { Handler } from './handler';

export const REGISTERS: readonly Handler[] = [];
