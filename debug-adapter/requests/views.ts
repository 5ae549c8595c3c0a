import type { Handler } from './handler';

export const VIEWS: readonly Handler[] = [];
