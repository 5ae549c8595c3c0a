import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { builtinRom } from '../../support/builtin-rom';
import { requireTools } from '../../support/requirements';
import { SeededRandom } from '../../support/seeded-random';
import { LibraryBench } from './bench';
import { bitPattern } from './inputs';
import { placeList, placeOutput } from './stream-scenarios';
import { File, Flag, Reent, System } from './system';

describe("The built-in ROM's streams", () => {
  let system: System;
  let bench: LibraryBench;
  before(() => ({ bench } = system = new System(new LibraryBench(builtinRom()))));
  beforeEach(() => system.reset());

  const fwrite = (file: number, ...pieces: string[]) =>
    bench.callSigned('__sfvwrite_r', system.reent, file, placeOutput(system, pieces));

  function formatted(format: string, ...args: (number | string)[]) {
    system.reset();
    const file = system.open(5, Flag.writing);
    const length = bench.call('fprintf', file, format, ...args);
    bench.call('fclose', file);
    assert.equal(length, system.written[5].length);
    return system.written[5];
  }

  describe('beside the printf command', () => {
    requireTools('printf');
    it('formats integers and text alike', () => {
      const random = new SeededRandom(1);
      const fields = Array.from({ length: 300 }, () => {
        const letter = random.pick([...'diuoxXs']);
        const allowed = letter === 's' ? '-' : 'diu'.includes(letter) ? '-0+ ' : '#-0';
        const flags = [...allowed].filter(() => random.between(0, 2) === 0).join('');
        const word = Number(bitPattern(random, 32));
        const value = letter === 's' ? random.pick(['', 'some text']) : 'di'.includes(letter) ? word | 0 : word;
        return {
          format: `%${flags}${random.pick(['', 1, 14])}${random.pick(['', '.', '.3', '.12'])}${letter}|`,
          value,
        };
      });
      const args = [fields.map(({ format }) => format).join(''), ...fields.map(({ value }) => String(value))];
      const expected = execFileSync('printf', args, { encoding: 'latin1' }).split('|');
      fields.forEach(({ format, value }, index) =>
        assert.equal(formatted(format, value), `${expected[index]}|`, format),
      );
    });
  });

  it('takes widths, sizes and any number of arguments', () => {
    assert.equal(formatted('%*d|%-*d|%.*s|%%|%c', 3, 1, -3, 2, 2, 'abc', 65), '  1|2  |ab|%|A');
    assert.equal(formatted('%hd %hu %ld %p', 0x1ffff, -1, -5, 0x40), '-1 65535 -5 0x40');
    assert.equal(formatted('%d'.repeat(10), 0, 1, 2, 3, 4, 5, 6, 7, 8, 9), '0123456789');
    assert.equal(formatted('cut off %'), 'cut off ');
  });

  it('takes a va_list as GCC passes it', () => {
    const file = system.open(5, Flag.writing | Flag.unbuffered);
    bench.call('vfprintf', file, '%d'.repeat(8), ...placeList(system, [1, 2, 3, 4, 5, 6, 7, 8]));
    assert.equal(system.written[5], '12345678');
  });

  it('sets up the standard streams on first use: stdout by lines, and stderr unbuffered', () => {
    bench.call('fprintf', bench.addressOf('__sf_fake_stdout'), 'one\ntwo');
    bench.call('fprintf', bench.addressOf('__sf_fake_stderr'), 'three');
    assert.deepEqual(system.written, { 1: 'one\n', 2: 'three' });
    fwrite(bench.wordAt(system.reent + Reent.stdout), ' and', ' a half\nfour');
    assert.equal(system.written[1], 'one\ntwo and a half\n');
    bench.call('fflush', 0);
    assert.equal(system.written[1], 'one\ntwo and a half\nfour');
    assert.deepEqual(system.heldLocks, []);
  });

  it('delivers every byte in order, however little each write takes', () => {
    const random = new SeededRandom(1);
    for (const buffering of [0, Flag.lineBuffered, Flag.unbuffered]) {
      system.reset();
      system.answers._write_r = (_reent, _descriptor, _data, size) => random.between(1, size);
      const file = system.open(5, Flag.writing | buffering);
      const pieces = Array.from({ length: 30 }, (_, index) =>
        random.pick([`${index} `, `${index}\n`]).repeat(random.between(0, 90)),
      );
      for (let index = 0; index < pieces.length; index += 2)
        assert.equal(fwrite(file, pieces[index], pieces[index + 1]), 0);
      assert.equal(bench.call('fclose', file), 0);
      assert.equal(system.written[5], pieces.join(''));
    }
  });

  it('marks a stream whose write fails, and one that is not for writing', () => {
    system.answers._write_r = () => -1;
    for (const flags of [Flag.writing | Flag.unbuffered, Flag.reading]) {
      const file = system.open(5, flags);
      assert.equal(bench.callSigned('fprintf', file, 'x'), -1);
      assert.ok(bench.wordAt(file + File.flags) & Flag.error);
    }
    assert.deepEqual(system.heldLocks, []);
  });

  it("cuts output off at the end of snprintf's buffer, and outgrows asnprintf's", () => {
    for (const [flag, expected] of [
      [0, 'abcd'],
      [Flag.borrowsBuffer, 'abcdefghij'],
    ] as const) {
      const [file, buffer] = [system.open(-1, Flag.writing | Flag.inMemory | flag), bench.allocate(8)];
      bench.poke(file + File.position, [buffer, 0, 4]);
      bench.poke(file + File.buffer, [buffer, 4]);
      assert.equal(fwrite(file, 'abc', 'defghij'), 0);
      const start = bench.wordAt(file + File.buffer);
      assert.equal(bench.bytesAt(start, bench.wordAt(file + File.position) - start).toString(), expected);
    }
  });

  it('moves the file back over input that was buffered but not read', () => {
    const [file, buffer] = [system.open(5, Flag.reading), bench.allocate(20)];
    bench.poke(file + File.position, [buffer + 4, 16]);
    bench.poke(file + File.buffer, [buffer, 20]);
    let offset = 100;
    system.answers._lseek_r = (_reent, _descriptor, amount, whence) => (offset = whence * offset + amount);
    assert.deepEqual([bench.call('fflush', file), offset], [0, 84]);
  });

  it('prints a failed assertion and aborts', () => {
    assert.throws(() => bench.call('__assert_func', 'main.c', 7, 'start', 'a < b'), /^Error: abort$/);
    assert.equal(system.written[2], 'assertion "a < b" failed: file "main.c", line 7, function: start\n');
  });
});
