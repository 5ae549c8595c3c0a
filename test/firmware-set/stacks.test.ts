import assert from 'node:assert/strict';
import { Inspected } from '../debug-adapter/unwinding/inspected';
import { requireFirmwareSet } from '../support/firmware-set';

const INTSET = 226;
const INTENABLE = 228;

describe('call stacks of real firmware', () => {
  requireFirmwareSet();

  it("names the ROM's and the bootloader's frames, then lists main and IDLE with their stacks", () => {
    const chip = Inspected.build('idf51-hello-cdc');
    chip.runTo('bootloader_init', chip.program.bootloader);
    assert.match(chip.stack(), /^bootloader_init \(bootloader\) call_start_cpu0 \(bootloader\) .*main \(ROM\)/);
    assert.deepEqual(chip.threads.list(), [{ id: 1, name: 'CPU' }]);

    chip.runTo('soma').run(0.2);
    chip.runTo('esp_cpu_wait_for_intr');
    const thread = (pattern: RegExp) => chip.stack(chip.threads.list().find(({ name }) => pattern.test(name))!.id);
    assert.match(thread(/^main \(blocked, priority 1, \d+ B/), /vTaskDelay app_main main_task vPortTaskWrapper$/);
    assert.match(
      thread(/^IDLE \(running, priority 0, \d+ B/),
      /^esp_cpu_wait_for_intr .*prvIdleTask vPortTaskWrapper$/,
    );
    assert.match(thread(/^esp_timer \(blocked, priority 22,/), / timer_task vPortTaskWrapper$/);
  });

  it("gets through the ROM's own interrupt handler, which makes up a call", () => {
    const chip = Inspected.build('idf51-hello-cdc');
    chip.runTo('ets_printf', chip.program.rom);
    for (const number of [INTENABLE, INTSET]) chip.machine.input({ kind: 'special-register', number, value: 1 << 7 });
    chip.runTo('xtos_unhandled_interrupt', chip.program.rom);
    assert.match(
      chip.stack().replaceAll(' (ROM)', ''),
      /^\w+ _xtos_l1int_handler <interrupt> ets_printf .*main _start$/,
    );
  });
});
