import assert from 'node:assert/strict';
import { hex } from '../../../emulator/core/format';
import { readElf } from '../../support/programs';
import { requireTools } from '../../support/requirements';
import { build, COMPILERS, useInspector, type Inspector } from './programs';

const SHOWN = {
  tiny: '-100',
  byte: '200',
  letter: "65 'A'",
  yes: 'true',
  number: '-123456',
  large: '4000000000',
  huge: '-9007199254740993',
  all_ones: '18446744073709551615',
  tenth: '0.1',
  third: '0.3333333333333333',
  mode: 'FAILED',
  odd_mode: '3',
  rights: 'READ | RUN',
  point: '{x = 3, y = -4}',
  path: '{{x = 1, y = 2}, {x = 3, y = 4}}',
  grid: '{{1, 2, 3}, {4, 5, 6}}',
  name: '"hé\\"\\n\\xff"',
  nothing: '0x00000000',
  '*wild': '<no memory at 0x00000010>',
  bits: `{ready = 1, level = -3, rights = WRITE, wide = ${0xabcdef0123}}`,
  'packed,x': '{first = 0x5, across = 0x7654321f, last = 0xbeef}',
  message: '{kind = 2, word = 4660, low = 52, high = 18, text = "ping"}',
  'head->next->next->value': '1',
  '*row': '{4, 5, 6}',
  '*handle': '{secret = 42}',
  count: '71',
  "'other.c'::count": '70',
  BUSY: 'BUSY',
  'sizeof(struct packed)': '7',
};

const TYPES = {
  point: 'point_t',
  grid: 'int[2][3]',
  greeting: 'const char *',
  head: 'struct node *',
  row: 'int (*)[3]',
  callback: 'int (*)(void)',
  count: 'volatile int',
  mode: 'enum mode',
};

const startIn = (command: string) => (client: Inspector) =>
  client.start(build(command, 'data.c', 'other.c'), 'data.c', '// ready');

