import fc from 'fast-check';
import assert from 'node:assert/strict';
import { RequestError } from '../../../debug-adapter/errors';
import { parseExpression } from '../../../debug-adapter/inspection/expression';
import { childNamed } from '../../../debug-adapter/inspection/value';
import { readElf, scratchFile } from '../../support/programs';
import { requireTools } from '../../support/requirements';
import { SeededRandom } from '../../support/seeded-random';
import { assertProperty } from '../../support/properties';
import { build, COMPILERS } from './programs';
import { loadSubject } from './subject';

const VARIABLES = {
  'signed char c': '-7',
  'unsigned char uc': '250',
  'short s': '-30000',
  'unsigned short us': '65000',
  'int i': '-123456789',
  'unsigned u': '4000000000u',
  'long long ll': '-5000000000123',
  'unsigned long long ull': '0xfedcba9876543210',
};
const LEAVES = [
  ...Object.keys(VARIABLES).map((declaration) => declaration.split(' ').at(-1)!),
  ...['0', '1', '017', '0x80000000', '2147483648', '3u', '5LL', "'a'", "'\\n'", 'sizeof(long)', 'sizeof ll'],
];
const CASTS = ['char', 'signed char', 'unsigned short int', 'long', 'unsigned', 'long long', 'half_t', '_Bool'];
const OPERATORS = '+ - * & | ^ == != < > <= >= && ||'.split(' ');
const BY_HAND = [
  '(half_t)-i * 2',
  '(i)-i * 2',
  '(int)(7 / 2.0 * 4)',
  '(long long)(16777217 + 0.0f)',
  '(long long)(16777217 + 0.0)',
  '(int)-2.9e0',
  '.5 < 1 ? 2 : 3LL',
  '0 && 1 / 0',
  '-7 / 2 * 10 + -7 % 2',
  '(char *)&((struct record *)0)->b[2] - (char *)0',
  '(int)((struct record *)64 + 2)',
  '(short *)16 - (short *)32',
  'sizeof(struct record[3]) + sizeof(int (*)[3]) + sizeof(*(struct record *)0) + sizeof "abc"',
];

/** Without brackets where it can, so that precedence counts. Divisors and shifts stay defined. */
function randomExpression(random: SeededRandom, depth: number): string {
  if (depth === 0) return random.pick(LEAVES);
  const next = () => randomExpression(random, random.between(0, depth - 1));
  return random.pick([
    () => `${next()} ${random.pick(OPERATORS)} ${next()}`,
    () => `${next()} ${random.pick(OPERATORS)} ${next()}`,
    () => `(${next()}) ${random.pick(['/', '%'])} ${random.pick(['c', 'us', 'u', 'll'])}`,
    () => `(${next()} ${random.pick(['<<', '>>'])} ${random.between(0, 31)})`,
    () => `${random.pick(['-', '~', '!', '+'])} ${next()}`,
    () => `(${random.pick(CASTS)})${next()}`,
    () => `(${next()} ? ${next()} : ${next()})`,
  ])();
}

describe('expressions', () => {
  requireTools(...COMPILERS);
  const subject = () => loadSubject(readElf(build('gcc -gdwarf-5 -gz', 'data.c', 'other.c')));

  it('have the values and sizes that GCC gives them', () => {
    const random = new SeededRandom(7);
    const all = [...BY_HAND, ...Array.from({ length: 500 }, () => randomExpression(random, 4))];
    const source = [
      'typedef short half_t; half_t half; struct record { char a; long long b[4]; } record;',
      ...Object.entries(VARIABLES).map(([declaration, value]) => `const ${declaration} = ${value};`),
      `long long results[] = {${all.map((each) => `(${each}), sizeof(+(${each}))`).join(',\n')}};`,
      'int main(void) { return 0; }',
    ];
    const elf = readElf(build('gcc -g -O1 -fwrapv', scratchFile('expressions.c', source.join('\n'))));
    const loaded = loadSubject(elf);
    const results = new BigInt64Array(
      loaded.machine.memory.peek(elf.symbol('results')!.address, all.length * 16).buffer,
    );
    all.forEach((each, index) => {
      const actual = [`(long long)(${each})`, `sizeof(+(${each}))`].map(
        (text) => parseExpression(text).evaluate(loaded).text,
      );
      assert.deepEqual([each, ...actual], [each, String(results[2 * index]), String(results[2 * index + 1])]);
    });
  });

  it('serve conditions and data breakpoints', () => {
    const loaded = subject();
    const value = (text: string) => parseExpression(text).evaluate(loaded);
    const conditions = ['head', 'nothing', 'tenth', 'greeting == "hello"', 'message.text != "ping"', 'nothing == ""'];
    assert.deepEqual(
      conditions.map((text) => value(text).isTrue),
      [true, false, true, true, false, false],
    );
    assert.throws(() => value('point').isTrue, /Cannot test a value of type point_t/);
    assert.throws(() => value('*wild').isTrue, /not available: no memory at 0x00000010/);
    const at = (name: string) => loaded.program.app!.elf.symbol(name)!.address;
    const element = childNamed(value('samples').children!, '[11000]')!;
    assert.deepEqual([element.address, element.size], [at('samples') + 22000, 2]);
    assert.deepEqual([value('packed.across').address, value('packed.across').size], [at('packed'), 5]);
    assert.deepEqual([value('number + 1').address, value('$a2').size], [undefined, undefined]);
  });

  it('say what is wrong with them', () => {
    const loaded = subject();
    const problems = {
      '': /ends too soon/,
      '(1 + 2': /"\)" is missing/,
      '1 2': /"2" is out of place/,
      '09': /09 is not a number/,
      '"open': /not closed/,
      'main()': /functions cannot be called/,
      'number++': /"\+\+" is not supported/,
      absent: /Nothing is named "absent"/,
      $a16: /"\$a16" is not a register/,
      'head->prev': /head has no "prev"/,
      '(struct absent *)0': /No type is named "absent"/,
      '1 / (byte - 200)': /divide by zero/,
      '1 << 32': /shift a value of 32 bits by 32/,
      'point + 1': /Cannot apply \+ to a value of type point_t/,
      'tenth % 2': /Cannot apply % to a value of type float/,
      '&bits.level': /has no address/,
      '*wild + 1': /no memory at 0x00000010/,
      'number@-1': /array of -1 elements/,
      [`${'('.repeat(65)}1${')'.repeat(65)}`]: /nests more than 64 deep/,
      [`${'1+'.repeat(500)}1`]: /more than 1000 characters/,
    };
    for (const [text, message] of Object.entries(problems))
      assert.throws(() => parseExpression(text).evaluate(loaded), message, text);
    assert.equal(parseExpression(`${'1+'.repeat(499)}1`).evaluate(loaded).text, '500');
  });

  it('give a value or a plain error, whatever is typed', () => {
    const loaded = subject();
    const words = `( ) ( ) [ ] . -> * & - ! ? : :: @ / << == ,x sizeof struct node int void point_t constructor __proto__
      head grid bits name tenth callback handle main next value $ps $GPIO OUT 0 3 1e999 0xffffffffffffffff "s" 'c' ''`;
    const property = fc.property(fc.array(fc.constantFrom(...words.split(/\s+/)), { maxLength: 6 }), (parts) => {
      try {
        const value = parseExpression(parts.join(' ')).evaluate(loaded);
        for (const each of [value, ...(value.children?.({ count: 2 }) ?? [])]) assert.ok(each.text.length > 0);
      } catch (error) {
        if (!(error instanceof RequestError)) throw error;
      }
    });
    assertProperty(property, { numRuns: 2000 });
  });
});
