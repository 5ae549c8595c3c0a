import { UsbHost } from '../board/usb-host/usb-host';
import type { RtcControl } from '../peripherals/rtc/rtc-control';
import { UsbController } from '../peripherals/usb/usb-controller';
import { UsbWrapper } from '../peripherals/usb/usb-wrapper';
import type { Backbone } from './backbone';
import type { Efuses } from './efuse-blocks';

/** The USB controller, its transceiver and the host at the other end of the cable. */
export function addUsbBlocks(backbone: Backbone, rtc: RtcControl, efuses: Efuses): void {
  const { sim, interrupts, dma, console } = backbone;
  const isSpared = (): boolean => rtc.spares('USB_RESET_DISABLE');
  const transceiver = backbone.attach(new UsbWrapper(sim), 'core', isSpared);
  const controller = new UsbController(sim, {
    interrupt: interrupts.line('USB_INTR'),
    dma,
    transceiver,
    isDisabled: () => efuses.value('DIS_USB') === 1,
    isAsleep: () => rtc.sleep.mode !== 'awake',
  });
  rtc.sleep.onChange(() => controller.sleepChanged());
  backbone.attach(controller, 'core', isSpared);
  new UsbHost(sim, controller, console);
}
