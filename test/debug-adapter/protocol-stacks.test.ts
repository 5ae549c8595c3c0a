import assert from 'node:assert/strict';
import { AddressScanner, findPrintedAddresses } from '../../debug-adapter/protocol-stacks';

describe('printed addresses', () => {
  const found = (line: string) =>
    findPrintedAddresses(line).map(({ index, length }) => line.slice(index, index + length));

  it('are found in each form of crash report', () => {
    const cases = {
      'Backtrace: 0x40081234:0x3ffc0010 0x4002aBcd:0x3ffc0030 |<-CORRUPTED': ['0x40081234', '0x4002aBcd'],
      'Backtrace:0x40081234:0x3ffc00100x40085678:0x3ffc0030': ['0x40081234', '0x40085678'],
      'PC      : 0x40081234  PS      : 0x00060030  A0      : 0x80085678  A1      : 0x40020000': ['0x40081234'],
      'EPC1    : 0x40081234  EPC2    : 0x00000000  EPC3    : 0x50000010': ['0x40081234', '0x50000010'],
      'abort() was called at PC 0x40081234 on core 0': ['0x40081234'],
      'ESP_ERROR_CHECK failed: esp_err_t 0x103 (ESP_ERR_INVALID_STATE) at 0x40081234': ['0x40081234'],
      'Saved PC:0x40024abc': ['0x40024abc'],
      'epc1=0x40001234, epc2=0x00000000, excvaddr=0x40020000': ['0x40001234'],
      '0x40081234\r': ['0x40081234'],
      'Context { PC: 40081234, PS: 60010': ['40081234'],
    };
    for (const [line, addresses] of Object.entries(cases)) assert.deepEqual(found(line), addresses, line);
  });

  it('are not found in a boot log', () => {
    const lines = ['load:0x4004b000,len:0x4', 'entry 0x4004b1a0', 'paddr=00020020 vaddr=40080020', '0x400812345'];
    assert.deepEqual(lines.flatMap(found), []);
  });

  it('are found across pieces and colours, once their line has ended', () => {
    const scanner = new AddressScanner();
    const results = ['\x1b[31m0x4008', '1234\x1b[0m', '\r\n0x40085678'].map((piece) => scanner.feed(piece));
    assert.deepEqual(results, [[], [], [0x4008_1234]]);
  });
});
