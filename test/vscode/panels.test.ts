import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FrameLocator } from 'playwright-core';
import { EXAMPLE, useFolders } from '../examples/example';
import { useVsCode } from './use-vscode';

const see = (frame: FrameLocator, selector: string, text: string | RegExp) =>
  frame.locator(selector, { hasText: text }).first().waitFor();

describe('the live panels in VS Code', () => {
  const open = useVsCode();
  const newFolder = useFolders();

  it('show the example live, and each does its main action', async () => {
    const folder = newFolder();
    cpSync(EXAMPLE, folder, { recursive: true });
    const config = join(folder, 'esp32s2.json');
    writeFileSync(config, readFileSync(config, 'utf8').replace('"LED"', '"<b>LED</b>"'));
    const editor = await open(folder);
    const violations: string[] = [];
    editor.page.on('console', (message) => {
      if (/Refused to (apply|execute|load the (font|script|stylesheet))|does not fit/.test(message.text()))
        violations.push(message.text());
    });

    const interrupts = await editor.openWebview('ESP32-S2: Show Interrupt Matrix', 'interrupts-page');
    await see(interrupts, '.welcome', 'Why did my interrupt not fire?');
    await interrupts.getByRole('button', { name: 'Start Debugging' }).click();
    await editor.see('.debug-call-stack .monaco-list-row', 'main');
    await editor.runCommand('ESP32-S2: Show Interrupt Matrix');
    await see(interrupts, '.run-state', 'Paused');
    await editor.page.locator('.debug-toolbar .codicon-debug-continue').click();
    await see(interrupts, '[data-source=TG_T0_LEVEL_INT] .taken', /[1-9]/);
    await interrupts.locator('[data-source=GPIO_INTERRUPT_PRO]').click();
    await see(interrupts, '.gate-path', /Enabled: GPIO4.*Mapped to line 2/s);
    await see(interrupts, '[data-source=GPIO_INTERRUPT_PRO] .taken', /^0$/);
    await interrupts.getByRole('button', { name: 'Press button' }).click();
    await see(interrupts, '[data-source=GPIO_INTERRUPT_PRO] .taken', /^1$/);
    await interrupts.getByRole('button', { name: 'Press button' }).press('Space');
    await see(interrupts, '[data-source=GPIO_INTERRUPT_PRO] .taken', /^2$/);

    const gpio = await editor.openWebview('ESP32-S2: Show GPIO Routing', 'gpio-page');
    await see(gpio, '[data-pad="18"]', '<b>LED</b>');
    await see(gpio, '.led-state', 'on');
    await see(gpio, '.led-state', 'off');
    await gpio.locator('[data-pad="3"]').click();
    await editor.page.keyboard.press('ArrowDown');
    await editor.page.keyboard.press('Enter');
    await see(gpio, '.pad-card', /GPIO4 BUTTON\s+high/);
    await gpio.getByRole('button', { name: 'Low', exact: true }).click();
    await see(gpio, '.pad-level', 'low');
    await editor.seeInTerminal('Button press 3');
    await gpio.locator('vscode-dropdown').click();
    await gpio.getByRole('option', { name: 'U1TXD' }).click();
    await see(gpio, '.gate-path', 'No pad selects U1TXD');

    const clocks = await editor.openWebview('ESP32-S2: Show Clock Tree', 'clocks-page');
    await see(clocks, '[data-clock=apb]', '80 MHz');
    await clocks.locator('[data-clock=apb] button').click();
    await see(clocks, '[data-block=TIMG0] tr.is-fed', /Timer 0\s+APB_CLK ÷ 80\s+1 MHz/);
    await see(clocks, '[data-block=LEDC]', 'clock gated');

    const waves = await editor.openWebview('ESP32-S2: Show Waveforms', 'waveforms-page');
    const led = waves.locator('[data-channel=GPIO18]');
    await see(waves, '[data-channel=GPIO18] .rhythm', '1 Hz, 50% high');
    await waves.getByRole('button', { name: 'Remove GPIO43' }).click();
    await waves.locator('[data-channel=GPIO43]').waitFor({ state: 'detached' });
    await waves.locator('vscode-dropdown').click();
    await waves.getByRole('option', { name: 'GPIO7', exact: true }).click();
    await waves.locator('[data-channel=GPIO7]').waitFor();
    await see(waves, '.run-state', /at\s+([3-9]|\d\d)/);
    await waves.getByRole('button', { name: 'Zoom out' }).click();
    await see(waves, '.span', '10 s');

    // Two cursors side by side hold no whole period. Across the run, they do.
    const { width } = (await led.locator('svg').boundingBox())!;
    await led.locator('svg').click({ position: { x: 1, y: 10 } });
    await led.locator('svg').click({ position: { x: 3, y: 10 } });
    await led.locator('.rhythm').waitFor({ state: 'hidden' });
    const handle = waves.getByRole('slider', { name: 'Cursor B' });
    await handle.dragTo(led.locator('svg'), { targetPosition: { x: width - 1, y: 10 } });
    await see(waves, '[data-channel=GPIO18] .rhythm', '1 Hz, 50% high');
    await see(waves, '.readout', /Δt\s+[\d.]+ s/);

    await waves.getByRole('button', { name: 'Export VCD' }).click();
    await editor.see('.quick-input-widget', 'Export the waveforms');
    await editor.see('.quick-input-list .monaco-list-row', '.vscode');
    await editor.page.keyboard.press('Enter');
    const file = join(folder, 'waveforms.vcd');
    await editor.eventually(() => assert.ok(existsSync(file) && readFileSync(file).length > 0));
    const vcd = readFileSync(file, 'utf8');
    const [, id] = /\$var wire 1 (\w) GPIO18 /.exec(vcd)!;
    assert.match(vcd, new RegExp(`#\\d*50\\d{7}\\n1${id}\\n`), 'the LED lights on the half second');

    await editor.runCommand('ESP32-S2: Show Interrupt Matrix');
    await see(interrupts, '.gate-path h2', 'GPIO_INTERRUPT_PRO');
    await editor.page.locator('.debug-toolbar .codicon-debug-stop').click();
    await see(interrupts, '.welcome', 'No firmware is running');
    assert.deepEqual(violations, []);
  });
});
