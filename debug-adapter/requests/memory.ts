import type { Handler } from './handler';

export const MEMORY: Handler[] = [];
