import type { Backbone } from './backbone';
import type { BaseBlocks } from './base-blocks';
import type { addSerialBlocks } from './serial-blocks';

export function addPowerControl(
  _backbone: Backbone,
  _base: BaseBlocks,
  _serial: ReturnType<typeof addSerialBlocks>,
): void {}
