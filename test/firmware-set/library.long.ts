import assert from 'node:assert/strict';
import { load } from '../../library/main';
import { buildFile, requireFirmwareSet } from '../support/firmware-set';
import { scratchFile } from '../support/programs';

function start(name: string, parts: object[], elf?: string) {
  const config = scratchFile('esp32s2.json', JSON.stringify({ version: 1, board: { parts } }));
  return load(buildFile(name), { rom: 'builtin', config, elf });
}

describe('the library, on real firmware', () => {
  requireFirmwareSet();

  it('sets the temperature that ESP-IDF measures, and reads its tick count by name', () => {
    const chip = start('idf53-temp-sensor', [], buildFile('idf53-temp-sensor', 'program.elf'));
    chip.setTemperature(40);
    const [, celsius] = chip.waitFor(/Temperature value ([\d.]+)/);
    assert.ok(Math.abs(Number(celsius) - 40) < 1, celsius);
    const ticks = chip.read('xTickCount');
    chip.run(1);
    assert.equal(chip.read('xTickCount') - ticks, 100);
  });

  it('sees the strip and the display that MicroPython drives', () => {
    const chip = start('micropython-1.18', [
      { type: 'ws2812', id: 'strip', pin: 5, count: 2 },
      { type: 'i2c-ssd1306', id: 'oled', sda: 8, scl: 9 },
    ]);
    chip.waitFor('>>> ');
    const enter = (line: string) => (chip.type(`${line}\r`), chip.waitFor('>>> '));
    enter('from machine import *; import neopixel');
    enter('n = neopixel.NeoPixel(Pin(5), 2); n[1] = (255, 128, 1); n.write()');
    assert.deepEqual(chip.ws2812('strip').colors, [0, 0xff8001]);
    // Charge pump on, display on, every pixel lit.
    enter("SoftI2C(sda=Pin(8), scl=Pin(9)).writeto(0x3c, b'\\x00\\x8d\\x14\\xaf\\xa5')");
    assert.deepEqual(chip.ssd1306('oled').rows, Array(64).fill('#'.repeat(128)));
  });
});
