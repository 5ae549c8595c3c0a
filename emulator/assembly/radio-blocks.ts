import type { Backbone } from './backbone';
import type { BaseBlocks } from './base-blocks';

export function addRadioBlocks(_backbone: Backbone, _base: BaseBlocks): void {}
