import type { Backbone } from './backbone';

export function addPulseBlocks(_backbone: Backbone): void {}
