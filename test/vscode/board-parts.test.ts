import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE, useFolders } from '../examples/example';
import { useVsCode } from './use-vscode';

const parts = [
  { type: 'potentiometer', id: 'dial', pin: 7 },
  { type: 'i2c-ssd1306', id: 'oled', sda: 8, scl: 9 },
];

describe("the GPIO panel's analog controls in VS Code", () => {
  const open = useVsCode();
  const newFolder = useFolders();

  it('turn a potentiometer, and set a voltage, touch and the temperature', async () => {
    const folder = newFolder();
    cpSync(EXAMPLE, folder, { recursive: true });
    writeFileSync(join(folder, 'esp32s2.json'), JSON.stringify({ version: 1, board: { parts } }));
    const editor = await open(folder);
    const gpio = await editor.openWebview('ESP32-S2: Show GPIO Routing', 'gpio-page');
    const see = (selector: string, text: string | RegExp) =>
      gpio.locator(selector, { hasText: text }).first().waitFor();
    const type = async (name: string, text: string) => {
      await gpio.getByRole('spinbutton', { name }).fill(text);
      await editor.page.keyboard.press('Enter');
    };
    await gpio.getByRole('button', { name: 'Start Debugging' }).click();
    await editor.see('.debug-call-stack .monaco-list-row', 'main');
    await editor.runCommand('ESP32-S2: Show GPIO Routing');
    await see('.part-display', /oled\s+off/);

    await gpio.locator('[data-pad="7"]').click();
    await see('.pad-level', '1.65 V');
    await type('dial in %', '20');
    await see('.pad-level', '0.66 V, low');
    await gpio.getByRole('slider', { name: 'dial' }).press('End');
    await see('.pad-level', /^high$/);
    await type('Voltage in V', '99');
    await see('.pad-level', '3.60 V, high');
    await gpio.getByRole('button', { name: 'Finger on the pad' }).click();
    await gpio.locator('[data-pad="7"][aria-label*="touched"]').waitFor();

    await type('Temperature in °C', '-7.5');
    // The page shows what was typed for a moment, and then what the chip says.
    await editor.page.waitForTimeout(1500);
    await gpio.locator('[aria-label=Temperature][aria-valuetext="-7.5 °C"]').waitFor();
  });
});
