import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { toSvd } from '../../../emulator/chip/svd';

describe('the SVD export', () => {
  const svd = toSvd();
  /** The text from the last of these names on, each looked for after the one before. */
  const peripherals = svd.split(/<peripheral[ >]/);
  const after = (block: string, ...names: string[]) =>
    names.reduce(
      (text, name) => text.slice(text.indexOf(`<name>${name}</name>`)),
      peripherals.find((text) => leaf(text, 'name') === block)!,
    );
  const leaf = (text: string, tag: string) => new RegExp(`<${tag}>(.*?)<`).exec(text)?.[1];

  it("has the manual's addresses, resets, bits and named values", () => {
    assert.equal(leaf(after('UART0'), 'baseAddress'), '0x3f400000');
    assert.match(svd, /<peripheral derivedFrom="UART0">\s*<name>UART1<\/name>.*\n.*\n\s*<baseAddress>0x3f410000</);
    assert.equal(Number(leaf(after('UART0', 'CLKDIV'), 'resetValue')), 694);
    assert.equal(Number(leaf(after('GPIO', 'PIN4'), 'addressOffset')), 0x74 + 4 * 4);
    const type = after('GPIO', 'PIN4', 'INT_TYPE');
    assert.deepEqual([leaf(type, 'bitOffset'), leaf(type, 'bitWidth')], ['7', '3']);
    assert.equal(leaf(after('GPIO', 'PIN4', 'FALLING_EDGE'), 'value'), '2');
  });

  it('warns other debuggers of reads and writes that have effects', () => {
    assert.match(after('UART0', 'FIFO').split('<fields>')[0], /<readAction>/);
    assert.match(after('USB', 'GINTSTS', 'USBRST').split('</field>')[0], /<modifiedWriteValues>oneToClear/);
  });

  it("is valid under Arm's schema, where CMSIS_SVD_XSD names it", function () {
    const schema = process.env.CMSIS_SVD_XSD;
    if (!schema) this.skip();
    execFileSync('xmllint', ['--noout', '--nonet', '--schema', schema, '-'], { input: svd, stdio: 'pipe' });
  });
});
