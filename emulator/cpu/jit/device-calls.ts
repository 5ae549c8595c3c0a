import { isPeripheral, type PeripheralBus, type Route } from '../../memory/peripheral-bus';
import type { Direction } from '../../memory/watchpoints';
import type { Core } from '../core';
import { REFUSED_ADDRESS } from './abi';
import type { PollSkipper } from './poll-skipper';
import type { HostFunction } from './wasm';

const ROUTES = 1 << 12;

/** Remembers the routes of the registers that compiled code uses. It gives none while a block's gate is shut. */
function createRouter(peripherals: PeripheralBus, direction: Direction): (address: number) => Route | undefined {
  const addresses = new Int32Array(ROUTES);
  const routes = new Array<Route | undefined>(ROUTES).fill(undefined);
  return (address) => {
    const index = ((address >> 2) ^ (address >> 7)) & (ROUTES - 1);
    if (addresses[index] !== address) {
      addresses[index] = address;
      routes[index] =
        (address & 3) === 0 && isPeripheral(address) ? peripherals.routeTo(address, direction) : undefined;
    }
    const route = routes[index];
    return route !== undefined && route.gate.clocked && !route.gate.heldInReset ? route : undefined;
  };
}

/** The host functions, in the order of `HostCall`. Each either makes a whole register access or refuses it untouched. */
export function createDeviceCalls({ bus, counter, watchpoints }: Core, skipper: PollSkipper): HostFunction[] {
  const { peripherals, memory, permissions } = bus;
  const [readRoute, writeRoute] = [createRouter(peripherals, 'read'), createRouter(peripherals, 'write')];
  const accepts = (address: number, direction: Direction, route: Route | undefined): boolean =>
    (route !== undefined || ((address & 3) === 0 && isPeripheral(address))) &&
    !permissions.guardsPeripherals &&
    !watchpoints.covers(address, 4, direction);
  const refuse = (): number => {
    memory.write(REFUSED_ADDRESS, 4, 1);
    return 0;
  };
  const load = (address: number): number => {
    const route = peripherals.observer?.watchedReads.size ? undefined : readRoute(address);
    if (!accepts(address, 'read', route) || !skipper.letsPass()) return refuse();
    // No event is due within a slice, so only a register that goes by the time needs to be told it.
    if (!route?.register.isStored) counter.sync();
    const value = route ? route.register.read() : peripherals.read(address, 4);
    counter.waitForDevice(peripherals.accessTime(address));
    return value;
  };
  const store = (address: number, value: number): number => {
    const route = writeRoute(address);
    if (!accepts(address, 'write', route)) return refuse();
    counter.sync();
    if (route) {
      peripherals.observer?.writing(route.canonical, value >>> 0);
      route.register.write(value);
    } else peripherals.write(address, 4, value);
    counter.waitForDevice(peripherals.accessTime(address));
    return 0;
  };
  return [load, store];
}
