import { MATRIX_FUNCTION } from '../../chip/pads';
import { INT_TYPES } from '../../chip/registers/gpio';
import type { Simulation } from '../../core/simulation';
import { BANK_SIZE } from './gpio';
import type { Pad } from './pad';
import type { PadRoute, RoutingRegisters } from './routes';

export interface InputCheckPorts {
  /** Both by pad number, with gaps. */
  readonly pads: readonly Pad[];
  readonly routes: readonly PadRoute[];
  readonly registers: RoutingRegisters;
  /** A peripheral input that is routed from the pad. */
  followerOf(pad: number): string | undefined;
}

/** The value of MCU_SEL that firmware writes to use a pad as a GPIO. At reset it is 0. */
const CHOSEN_AS_GPIO = 1;

/**
 * Findings about pads that cannot be read. A read of IN does not say which bit the firmware wants, so it is reported
 * only when no pad of the word could give a useful answer.
 */
export class InputChecks {
  private readonly banks: readonly (readonly Pad[])[];
  /** Firmware polls, so a bank is judged again only after one of its nets or pads has changed. */
  private readonly isJudged = [false, false];
  /** The pad that last cleared each bank. It mostly still does. */
  private readonly soundPads: (Pad | undefined)[] = [];

  constructor(
    private readonly sim: Simulation,
    private readonly ports: InputCheckPorts,
  ) {
    this.banks = [0, 1].map((bank) => ports.pads.filter((_, number) => Math.floor(number / BANK_SIZE) === bank));
    this.banks.forEach((pads, bank) => {
      for (const pad of pads) {
        pad.net.onChange(() => (this.isJudged[bank] = false));
        pad.net.wire.onChange(() => this.checkLostChange(pad));
      }
    });
    sim.store.afterRestore(() => this.isJudged.fill(false));
  }

  checkRead(bank: number): void {
    if (this.isJudged[bank]) return;
    this.isJudged[bank] = true;
    const known = this.soundPads[bank];
    this.soundPads[bank] = known && this.isSound(known) ? known : this.banks[bank].find((pad) => this.isSound(pad));
    if (this.soundPads[bank]) return;
    const used = this.banks[bank].filter((pad) => this.isInUse(pad));
    const enabled = used.filter((pad) => this.routeOf(pad).inputEnabled);
    const register = bank === 0 ? 'GPIO.IN' : 'GPIO.IN1';
    if (enabled.length > 0) {
      this.sim.findings.report({
        id: 'pad-floating',
        place: namesOf(enabled),
        cause: `${register} was read while nothing drives or pulls ${namesOf(enabled)}, so a real chip reads noise there.`,
        fix: 'Enable a pull-up or pull-down, or wire a part to the pin in esp32s2.json.',
      });
    } else if (used.length > 0) {
      this.reportDisabled(used, `${register} was read`);
    }
  }

  /** Something else moves the net, and what waits for it cannot see that. */
  private checkLostChange(pad: Pad): void {
    const { inputEnabled, mux } = this.routeOf(pad);
    if (inputEnabled || mux !== 'IO_MUX' || pad.driver.isActive || pad.net.condition !== 'driven') return;
    const { number } = pad.facts;
    const { INT_TYPE, INT_ENA } = this.ports.registers.gpio.PINn[number];
    const waiting = INT_ENA && INT_TYPE !== INT_TYPES.OFF ? 'its interrupt' : this.ports.followerOf(number);
    if (waiting) this.reportDisabled([pad], `A change on a pin did not reach ${waiting}`);
  }

  private reportDisabled(pads: readonly Pad[], event: string): void {
    this.sim.findings.report({
      id: 'pad-input-disabled',
      place: namesOf(pads),
      cause: `${event}: the input of ${namesOf(pads)} is disabled, and reads 0 whatever the pin does.`,
      fix: 'Set FUN_IE in IO_MUX: in ESP-IDF, choose GPIO_MODE_INPUT or GPIO_MODE_INPUT_OUTPUT.',
    });
  }

  private isSound(pad: Pad): boolean {
    return this.routeOf(pad).inputEnabled && pad.net.condition !== 'floating' && this.isInUse(pad);
  }

  /** Firmware has made it a GPIO, or something on the board acts on it. */
  private isInUse(pad: Pad): boolean {
    const route = this.routeOf(pad);
    const { ioMux } = this.ports.registers;
    if (route.mux === 'IO_MUX' && ioMux[`GPIO${pad.facts.number}`].MCU_SEL === CHOSEN_AS_GPIO) return true;
    const { drivers } = pad.net;
    const isWired = drivers.some(
      (other) => other !== pad.driver && (other.isActive || other.state.pullUp + other.state.pullDown > 0),
    );
    return route.function === MATRIX_FUNCTION && (isWired || pad.driver.isActive);
  }

  private routeOf(pad: Pad): PadRoute {
    return this.ports.routes[pad.facts.number];
  }
}

const namesOf = (pads: readonly Pad[]): string => pads.map(({ facts }) => facts.name).join(', ');
