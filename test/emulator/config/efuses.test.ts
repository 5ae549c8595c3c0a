import assert from 'node:assert/strict';
import * as z from 'zod';
import { parseConfig } from '../../../emulator/config/config';
import { efusesSchema, type EfuseSettings } from '../../../emulator/config/efuses';
import { InputError } from '../../../emulator/core/errors';
import { BenchChip } from '../../support/bench-chip';

const problem = (settings: unknown) => efusesSchema.safeParse(settings).error?.issues[0].message ?? 'accepted';

function read(efuses: EfuseSettings, ...offsets: number[]) {
  const chip = new BenchChip({ efuses });
  assert.equal(chip.read(0x3f41a1c0), 0, 'The check bytes must match.');
  return offsets.map((offset) => chip.read(0x3f41a000 + offset));
}

describe('the efuses of esp32s2.json', () => {
  it('takes a MAC with colons or dashes, in either case', () => {
    for (const MAC of ['84:f7:03:d1:2b:3c', '84-F7-03-D1-2B-3C']) {
      assert.deepEqual(read({ MAC }, 0x44, 0x48), [0x03d12b3c, 0x84f7]);
    }
  });

  it('stores the custom MAC first octet first, inside the user data', () => {
    const efuses = { CUSTOM_MAC: '02:11:22:33:44:55', USER_DATA: '0x123456789abcdef012' };
    assert.deepEqual(read(efuses, 0x7c, 0x80, 0x84, 0x94, 0x98), [0xbcdef012, 0x3456789a, 0x12, 0x22110200, 0x554433]);
  });

  it('takes numbers, booleans, hexadecimal and named values', () => {
    const efuses = { UART_PRINT_CONTROL: 3, DIS_USB: true, SECURE_VERSION: '0xFF', KEY_PURPOSE_2: 'hmac_up' };
    assert.deepEqual(read(efuses, 0x30, 0x38, 0x3c), [1 << 13, 8, (0xff << 11) | (3 << 6)]);
  });

  it('can replace a factory value with a smaller one', () => {
    assert.deepEqual(read({ BLK_VERSION_MINOR: 0 }, 0x6c), [0]);
  });

  it('says what a field takes', () => {
    for (const value of [4, -1, 1.5, '', '0x4', true, null, [], 'constructor']) {
      assert.equal(problem({ WDT_DELAY_SEL: value }), 'Give WDT_DELAY_SEL as a whole number from 0 to 3.');
    }
    for (const MAC of ['7c:df:a1:00:00', '7c:df-a1:00:00:01', '7c:df:a1:00:00:0g', 5]) {
      assert.match(problem({ MAC }), /six octets/);
    }
    assert.match(problem({ USER_DATA: 2 ** 60 }), /up to 64 hexadecimal digits/);
    assert.match(problem([]), /Give an object/);
  });

  it('suggests the field that was meant', () => {
    const meant = {
      UART_PRINT_CONTRL: 'UART_PRINT_CONTROL',
      mac: 'MAC',
      DIS_CAN: 'DIS_TWAI',
      EFUSE_DIS_USB: 'DIS_USB',
    };
    for (const [written, name] of Object.entries(meant)) {
      assert.equal(problem({ [written]: 1 }), `There is no eFuse field "${written}". Did you mean ${name}?`);
    }
    assert.match(problem({ COLOUR: 1 }), /espefuse summary/);
  });

  it('refuses keys without repeating them', () => {
    for (const KEY3 of ['0xfeed', { file: 'feed'.repeat(16) }, { file: 'a\nfeed' }, { file: 'a', bytes: 'feed' }]) {
      assert.match(problem({ KEY3 }), /^KEY3 is a key block(?!.*feed)/);
    }
    assert.match(problem({ BLOCK_KEY3: '0xfeed' }), /Did you mean KEY3\?$/);
    assert.equal(problem({ KEY3: { file: 'keys/a.bin' } }), 'accepted');
  });

  it('reports each unknown key at its own place, beside a bad value', () => {
    const text = '{ "efuses": { "DIS_CAN": 1, "DIS_USB": 2, "mac": 1 } }';
    assert.deepEqual(
      parseConfig(text).diagnostics.map(({ start, end, suggestion }) => [text.slice(start, end), suggestion]),
      [
        ['"DIS_CAN"', 'DIS_TWAI'],
        ['2', undefined],
        ['"mac"', 'MAC'],
      ],
    );
  });

  it('is checked by the machine too', () => {
    assert.throws(() => new BenchChip({ efuses: { DIS_USB: 2 } }), InputError);
  });

  it('describes its fields in JSON Schema', () => {
    const schema = z.toJSONSchema(efusesSchema) as unknown as { properties: Record<string, { description: string }> };
    assert.match(schema.properties.DIS_USB.description, /USB/);
  });
});
