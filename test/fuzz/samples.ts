// Sound files that use every part of their formats.
import { setField, wordsAt } from './mutate';

export const CONFIG = {
  version: 1,
  pins: {
    GPIO18: { function: 'output', label: 'STATUS_LED', drive: 3, openDrain: true },
    '4': { function: 'input', pull: 'up' },
    GPIO8: { function: 'I2CEXT0_SDA' },
    GPIO17: { function: 'U1TXD' },
  },
  clocks: { cpu: { source: 'pll', mhz: 240 }, slow: { source: 'rc', divider: 2 } },
  console: 'uart1',
  wifi: true,
  efuses: { MAC: '7c:df:a1:00:00:01', UART_PRINT_CONTROL: 3, KEY_PURPOSE_0: 'HMAC_UP', KEY0: { file: 'key.bin' } },
  board: {
    flashMB: 4,
    psramMB: 2,
    parts: [
      { type: 'wire', pins: [1, 2, 'GPIO3'] },
      { type: 'button', id: 'button', pin: 4 },
      { type: 'led', id: 'led', pin: 18, color: 'green' },
      { type: 'pulse-source', pin: 5, hz: 1000, dutyPercent: 12.5, count: 3 },
      { type: 'encoder', id: 'knob', pinA: 6, pinB: 7 },
      { type: 'ws2812', id: 'strip', pin: 10, count: 2 },
      { type: 'i2c-eeprom', sda: 8, scl: 9, bytes: 1024 },
      { type: 'i2c-device', sda: 8, scl: 9, address: '0x48', registers: { '0x00': 25, '1': '0xff' } },
      { type: 'i2c-ssd1306', id: 'screen', sda: 8, scl: 9, height: 32 },
      { type: 'twai-peer', id: 'bus', tx: 11, rx: 12 },
    ],
  },
};

export const SCENARIO = {
  steps: [
    { 'wait-serial': 'Ready' },
    { 'write-serial': 'status\r' },
    { 'set-pin': { pin: 4, level: 'float' } },
    { 'set-voltage': { pin: 7, volts: 1.2 } },
    { delay: '50ms' },
    { 'press-button': 'button' },
    { 'turn-encoder': { id: 'knob', steps: -3, 'step-time': '1ms' } },
    { 'expect-colors': { id: 'strip', colors: ['#ff8000', '#000000'] } },
    { 'send-twai': { id: 'bus', identifier: '0x123', data: [1, 2] } },
    { 'expect-pixels': { id: 'screen', x: 2, rows: ['#..#'] } },
  ],
};

export const SDKCONFIG = `# Automatically generated file. DO NOT EDIT.
CONFIG_IDF_TARGET="esp32s2"
# CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_240 is not set
# default:
CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_160=y
CONFIG_RTC_CLK_SRC_EXT_CRYS=y
CONFIG_ESPTOOLPY_FLASHSIZE_8MB=y
CONFIG_SPIRAM=y
CONFIG_SPIRAM_TYPE_ESPPSRAM32=y
CONFIG_ESP_CONSOLE_UART_CUSTOM=y
CONFIG_ESP_CONSOLE_UART_CUSTOM_NUM_1=y
CONFIG_ESP_CONSOLE_UART_TX_GPIO=17
CONFIG_ESP_CONSOLE_UART_RX_GPIO=18
# Deprecated options for backward compatibility
CONFIG_ESP32S2_DEFAULT_CPU_FREQ_160=y
# End of deprecated options
`;

export const FLASHER_ARGS = {
  flash_files: { '0x1000': 'bootloader.bin', '0x8000': 'partitions.bin', '0x10000': 'app.bin' },
  app: { offset: '0x10000', file: 'app.bin' },
  'partition-table': { offset: '0x8000' },
  extra_esptool_args: { chip: 'esp32s2' },
};

export const PARTITION_CSV = `# Name, Type, SubType, Offset, Size, Flags
nvs, data, nvs, 0x9000, 24K,
app, app, ota_0, , 1M, encrypted
files, 1, 0x83, , 0x10000, readonly
`;

export const CARGO_CONFIG = `[target.xtensa-esp32s2-none-elf]
runner = "espflash flash --partition-table partitions.csv --partition-table-offset 0x8000"
`;

export const WOKWI = `[wokwi]
version = 1
firmware = 'app.bin'
elf = "app.elf"

[[net.forward]]
from = { host = "localhost", ports = [8180, 8181] }
`;

export const SYMBOLS = `
  _Z5setupv _ZL5local _ZN5Print5printEPKc _ZNK6String6charAtEj _ZN3FooC2ERKS_ _ZN3FooIiED1Ev _ZNO3Foo3getEv _Znwj
  _ZN12_GLOBAL__N_14poolE _ZZ4mainE5count_0 _ZGVZ4loopvE4last _ZTV5Print _ZTIPKc _ZThn8_N3Foo3runEv _ZTv0_n12_N3FooD0Ev
  _ZTC7Diamond8_5Right _Z1fPFviEPA3_iRA2_A4_Kc _Z1fM3FooKFivEMS_i _Z1fIJicEEvDpOT_ _Z1fIRiEvOT_ _Z1fILi3ELb1ELj4ELc65EEvv
  _ZN3FooplERKS_ _ZN3FoolsIiEERS_T_ _ZNK3FoocvbEv _ZN3Foo4nameB5cxx11Ev _ZZ4mainENKUliE0_clEi _ZZ1fvENKUlT_E_clIiEEDaS_
  _ZNSt6vectorIiSaIiEE9push_backERKi _ZNSsC1Ev _ZSt4moveIRiEONSt16remove_referenceIT_E4typeEOS2_ _Z1fIiEPFT_vEv
  _ZNSt17_Function_handlerIFvvEZ5setupvEUlvE_E9_M_invokeERKSt9_Any_data _Z3fooi.constprop.0 _Z1fIiEDTplfp_fp_ET_
  _RNvCs15kBYyAo9fc_7mycrate7example _RNCNvCsgStHSCytQ6I_7mycrate4main0B3_ _RNvC7mycrateu8gdel_5qa
  _RNvMsr_NtCs3ssYzQotkvD_3std4pathNtB5_7PathBuf3newCs15kBYyAo9fc_7mycrate _RNvXC1aNtB2_1SNtB2_5Trait3foo
  _RINvC1a1fTlRShEAmj4_QeOuKb1_Kan5_E _RINvC1a1fFG_UKCRL0_hEzDNtB2_4Iterp4ItemmEL_E`
  .trim()
  .split(/\s+/);

/** In blocks of 256 bytes, for the ESP32-S2's family. */
export function uf2Of(data: Uint8Array, address: number) {
  const count = Math.ceil(data.length / 256);
  const bytes = new Uint8Array(512 * count);
  for (let index = 0; index < count; index++) {
    const header = [0x0a324655, 0x9e5d5157, 0x2000, address + 256 * index, 256, index, count, 0xbfdd4eee];
    wordsAt(512 * index, 8).forEach((field, word) => setField(bytes, field, header[word]));
    bytes.set(data.subarray(256 * index, 256 * index + 256), 512 * index + 32);
    setField(bytes, [512 * index + 508, 4], 0x0ab16f30);
  }
  return bytes;
}
