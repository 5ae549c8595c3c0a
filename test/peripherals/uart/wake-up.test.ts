import assert from 'node:assert/strict';
import { UART1 } from '../../../emulator/chip/registers/uart';
import { Simulation } from '../../../emulator/core/simulation';
import { HIGH } from '../../../emulator/core/waveform';
import { Wire } from '../../../emulator/core/wire';
import { UartRam } from '../../../emulator/peripherals/uart/ram';
import { Uart } from '../../../emulator/peripherals/uart/uart';

describe('UART wake-up', () => {
  it('needs more than ACTIVE_THRESHOLD + 2 rising edges, all during light sleep', () => {
    const sim = new Simulation();
    const wire = () => new Wire(sim, HIGH);
    const pins = { txd: wire(), rxd: wire(), rts: wire(), cts: wire(), dtr: wire(), dsr: wire() };
    const [apb, interrupt] = [sim.clock().oscillate(80e6), wire()];
    const uart = new Uart(UART1, sim, { number: 1, apb, refTick: apb, ram: new UartRam(sim), pins, interrupt });
    const pulse = (count: number) => {
      for (let edge = 0; edge < 2 * count; edge++) pins.rxd.set(edge % 2);
    };
    uart.reset();
    uart.write(0x38, 4);
    uart.write(0x0c, 1 << 19);
    sim.scheduler.advanceTo(1000);
    pulse(20);
    uart.wakeUp.asleep.set(true);
    pulse(6);
    assert.deepEqual([uart.wakeUp.request.level, interrupt.level], [0, 0]);
    pulse(1);
    assert.deepEqual([uart.wakeUp.request.level, interrupt.level], [1, 1]);
  });
});
