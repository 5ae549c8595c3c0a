import { isPeripheral, type PeripheralBus, type Route } from '../../memory/peripheral-bus';
import type { Direction } from '../../memory/watchpoints';
import type { Core } from '../core';
import { REFUSED_ADDRESS } from './abi';
import type { PollSkipper } from './poll-skipper';
import type { HostFunction } from './wasm';

const ROUTES = 1 << 12;

const isRegisterWord = (address: number): boolean => (address & 3) === 0 && isPeripheral(address);

/** Remembers the routes of the registers that compiled code uses. */
class Router {
  private readonly addresses = new Int32Array(ROUTES);
  private readonly routes = new Array<Route | undefined>(ROUTES).fill(undefined);

  constructor(
    private readonly peripherals: PeripheralBus,
    private readonly direction: Direction,
  ) {}

  /** It gives none while a block's gate is shut. */
  find(address: number): Route | undefined {
    const index = ((address >> 2) ^ (address >> 7)) & (ROUTES - 1);
    if (this.addresses[index] !== address) this.learn(index, address);
    const route = this.routes[index];
    return route !== undefined && route.gate.clocked && !route.gate.heldInReset ? route : undefined;
  }

  private learn(index: number, address: number): void {
    this.addresses[index] = address;
    this.routes[index] = isRegisterWord(address) ? this.peripherals.routeTo(address, this.direction) : undefined;
  }
}

/** What compiled code calls to reach a peripheral. Each call makes a whole register access or refuses it untouched. */
export class DeviceCalls {
  /** In the order of `HostCall`. */
  readonly hostFunctions: readonly HostFunction[] = [
    (address) => this.load(address),
    (address, value) => this.store(address, value),
  ];
  private readonly reads: Router;
  private readonly writes: Router;
  private isUnwatched = false;
  private apbWaitStates = 0;

  constructor(
    private readonly core: Core,
    private readonly skipper: PollSkipper,
  ) {
    this.reads = new Router(core.bus.peripherals, 'read');
    this.writes = new Router(core.bus.peripherals, 'write');
  }

  /** Works out what most accesses need to know. The slice ends when any of it changes. */
  beginSlice(): void {
    const { bus, counter, watchpoints } = this.core;
    const { peripherals, permissions } = bus;
    this.isUnwatched =
      !permissions.guardsPeripherals && !watchpoints.coversRegisters && !peripherals.observer?.watchedReads.size;
    this.apbWaitStates = counter.waitStatesFor(peripherals.apbAccessTime);
  }

  private load(address: number): number {
    const route = this.reads.find(address);
    if (route === undefined || !this.isUnwatched) return this.loadOverBus(address);
    if (!this.skipper.letsPass()) return this.refuse();
    const { counter } = this.core;
    const { register, isOnApb } = route;
    // No event is due within a slice, so only a register that goes by the time needs to be told it.
    if (register.isStored) {
      if (isOnApb) counter.stall(this.apbWaitStates);
      return register.read();
    }
    counter.sync();
    const value = register.read();
    this.finish(address, route);
    return value;
  }

  private store(address: number, value: number): number {
    const route = this.writes.find(address);
    if (route === undefined || !this.isUnwatched) return this.storeOverBus(address, value);
    this.core.counter.sync();
    this.core.bus.peripherals.observer?.writing(route.canonical, value >>> 0);
    route.register.write(value);
    this.finish(address, route);
    return 0;
  }

  private finish(address: number, { isOnApb }: Route): void {
    const { counter, registers, bus } = this.core;
    // An access that has ended the slice may have changed a clock.
    if (registers.budget <= 0) counter.waitForDevice(bus.peripherals.accessTime(address));
    else counter.waitCycles(isOnApb ? this.apbWaitStates : 0);
  }

  private loadOverBus(address: number): number {
    const { counter, bus } = this.core;
    if (!this.accepts(address, 'read') || !this.skipper.letsPass()) return this.refuse();
    counter.sync();
    const value = bus.peripherals.read(address, 4);
    counter.waitForDevice(bus.peripherals.accessTime(address));
    return value;
  }

  private storeOverBus(address: number, value: number): number {
    const { counter, bus } = this.core;
    if (!this.accepts(address, 'write')) return this.refuse();
    counter.sync();
    bus.peripherals.write(address, 4, value);
    counter.waitForDevice(bus.peripherals.accessTime(address));
    return 0;
  }

  private accepts(address: number, direction: Direction): boolean {
    const { bus, watchpoints } = this.core;
    return isRegisterWord(address) && !bus.permissions.guardsPeripherals && !watchpoints.covers(address, 4, direction);
  }

  private refuse(): number {
    this.core.bus.memory.write(REFUSED_ADDRESS, 4, 1);
    return 0;
  }
}
