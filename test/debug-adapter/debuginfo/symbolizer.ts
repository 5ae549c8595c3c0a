import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { posix } from 'node:path';
import { Module } from '../../../debug-adapter/debuginfo/module';
import { Elf } from '../../../emulator/firmware/elf';
import { readBytes } from '../../support/firmware-set';

export const SYMBOLIZER = 'llvm-symbolizer-22';
const SAMPLES = 2000;

export const readModule = (path: string) => new Module('app', new Elf(readBytes(path)));

interface Answer {
  FunctionName: string;
  FileName: string;
  Line: number;
  Column: number;
}

/** Compares the functions and lines of every frame, at evenly spread addresses in functions. Returns how many were inlined. */
export function assertAgreesWithLlvm(path: string) {
  const module = readModule(path);
  const all = module.elf.symbols
    .filter(({ kind, address }) => kind === 'function' && module.isCode(address))
    .flatMap(({ address, size }) => Array.from({ length: size }, (_, offset) => address + offset));
  const count = Math.min(SAMPLES, all.length);
  const addresses = Array.from({ length: count }, (_, index) => all[Math.floor((index * all.length) / count)]);
  const labels = addresses.map((address) => `0x${address.toString(16)}`);
  const options = ['--output-style=JSON', '--no-debuginfod', '--functions=short', `--obj=${path}`];
  const input = `${labels.join('\n')}\n`;
  const answers = execFileSync(SYMBOLIZER, options, { input, encoding: 'utf8', maxBuffer: 1 << 26, stdio: 'pipe' });
  const expected = answers
    .trim()
    .split('\n')
    .map((answer) =>
      JSON.parse(answer).Symbol.map(({ FunctionName, FileName, Line, Column }: Answer) => {
        const place = Line ? `${posix.normalize(FileName.replaceAll('\\', '/'))}:${Line}:${Column}` : 'none';
        return `${FunctionName} ${place}`;
      }),
    );
  addresses.forEach((address, index) => {
    const actual = module
      .framesAt(address)
      .map(
        ({ scope, line }) => `${scope?.owner.name ?? ''} ${line ? `${line.file}:${line.line}:${line.column}` : 'none'}`,
      );
    assert.deepEqual([labels[index], ...actual], [labels[index], ...expected[index]]);
  });
  return {
    withLines: expected.filter(([innermost]) => !innermost.endsWith(' none')).length / count,
    inlined: expected.filter((frames) => frames.length > 1).length,
  };
}
