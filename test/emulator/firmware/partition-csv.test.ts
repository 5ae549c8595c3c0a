import assert from 'node:assert/strict';
import { readPartitionCsv } from '../../../emulator/firmware/partition-csv';
import { buildPartitionTable } from '../../../emulator/firmware/partition-table';

const rows = (text: string, tableOffset = 0x8000) =>
  readPartitionCsv(text, tableOffset).map(({ label, type, subtype, offset, size }) => [
    label,
    type,
    subtype,
    offset,
    size,
  ]);
const APP = 'app,app,factory,,1M';

describe('a partition table in CSV', () => {
  it("gets the offsets that ESP-IDF's guide gives for two OTA slots", () => {
    const text =
      '# A comment\nn,data,nvs,,16K\no,data,ota,,0x2000\np,data,phy,,4096\nf,0,0,,1M\na,app,ota_0,,1m\nb,APP,ota_1,,1M';
    assert.deepEqual(rows(text), [
      ['n', 1, 2, 0x9000, 0x4000],
      ['o', 1, 0, 0xd000, 0x2000],
      ['p', 1, 1, 0xf000, 0x1000],
      ['f', 0, 0, 0x10000, 0x100000],
      ['a', 0, 0x10, 0x110000, 0x100000],
      ['b', 0, 0x11, 0x210000, 0x100000],
    ]);
  });

  it('starts after the table, and puts an app on a 64 KB boundary', () => {
    assert.deepEqual(rows(`n,data,nvs,,24K\n${APP}`, 0x10000), [
      ['n', 1, 2, 0x11000, 0x6000],
      ['app', 0, 0, 0x20000, 0x100000],
    ]);
  });

  it('is read as a spreadsheet saves it', () => {
    const text = '"# Name",Type\r\n,,,,,\r\n"Own","0x40","7","0x9000","4K","",,\r\napp,app,factory,,1M,\r\n';
    assert.deepEqual(rows(text)[0], ['Own', 0x40, 7, 0x9000, 0x1000]);
  });

  it('may leave out the subtype of anything but an app', () => {
    assert.deepEqual(rows(`esp_secure_cert, 0x3F, , 0xD000, 0x2000,\n${APP}`)[0].slice(1, 3), [0x3f, 6]);
    assert.throws(() => rows('app,app,,,1M'), /its subtype is unknown/);
  });

  it('has its flags in the last word of an entry', () => {
    const table = buildPartitionTable(readPartitionCsv(`${APP},encrypted\nd,data,fat,,1M,encrypted:readonly`, 0x8000));
    assert.deepEqual([table[28], table[60]], [1, 3]);
  });

  it('is refused with the line and the way out', () => {
    const cases = [
      ['d;data;nvs;;4K', /line 2: it has too few fields/],
      ['d,date,nvs,,4K', /line 2: its type is unknown\. Write app, data, a number/],
      ['d,data,constructor,,4K', /line 2: its subtype is unknown\. Write ota, phy, nvs/],
      ['d,data,nvs,,1.5M', /line 2: its size is not a number/],
      ['d,data,nvs,0x9000,4K', /line 2: it overlaps what is before it\. Move it to 0x110000/],
      ['d,app,ota_0,0x118000,4K', /line 2: it is not aligned\. Move it to a multiple of 0x10000/],
      ['d,data,fat,,128M', /line 2: it ends past 128 MB/],
      ['d,data,nvs,,4K,secret', /line 2: it has an unknown flag/],
      ['d,data,nvs,,4K\n'.repeat(95), /more than the 95 partitions/],
    ] as const;
    for (const [line, message] of cases) assert.throws(() => rows(`${APP}\n${line}`), message);
    assert.throws(() => rows('d,data,nvs,,4K'), /has no app partition/);
  });
});
