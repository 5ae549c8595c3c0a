import assert from 'node:assert/strict';
import { createCipheriv } from 'node:crypto';
import { InputError } from '../../../emulator/core/errors';
import { wordBytes } from '../../../emulator/firmware/bytes';
import type { MachineOptions } from '../../../emulator/machine';
import { builtinRom } from '../../support/builtin-rom';
import { describeRom } from '../subject';
import type { Session } from '../../support/firmware-set';
import { ENTRY, image, PARK, PARKED_AT, powerOn, runUntilQuiet, type ImageOptions } from './images';

const BANNER = 'ESP-ROM:esp32s2-rc4-20191025\nBuild:Oct 25 2019\n';
const POWER_ON = `${BANNER}rst:0x1 (POWERON),boot:0x8 (SPI_FAST_FLASH_BOOT)\n`;
const FLASH_SETTINGS = 'SPIWP:0xee\nmode:DIO, clock div:2\n';
const LOADED = 'load:0x40050000,len:0xc\nentry 0x40050000\n';
const STORE4 = 0x3f4080bc;

const hasStarted = ({ machine }: Session) => machine.cpu.core.registers.pc === PARKED_AT;

/** As if these were the strapping pins' levels. */
function strapped(session: Session, straps: { bootMode: number; romLog: number }) {
  Object.assign((session.machine.straps as unknown as { state: object }).state, straps);
  return session;
}

