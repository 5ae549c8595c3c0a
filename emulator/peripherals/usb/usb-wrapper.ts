import { USB_WRAP, type USB_WRAP_REGISTERS } from '../../chip/registers/usb-wrap';
import { Peripheral } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';

/** The transceiver between the USB controller and the bus. */
export class UsbWrapper extends Peripheral<typeof USB_WRAP_REGISTERS> {
  private readonly listeners: (() => void)[] = [];

  constructor(sim: Simulation) {
    super(USB_WRAP, sim);
  }

  /** Whether D+ is pulled up, given what the controller asks for. */
  pullsUp(requested: boolean): boolean {
    const { PAD_ENABLE, PHY_SEL, PAD_PULL_OVERRIDE, DP_PULLUP } = this.regs.OTG_CONF;
    return PAD_ENABLE === 1 && !PHY_SEL && (PAD_PULL_OVERRIDE ? DP_PULLUP === 1 : requested);
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  protected override update(): void {
    if (this.regs.OTG_CONF.PHY_SEL)
      this.sim.findings.reportNotModelled('An external USB transceiver', 'the host sees no device');
    for (const listener of this.listeners) listener();
  }
}
