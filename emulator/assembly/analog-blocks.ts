import type { Backbone } from './backbone';
import type { BaseBlocks } from './base-blocks';

export function addAnalogBlocks(_backbone: Backbone, _base: BaseBlocks): void {}
