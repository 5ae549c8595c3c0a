import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useFolders } from '../examples/example';
import { useVsCode } from './use-vscode';

const SDKCONFIG = `\uFEFF# Automatically generated file. DO NOT EDIT.
CONFIG_IDF_TARGET="esp32s2"
# default:
CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_160=y
# CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_240 is not set
CONFIG_FREERTOS_HZ=100
`.replaceAll('\n', '\r\n');

const CONFIG = `{
  "pins": {
    "GPIO18": { "function": "output", "lable": "LED" },
    "GPIO0": { "function": "input" }
  },
  "clocks": { "cpu": { "source": "pll", "mhz":
    160 } }
}
`;

describe('the language server and the build in VS Code', () => {
  const open = useVsCode();
  const newFolder = useFolders();

  it('helps to write esp32s2.json, carries it into the build, and explains a register', async () => {
    const folder = newFolder();
    const read = (name: string) => readFileSync(join(folder, name), 'utf8');
    writeFileSync(join(folder, 'sdkconfig'), SDKCONFIG);
    writeFileSync(join(folder, 'main.c'), '\n'.repeat(12) + 'UART_CLKDIV_REG(0);\n');
    const editor = await open(folder);
    const { page } = editor;
    const { keyboard } = page;
    const choose = async (label: string) => (await editor.see('.quick-input-list .monaco-list-row', label)).click();

    await editor.runCommand('ESP32-S2: Create esp32s2.json');
    await editor.see('.view-line', /"mhz":\s160/);
    writeFileSync(join(folder, 'esp32s2.json'), CONFIG);

    await editor.see('.squiggly-warning');
    await editor.see('.squiggly-error');
    await (await editor.see('.view-line span span', 'lable')).click();
    await editor.runCommand('Show or Focus Hover');
    await editor.see('.monaco-hover', '"lable" is not a key here. Did you mean "label"?');
    await editor.screenshot('server-diagnostic');
    await keyboard.press('Control+.');
    await editor.see('.action-widget', 'Change to "label"');
    await editor.screenshot('server-quick-fix');
    await keyboard.press('Enter');
    await editor.see('.view-line', /"label":\s"LED"/);

    await (await editor.see('.view-line span span', '160')).dblclick();
    await keyboard.press('Delete');
    await keyboard.press('Control+Space');
    const choice = await editor.see('.suggest-widget .monaco-list-row', '240');
    await editor.screenshot('server-completion');
    await choice.click();
    await editor.see('.view-line', /240\s}/);

    await editor.runCommand('ESP32-S2: Apply Configuration to sdkconfig');
    await editor.see('.monaco-diff-editor .modified .view-line', 'CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_240=y');
    await editor.see('.notification-toast', 'sdkconfig cannot express pins');
    await editor.screenshots('server-sdkconfig');
    assert.equal(read('sdkconfig'), SDKCONFIG);
    await choose('Apply');
    await editor.see('.notification-toast', 'Wrote sdkconfig.');
    assert.equal(
      read('sdkconfig'),
      SDKCONFIG.replace(
        /# default[^]*not set/,
        '# CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_160 is not set\r\nCONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_240=y',
      ),
    );

    await editor.runCommand('ESP32-S2: Generate C Header');
    await editor.see('.monaco-diff-editor .modified .view-line', /LED_PIN\s18/);
    assert.ok(!existsSync(join(folder, 'esp32s2_config.h')));
    await choose('Create');
    await editor.see('.notification-toast', 'Wrote esp32s2_config.h.');
    assert.match(read('esp32s2_config.h'), /#define ESP32S2_CPU_HZ 240000000u/);

    writeFileSync(join(folder, 'esp32s2_config.h'), '// Mine.\n');
    await editor.runCommand('ESP32-S2: Generate C Header');
    await editor.see('.monaco-dialog-box', 'was left alone');
    await keyboard.press('Escape');
    assert.equal(read('esp32s2_config.h'), '// Mine.\n');

    await editor.runCommand('Notifications: Clear All Notifications');
    await editor.openFile('main.c', 13);
    await editor.runCommand('Show or Focus Hover');
    await editor.see('.monaco-hover td', 'CLKDIV_FRAG');
    await editor.screenshot('server-register');

    await editor.openFile('esp32s2.json');
    await (await editor.see('.detected-link', 'GPIO18')).click();
    await editor.runCommand('Show or Focus Hover');
    await (await editor.see('.monaco-hover a', 'Open GPIO18 in the Pin Wizard')).click();
    await editor.see('.tab', 'Pin Wizard');
  });
});
