// Takes the pictures of docs/images from real VS Code, on the example: npm run screenshots
import { join } from 'node:path';
import { EXAMPLE } from '../test/examples/example';
import { useVsCode } from '../test/vscode/use-vscode';
import { RegisterView } from '../test/vscode/register-view';
import { root } from './install.mjs';

describe('screenshots', () => {
  const open = useVsCode();

  it('are written to docs/images', async function () {
    this.timeout(300_000);
    const editor = await open(EXAMPLE);
    const { page } = editor;
    const save = async (name: string, part = '.part.editor .editor-container') => {
      await page.mouse.move(0, 0);
      await page.waitForTimeout(500);
      const clip = (await page.locator(part).boundingBox())!;
      await page.screenshot({ path: join(root, 'docs', 'images', `${name}.png`), clip, animations: 'disabled' });
    };

    const welcome = await editor.openWebview('ESP32-S2: Show Clock Tree', 'clocks-page');
    await welcome.getByRole('button', { name: 'Start Debugging' }).click();
    await editor.see('.debug-call-stack .monaco-list-row', 'main');
    await page.locator('.debug-toolbar .codicon-debug-continue').click();
    await editor.seeInTerminal('Blink 1');
    await page.locator('.debug-toolbar .codicon-debug-pause').click();
    await editor.see('.statusbar-item', /paused/);
    // A stop brings the Run view to the front, which must be over before another is chosen.
    await editor.see('.debug-variables .expression', 'reported_blinks');
    const registers = new RegisterView(editor);
    await registers.show();
    await registers.find('TIMG0.T0CONFIG');
    await page.keyboard.press('ArrowRight');
    await save('debugging', '.monaco-workbench');
    await page.locator('.debug-toolbar .codicon-debug-continue').click();

    await editor.runCommand('View: Close All Editors');
    await editor.runCommand('View: Toggle Panel Visibility');
    await editor.runCommand('View: Toggle Primary Side Bar Visibility');
    await page.setViewportSize({ width: 1100, height: 940 });

    const gpio = await editor.openWebview('ESP32-S2: Show GPIO Routing', 'gpio-page');
    await gpio.locator('[data-pad="18"]').click();
    await gpio.locator('.gate-path').first().waitFor();
    await save('gpio-routing');

    const clocks = await editor.openWebview('ESP32-S2: Show Clock Tree', 'clocks-page');
    await clocks.locator('[data-clock=apb] button').click();
    await page.setViewportSize({ width: 1100, height: 960 });
    await save('clock-tree');

    await page.setViewportSize({ width: 1100, height: 620 });
    const interrupts = await editor.openWebview('ESP32-S2: Show Interrupt Matrix', 'interrupts-page');
    await interrupts.getByRole('button', { name: 'Press button' }).click();
    await interrupts.locator('[data-source=GPIO_INTERRUPT_PRO]').click();
    await save('interrupt-matrix');

    const waves = await editor.openWebview('ESP32-S2: Show Waveforms', 'waveforms-page');
    await waves.getByRole('button', { name: 'Press button' }).click({ delay: 700 });
    await page.waitForTimeout(1500);
    await waves.getByRole('button', { name: 'Set cursors' }).click();
    await waves.getByRole('slider', { name: 'Cursor A' }).press('ArrowLeft');
    await waves.getByRole('slider', { name: 'Cursor B' }).press('ArrowRight');
    await save('waveforms');

    await page.setViewportSize({ width: 1100, height: 800 });
    const pins = await editor.openWebview('ESP32-S2: Configure Pins', 'pin-wizard');
    await pins.locator('[data-pad="18"]').click();
    await save('pin-wizard');
  });
});