describe('C values', () => {
  requireTools(...COMPILERS);

  for (const command of [
    'gcc -gdwarf-2 -gstrict-dwarf',
    'gcc -gdwarf-4 -fdebug-types-section',
    'gcc -gdwarf-5 -gz',
    'clang -gdwarf-5',
  ]) {
    describe(`from ${command}`, () => {
      const inspector = useInspector(startIn(command));

      it('are shown as they were initialised, with their types', async () => {
        assert.deepEqual(await inspector().showAll(SHOWN), SHOWN);
        for (const [name, type] of Object.entries(TYPES)) assert.equal((await inspector().ask(name)).type, type);
      });
    });
  }

  describe('in the tree', () => {
    const command = 'gcc -gdwarf-5 -gz';
    const inspector = useInspector(startIn(command));
    const addressOf = (name: string) => readElf(build(command, 'data.c', 'other.c')).symbol(name)!.address;

    it("are listed for the frame's file and for the program", async () => {
      const client = inspector();
      const statics = await client.texts(await client.scope('Statics of data.c'));
      assert.deepEqual([statics.count, statics.tiny, statics.the_one], ['71', '-100', undefined]);
      const globals = await client.scope('Globals');
      const all = await client.texts(globals);
      assert.deepEqual([all['count (data.c)'], all['count (other.c)'], all.the_one], ['71', '70', '{secret = 42}']);
      await client.assertExpressionsAgree(globals);
    });

    it('name what pointers point to, and lead a memory view there', async () => {
      const client = inspector();
      const second = hex(addressOf('ring') + 8);
      const next = await client.ask('head->next');
      assert.deepEqual([next.result, next.memoryReference], [`${second} <ring+8>`, second]);
      assert.equal((await client.texts(next)).value, '2');
      assert.equal((await client.ask('point.y')).memoryReference, hex(addressOf('point') + 2));
      assert.equal(await client.show('callback'), `${hex(addressOf('other_count'))} <other_count>`);
      assert.match(await client.show('greeting'), /^0x3ffe\w{4} "hello"$/);
      assert.equal((await client.ask('nothing')).variablesReference, 0);
    });

    it('page a long array', async () => {
      const client = inspector();
      const samples = await client.ask('samples');
      assert.equal(samples.indexedVariables, 12000);
      assert.match(samples.result, /^\{7, 0, [0, ]{60,100}…\}$/);
      const last = await client.texts(samples, { filter: 'indexed', start: 11998, count: 100 });
      assert.deepEqual(last, { '[11998]': '0', '[11999]': '9' });
      assert.deepEqual(await client.rows(samples, { filter: 'named' }), []);
      assert.deepEqual(await client.rows(samples, { start: 20000 }), []);
    });

    it('take a format from the client or from a suffix', async () => {
      const client = inspector();
      const format = { hex: true };
      assert.equal((await client.ask('tiny', { format })).result, '0x9c');
      assert.deepEqual(await client.texts(await client.ask('point'), { format }), { x: '0x3', y: '0xfffc' });
      assert.deepEqual(await client.texts(await client.ask('point, b')), { x: '0b11', y: '0b1111111111111100' });
      const expected = { 'mode,d': '-2 (FAILED)', '*(uint8_t *)greeting@4,s': '"hell"', 'grid[0][1]@3': '{2, 3, 4}' };
      assert.deepEqual(await client.showAll(expected), expected);
    });

    it('complete names, members and registers', async () => {
      const client = inspector();
      const complete = async (text: string, column = text.length + 1) =>
        (await client.request('completions', { text, column, frameId: client.frameId })).targets;
      const labels = async (text: string) => (await complete(text)).map(({ label }: { label: string }) => label).sort();
      assert.deepEqual(await complete('1 + gree + 2', 9), [
        { label: 'greeting', type: 'variable', start: 5, length: 4 },
      ]);
      assert.deepEqual(await labels('poi'), ['point', 'point_t']);
      assert.deepEqual(await labels('-ring[tiny + 100].next->'), ['next', 'value']);
      assert.deepEqual(await labels('message.'), ['high', 'kind', 'low', 'text', 'word']);
      assert.deepEqual(await labels('$windowb'), ['$windowbase']);
      assert.deepEqual(await labels('$GPIO.OUT_W'), ['OUT_W1TC', 'OUT_W1TS']);
      assert.deepEqual(await labels('missing.'), []);
    });

    it('can be changed, and their neighbours stay', async () => {
      const client = inspector();
      const { variablesReference } = await client.ask('bits');
      assert.equal(
        (await client.request('setVariable', { variablesReference, name: 'level', value: '-16' })).value,
        '-16',
      );
      const samples = await client.ask('samples');
      await client.request('setVariable', { ...samples, name: '[11000]', value: 'byte + 1' });
      const edits = {
        'bits.rights': 'READ | WRITE',
        'packed.across': '1',
        huge: '1LL << 62',
        tenth: '2.5',
        yes: '0',
        letter: "66 'A'",
        'message.text': '"pong!"',
        'path[0]': 'point',
        head: '&ring[1]',
      };
      for (const [target, value] of Object.entries(edits)) await client.set(target, value);
      assert.equal((await client.ask('number = tiny * 2', { context: 'repl' })).result, '-200');
      const expected = {
        bits: `{ready = 1, level = -16, rights = READ | WRITE, wide = ${0xabcdef0123}}`,
        packed: `{first = 5, across = 1, last = ${0xbeef}}`,
        'samples[10999]@3': '{0, 201, 0}',
        huge: String(2n ** 62n),
        tenth: '2.5',
        yes: 'false',
        letter: "66 'B'",
        'message.text': '"pong!"',
        path: '{{x = 3, y = -4}, {x = 3, y = 4}}',
        'head->value': '2',
      };
      assert.deepEqual(await client.showAll(expected), expected);
    });

    it('refuse an edit that cannot be made, and say why', async () => {
      const client = inspector();
      await assert.rejects(client.set('byte', '256'), /256 does not fit in 8 bits/);
      await assert.rejects(client.set('message.text', '"12345678"'), /9 bytes with its NUL does not fit in 8/);
      await assert.rejects(client.set('point', '1'), /Cannot make point_t of a value of type int/);
      await assert.rejects(client.set('byte + 1', '1'), /cannot be changed/);
      await assert.rejects(client.set('*wild', '1'), /no memory at 0x00000010/);
      await assert.rejects(client.set('*(int *)0x40000400', '1'), /not in RAM/);
      await assert.rejects(client.set('$prid', '1'), /read-only/);
      await assert.rejects(client.set('$UART0.STATUS.TXFIFO_CNT', '1'), /read-only/);
      for (const context of ['watch', 'hover'])
        await assert.rejects(client.ask('byte = 1', { context }), /Compare with "=="/);
      assert.equal(await client.show('byte'), '200');
    });

    it('change registers of the CPU and of peripherals', async () => {
      const client = inspector();
      assert.equal(await client.set('$a9', '-2'), '0xfffffffe');
      assert.equal(await client.set('$ps.INTLEVEL', '3'), '3');
      assert.equal(await client.show('$ps & 15'), '3');
      await client.set('$GPIO.OUT', '0x50');
      // GPIO_OUT_W1TS_REG, and the top byte of GPIO_OUT_REG.
      await client.set('*(uint32_t *)0x3f404008', '3');
      await client.set('*(uint8_t *)0x3f404007', '0x80');
      assert.equal(await client.show('$gpio.out'), '0x80000053');
      const { write } = await client.request('esp32s2/lastWrite', { register: 'GPIO.OUT' });
      assert.deepEqual([write.place, write.isBeforeReset], [undefined, false]);
      await client.set('$pc', 'other_count');
      assert.equal((await client.functions())[0], 'other_count');
    });
  });
});
