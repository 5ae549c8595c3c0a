import { GPIO } from '../chip/registers/gpio';
import { Peripheral } from '../core/peripheral';
import type { Backbone } from './backbone';

export function addPinBlocks(backbone: Backbone): void {
  backbone.attach(new Peripheral(GPIO, backbone.sim));
}
