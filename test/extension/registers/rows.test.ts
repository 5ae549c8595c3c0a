import assert from 'node:assert/strict';
import { toCsv } from '../../../extension/registers/csv';
import { BLOCK_NODES, descend, nodeAt } from '../../../extension/registers/nodes';
import { formatNumber, parseNumber } from '../../../extension/registers/numbers';
import { Readings } from '../../../extension/registers/readings';
import { rowOf } from '../../../extension/registers/rows';
import { search } from '../../../extension/registers/search';

const rowAt = (path: string, readings = new Readings()) =>
  rowOf(nodeAt(path)!, { readings, radix: 'hexadecimal', favourites: [], breakpoints: [] });

describe('the rows of the register tree', () => {
  it('have ids of their own', () => {
    const ids = BLOCK_NODES.flatMap(descend).map(({ id }) => id);
    assert.equal(new Set(ids).size, ids.length);
  });

  it('can all be drawn, even a register without fields', () => {
    const scene = { readings: new Readings(), radix: 'binary', favourites: [], breakpoints: [] } as const;
    for (const node of BLOCK_NODES.flatMap(descend)) assert.doesNotMatch(rowOf(node, scene).label, /NaN|undefined/);
  });

  it('show reset values, named values and what is only stored', () => {
    assert.equal(rowAt('UART0.CLKDIV').label, 'CLKDIV = 0x000002b6');
    assert.equal(rowAt('GPIO.FUNC18_OUT_SEL_CFG').label, 'FUNC18_OUT_SEL_CFG = 0x100');
    assert.equal(rowAt('GPIO.FUNC18_OUT_SEL_CFG.OUT_SEL').label, 'OUT_SEL = GPIO_OUT (0x100)');
    assert.deepEqual(rowAt('GPIO.PIN4.SYNC2_BYPASS').notes, ['stored only', '[1:0]']);
    assert.ok(!rowAt('GPIO.IN').traits.includes('writable'));
  });

  it('highlight a changed value, and say what it was', () => {
    const readings = new Readings({ GPIO: { summary: '', isAsleep: false, values: [0, 0x40000], previous: [0, 1] } });
    const { label, changedFrom, notes } = rowAt('GPIO.OUT', readings);
    assert.deepEqual([label.slice(changedFrom), notes], ['0x00040000', ['was 0x1']]);
  });

  it('write and read numbers in three bases', () => {
    const texts = (['hexadecimal', 'decimal', 'binary'] as const).map((radix) => formatNumber(694, 20, radix));
    assert.deepEqual(texts, ['0x002b6', '694', '0b0000_0010_1011_0110']);
    for (const text of texts) assert.equal(parseNumber(text, 20), 694);
    for (const bad of ['', '-1', '1.5', '0x', '1e3', '0b2', '256']) assert.equal(typeof parseNumber(bad, 8), 'string');
  });

  it("are found by path, by ESP-IDF's name, by address and by description", () => {
    for (const query of ['gpio.out', '$GPIO.OUT', 'GPIO_OUT_REG', '0x3F404004', 'gpio out'])
      assert.equal(search(query)[0].path, 'GPIO.OUT');
    assert.ok(search('uart1 baud').some(({ path }) => path === 'UART1.CLKDIV'));
    assert.deepEqual(search('no-such-thing'), []);
  });

  it('export as CSV', () => {
    const lines = toCsv([nodeAt('UART0.CONF0')!], new Readings()).split('\n');
    assert.equal(lines[0], 'name,address,bits,value,meaning');
    assert.ok(lines.includes('UART0.CONF0.BIT_NUM,0x3f400020,[3:2],0x3,EIGHT'));
  });
});
