import { isPeripheral } from '../../memory/peripheral-bus';
import type { Direction } from '../../memory/watchpoints';
import type { Core } from '../core';
import { REFUSED_ADDRESS } from './abi';
import type { PollSkipper } from './poll-skipper';
import type { HostFunction } from './wasm';

/** The host functions, in the order of `HostCall`. Each either makes a whole register access or refuses it untouched. */
export function createDeviceCalls({ bus, counter, watchpoints }: Core, skipper: PollSkipper): HostFunction[] {
  const { peripherals, memory } = bus;
  const accepts = (address: number, direction: Direction): boolean =>
    (address & 3) === 0 &&
    isPeripheral(address) &&
    !bus.permissions.guardsPeripherals &&
    !watchpoints.covers(address, 4, direction);
  const refuse = (): number => {
    memory.write(REFUSED_ADDRESS, 4, 1);
    return 0;
  };
  const load = (address: number): number => {
    if (!accepts(address, 'read') || !skipper.letsPass()) return refuse();
    counter.sync();
    const value = peripherals.read(address, 4);
    counter.waitForDevice(peripherals.accessTime(address));
    return value;
  };
  const store = (address: number, value: number): number => {
    if (!accepts(address, 'write')) return refuse();
    counter.sync();
    peripherals.write(address, 4, value);
    counter.waitForDevice(peripherals.accessTime(address));
    return 0;
  };
  return [load, store];
}