describeRom('the first-stage loader', (rom) => {
  const start = (options: ImageOptions = {}, efuses: MachineOptions['efuses'] = {}) =>
    powerOn(rom(), image(options), { efuses });

  it('loads each segment, and hands over with the flash, the cache and the console set up', () => {
    const data = wordBytes([1, 2, 3, 0xdeadbeef]);
    const places = [0x3ffe6100, 0x4004c000, 0x50000000];
    const session = start({
      segments: [...places.map((place) => [place, data] as [number, Uint8Array]), [ENTRY, PARK]],
    });
    const loads = places.map((place) => `load:0x${place.toString(16)},len:0x10\n`).join('');
    assert.equal(runUntilQuiet(session), POWER_ON + FLASH_SETTINGS + loads + LOADED);
    assert.ok(hasStarted(session));
    const { memory, flash, cpu, findings } = session.machine;
    for (const place of places) assert.deepEqual(memory.peek(place, 16), data);
    assert.deepEqual([...memory.peek(0x3ffffd3c, 3)].reverse(), [...flash.jedecId]);
    assert.equal(memory.peekWord(0x3ffffd70), 20, 'g_ticks_per_us');
    assert.equal(memory.peekWord(0x61800040)! & 1, 1, 'the ICache is on');
    assert.equal(memory.peekWord(0x3f403020)! & 0xffff, 0xbb, 'it reads with dual I/O');
    assert.equal(memory.peekWord(0x3f400014), 0x9000ad, '115200 baud from 20 MHz');
    assert.equal(cpu.core.registers.sr[231], 0x40000000, 'VECBASE');
    assert.deepEqual(findings.all, []);
  });

  const CASES: [what: string, ImageOptions, output: RegExp, starts: boolean][] = [
    ['QIO at 80 MHz', { header: { 2: 0, 3: 0x2f } }, /mode:QIO, clock div:1\n/, true],
    [
      'drive strengths',
      { header: { 9: 0x9a } },
      /clk_drv:0x0a,q_drv:0x09,d_drv:0x00,cs0_drv:0x00,hd_drv:0x00,wp_drv:0x00\n/,
      true,
    ],
    [
      'a wrong hash',
      { spoils: 'hash' },
      /failed:\nCalculated: \w{64}\nExpected: (ab){32}\nAttempting to boot anyway...\nentry/,
      true,
    ],
    [
      'a wrong checksum',
      { spoils: 'checksum' },
      /Checksum failure. Calculated 0xa0 stored 0xa1\nets_main.c 386 \n$/,
      false,
    ],
    ['another chip', { header: { 12: 5 } }, /Invalid chip id. Expected 2 read 5/, false],
    ['too many segments', { header: { 1: 17 } }, /Invalid image block count: 17 \(max 16\)/, false],
    ['an unaligned segment', { segments: [[0x3ffc0001, PARK]] }, /Invalid image block, can't boot/, false],
    [
      "a segment on the ROM's data",
      { segments: [[0x3ffff000, PARK]] },
      /0x3ffff000-0x3ffff00c overlaps 0x3fffe160-0x3fffff98/,
      false,
    ],
    [
      'a bootloader that returns',
      { segments: [[ENTRY, [0x36, 0x41, 0, 0x1d, 0xf0, 0, 0, 0]]] },
      /user code done\n$/,
      false,
    ],
    [
      'a bootloader that reads address 4',
      { segments: [[ENTRY, [0x36, 0x41, 0, 0x0c, 0x42, 0x28, 0x02, 0]]] },
      /Panic at 40050005\nFatal exception \(28\): LoadProhibited\nepc1=.*excvaddr=0x00000004/,
      false,
    ],
  ];
  for (const [what, options, output, starts] of CASES) {
    it(`reports ${what}, and ${starts ? 'goes on' : 'stops'}`, () => {
      const session = start(options);
      assert.match(runUntilQuiet(session), output);
      assert.equal(hasStarted(session), starts);
    });
  }

  it('tries again while there is no image', () => {
    const session = powerOn(rom(), new Uint8Array());
    for (let time = 0; time < 3; time++) session.waitFor('invalid header: 0xffffffff', 0.1);
  });

  it('prints as the eFuses, GPIO46 and STORE4 say', () => {
    for (const [control, romLog, prints] of [
      [1, 0, true],
      [1, 1, false],
      [2, 0, false],
      [2, 1, true],
      [3, 0, false],
    ] as const) {
      const session = strapped(start({}, { UART_PRINT_CONTROL: control }), { bootMode: 1, romLog });
      assert.equal(runUntilQuiet(session) !== '', prints, `control ${control}, GPIO46 ${romLog}`);
      assert.ok(hasStarted(session));
    }
    const silenced = start();
    silenced.machine.bus.peripherals.write(STORE4, 4, 0x10001);
    assert.equal(runUntilQuiet(silenced), '');

    const onUart1 = start({}, { UART_PRINT_CHANNEL: 1 });
    let sent = '';
    onUart1.machine.bus.peripherals.observer = {
      writing: (address, word) => address === 0x3f410000 && (sent += String.fromCharCode(word)),
      watchedReads: new Set(),
      read() {},
    };
    assert.equal(runUntilQuiet(onUart1), '');
    assert.equal(sent.replaceAll('\r', ''), POWER_ON + FLASH_SETTINGS + LOADED);
  });

  it('has a simpler loader for GPIO0 low and GPIO46 high, which an eFuse can bar', () => {
    const legacy = (options = {}, efuses = {}) =>
      runUntilQuiet(strapped(start(options, efuses), { bootMode: 0, romLog: 1 }));
    assert.match(legacy(), /boot:0x4 \(SPI_FLASH_BOOT\)\n.*\n.*\nload:0x40050000,len:12\nentry 0x40050000\n$/);
    assert.match(legacy({ spoils: 'checksum' }), /csum err:0xa0!=0xa1\nets_main.c 386 \n$/);
    assert.match(legacy({}, { DIS_LEGACY_SPI_BOOT: 1 }), /\(SPI_FLASH_BOOT\)\nets_main.c 372 \n$/);
  });

  it('resets instead of entering a download mode that the eFuses bar', () => {
    const session = strapped(start({}, { DIS_DOWNLOAD_MODE: 1 }), { bootMode: 0, romLog: 0 });
    for (const text of [
      'boot:0x0 (DOWNLOAD(USB/UART0/1/SPI))',
      'Download boot modes disabled via efuse',
      'rst:0x3 (RTC_SW_SYS_RST)',
    ])
      session.waitFor(text, 0.1);
  });

  it('loads from encrypted flash', () => {
    const key = Buffer.from(Array.from({ length: 32 }, (_, index) => index * 7));
    const plain = Buffer.concat([image(), Buffer.alloc(128)]).subarray(0, 128);
    // XTS-AES over units of 128 bytes taken backwards, with the address as the tweak.
    const cipher = createCipheriv('aes-128-xts', key, wordBytes([0x1000, 0, 0, 0]));
    const efuses = { SPI_BOOT_CRYPT_CNT: 1, KEY_PURPOSE_0: 4, KEY0: { file: 'key.bin', bytes: key } };
    const session = powerOn(rom(), cipher.update(plain.reverse()).reverse(), { efuses });
    assert.equal(runUntilQuiet(session), POWER_ON + FLASH_SETTINGS + LOADED);
  });
});

describe('download mode, in the built-in ROM', () => {
  it("stops the run after the banner, and asks for Espressif's ROM", () => {
    const session = strapped(powerOn(builtinRom(), image()), { bootMode: 0, romLog: 0 });
    assert.throws(
      () => session.run(0.1),
      (error) => error instanceof InputError && /download mode.*Espressif's ROM.*--rom/.test(error.message),
    );
    assert.match(session.output, /boot:0x0 \(DOWNLOAD\(USB\/UART0\/1\/SPI\)\)\r\n$/);
  });
});
