import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildExample } from '../../scripts/build-example.mjs';
import { TOOLS } from '../../scripts/xtensa-toolchain.mjs';
import { EXAMPLE, lineOf, MAIN_C, useFolders } from '../examples/example';
import { requireTools } from '../support/requirements';
import { useVsCode } from './use-vscode';

const crlf = (text: string) => text.replaceAll('\n', '\r\n');

const ORIGINAL = crlf(`\uFEFF// Mine.
{
	"version": 1,
	"clocks": { "cpu": { "source": "pll", /* cool */ "mhz": 80 } },
	"pins": {
		"18": { "function": "output", "label": "LED" }, // Green
		"gpio4": { "function": "input", "label": "BUTTON" },
	},
	"board": {
		"parts": [
			{ "type": "led", "pin": "IO18" }
		]
	}
}
`);
const PULLED = ORIGINAL.replace('"BUTTON"', '"BUTTON", "pull": "up"');
const MOVED = PULLED.replace('"18"', '"GPIO5"').replace('"IO18"', '5');
const WIRED = MOVED.replace('"pin": 5 }', crlf('"pin": 5 },\n\t\t\t{ "type": "button", "id": "button", "pin": 4 }'));
const WITH_UART = WIRED.replace(
  '"up" },',
  crlf('"up" },\n\t\t"GPIO17": { "function": "U1TXD" },\n\t\t"GPIO18": { "function": "U1RXD" },'),
);
const FAST = WIRED.replace('80', '240');

describe('the Pin and Clock wizards in VS Code', () => {
  requireTools(...TOOLS);
  const open = useVsCode();
  const newFolder = useFolders();

  it('edit the file exactly, undo, leave a broken file alone, and change the running chip', async () => {
    const folder = newFolder();
    const file = join(folder, 'esp32s2.json');
    cpSync(EXAMPLE, folder, { recursive: true });
    writeFileSync(file, ORIGINAL);
    const editor = await open(folder);
    const { keyboard } = editor.page;
    async function seeFile(expected: string) {
      await keyboard.press('Control+s');
      await editor.eventually(() => assert.equal(readFileSync(file, 'utf8'), expected));
    }

    const pins = await editor.openWebview('ESP32-S2: Configure Pins', 'pin-wizard');
    const pad = (number: number, state = '') => pins.locator(`[data-pad="${number}"]${state}`);
    const press = (name: string, page = pins) => page.getByRole('button', { name, exact: true }).click();
    await pad(4).click();
    await pins.getByLabel('Pull').selectOption('Up');
    await seeFile(PULLED);
    await pad(18).click();
    await press('Pick on the drawing: Move to');
    await pad(5).click();
    await seeFile(MOVED);
    await pad(4).click();
    await pins.getByLabel('Wire a part here').selectOption('Button');
    await seeFile(WIRED);
    await press('Peripherals');
    await press('UART1');
    await press('Use these pins');
    await seeFile(WITH_UART);
    await keyboard.press('Control+z');
    await seeFile(WIRED);

    await pad(28).click();
    await pins.getByLabel('Function').selectOption('output');
    await pad(28, '.is-error').waitFor();
    await pins.locator('.side .problem', { hasText: 'GPIO28 is wired to the flash' }).waitFor();
    await editor.screenshots('pin-wizard');
    await press('Undo');
    await seeFile(WIRED);

    await press('Clocks');
    const clocks = await editor.webview('clock-wizard');
    const seeCpu = (text: string) => clocks.locator('[data-clock="cpu.CPU_CLK"]', { hasText: text }).waitFor();
    await clocks.getByLabel('CPU frequency').selectOption('240 MHz (÷ 2)');
    await seeCpu('240 MHz');
    await clocks.getByLabel('Audio PLL (MHz)').fill('300');
    await clocks.getByLabel('Audio PLL (MHz)').press('Enter');
    await clocks.locator('.clock-setting .problem', { hasText: 'Not changed' }).waitFor();
    await seeFile(FAST);
    await clocks.locator('.answer', { hasText: /CLKDIV\s*694\s*CLKDIV_FRAG\s*7/ }).waitFor();
    await editor.screenshots('clock-wizard');

    await press('esp32s2.json', clocks);
    await editor.see('.monaco-editor.focused .view-line');
    await keyboard.press('Control+z');
    await seeCpu('80 MHz');
    await editor.eventually(async () => assert.equal(await clocks.getByLabel('Audio PLL (MHz)').inputValue(), ''));
    await keyboard.press('Control+y');
    await seeCpu('240 MHz');
    await editor.runCommand('Go to Line/Column...');
    await keyboard.type('3:14\n');
    await keyboard.type('0');
    await clocks.locator('.refusal', { hasText: /Line 3.*version 10.*Update/s }).waitFor();
    await keyboard.type('x');
    await clocks.locator('.refusal', { hasText: /Line 3.*not JSON/s }).waitFor();
    await clocks.getByLabel('CPU frequency').selectOption('160 MHz (÷ 3)', { force: true });
    await keyboard.press('Backspace');
    await keyboard.press('Backspace');
    await seeFile(FAST);
    await editor.runCommand('View: Close Editor');

    await press('Generate header…', clocks);
    await (await editor.see('.quick-input-list .monaco-list-row', 'Apply')).click();
    await editor.see('.notification-list-item', 'Wrote');
    buildExample(join(folder, 'blinky.elf'), folder);
    await editor.openFile('main.c');
    await keyboard.press('F5');
    await editor.seeStop('main', lineOf(MAIN_C, 'Hello from'));
    await keyboard.press('F5');
    await editor.seeInTerminal('Blink 1');
    const running = await editor.openWebview('ESP32-S2: Show Clock Tree', 'clock-diagram:not(clock-wizard *)');
    await running.locator('.clock-box', { hasText: /CPU_CLK\s*240 MHz/ }).waitFor();

    await editor.runCommand('View: Close Editor');
    await editor.runCommand('View: Toggle Panel Visibility');
    await editor.runCommand('ESP32-S2: Configure Pins');
    await press('Live');
    await pins.getByText('has set up its pins as planned').waitFor();
    await pad(5).click();
    await pins.getByLabel('Function').selectOption('LEDC_LS_SIG0');
    await press('Live');
    await pins.locator('.difference', { hasText: /GPIO5.*LEDC_LS_SIG0\s*Firmware\s*output/s }).waitFor();
    await editor.screenshots('pin-wizard-live');
    await press('Adopt all as the plan');
    await pins.getByText('has set up its pins as planned').waitFor();
    await seeFile(FAST);
  });
});
