import assert from 'node:assert/strict';
import { Attribute, Tag } from '../../../debug-adapter/debuginfo/constants';
import { demangle } from '../../../debug-adapter/debuginfo/demangle/demangle';
import { canonical } from '../../../debug-adapter/debuginfo/demangle/spelling';
import type { Entry } from '../../../debug-adapter/debuginfo/entry';
import { Form, readForm } from '../../../debug-adapter/debuginfo/forms';
import { matchesFunction } from '../../../debug-adapter/debuginfo/functions';
import { once, oncePer } from '../../../debug-adapter/debuginfo/memo';
import { Module } from '../../../debug-adapter/debuginfo/module';
import { assign } from '../../../debug-adapter/inspection/assignment';
import { complete } from '../../../debug-adapter/inspection/completions';
import type { Subject } from '../../../debug-adapter/inspection/datum';
import { Environment } from '../../../debug-adapter/inspection/environment';
import { parseExpression, splitAssignment } from '../../../debug-adapter/inspection/expression';
import { Value } from '../../../debug-adapter/inspection/value';
import { LIMITS } from '../../../emulator/core/limits';
import { Elf } from '../../../emulator/firmware/elf';
import { build, COMPILERS } from '../../debug-adapter/inspection/programs';
import { expand, frameAt, globalsOf, loadSubject, subjectOf } from '../../debug-adapter/inspection/subject';
import { readElf } from '../../support/programs';
import type { SeededRandom } from '../../support/seeded-random';
import { unlessRefused, type Reader } from '../harness';
import { mutateText, oneIn, setField, some, spoilBytes, spoilField, wordsAt, type Field } from '../mutate';
import { SYMBOLS } from '../samples';
import { CODE, TEXT, writeElf } from '../write-elf';
import { NAMES, randomDebugSections } from './random-dwarf';

const PROGRAMS = [
  ['gcc -gdwarf-3', 'data.c', 'other.c'],
  ['gcc -O2 -gdwarf-4', 'frames.c'],
  ['clang -O2 -gdwarf-5', 'frames.c'],
  ['gcc -gdwarf-5', 'classes.cpp'],
].map(([command, ...sources]) => once(() => loadSubject(readElf(build(command, ...sources)))));

const EXPRESSIONS = [
  '*head->next',
  'sizeof(point_t)',
  'square.id',
  '*(Right *)&square',
  'pair.low + given',
  'middle::calls',
];

function show(value: Value) {
  for (const { text } of expand(value, 2)) assert.ok(text.length < 10 * LIMITS.nameLength);
  return value;
}

/** Asks for everything, at some places in the code. */
function lookEverywhere(subject: Subject, addresses: number[], expressions: string[] = []) {
  const app = subject.program.app!;
  globalsOf(subject).forEach(show);
  app.inlinedCopiesOf('twice');
  app.structNamed('message')?.offsetOf('low');
  app.lines.statementsFrom(app.lines.files.slice(0, 2), 10);
  for (const address of addresses) {
    const frame = frameAt(subject, address);
    const environment = new Environment(subject, frame);
    for (const item of environment.locals().slice(0, 40)) {
      show(new Value(item, subject));
      unlessRefused(() => assign(item.datum, '1', environment));
    }
    for (const text of expressions) {
      unlessRefused(() => show(parseExpression(text).evaluate(subject, frame)));
      complete(`${text}.`, environment);
    }
  }
  return app.framesAt(addresses[0]);
}

/** Where a sound file has its entries, their references and their other attributes. */
const mapOf = oncePer((module: Module) => {
  const [entries, references, attributes]: [number[], Field[], Field[]] = [[], [], []];
  const visit = ({ unit, offset, children }: Entry) => {
    const cursor = unit.cursor(offset);
    entries.push(offset - unit.header.offset);
    for (const { form } of unit.abbreviations.get(cursor.uleb()).attributes) {
      const start = cursor.offset;
      if (form !== Form.implicit_const) readForm(cursor, form, unit.header);
      const size = Math.min(4, cursor.offset - start);
      if (size > 0) (form === Form.ref4 ? references : attributes).push([start, size]);
    }
    children.forEach(visit);
  };
  for (const { root } of module.units.list) visit(root!);
  return { entries, references, attributes };
});

function spoilDebugInfo(random: SeededRandom, elf: Elf, sound: Module) {
  const { entries, references, attributes } = mapOf(sound);
  const [info, abbreviations] = ['.debug_info', '.debug_abbrev'].map((name) => elf.section(name)!.data);
  const { data } = random.pick(elf.sections.filter(({ name, size }) => name.startsWith('.debug_') && size >= 16));
  const code = random.pick([Tag, Attribute, Form].flatMap((each) => Object.values(each)));
  random.pick([
    () => setField(info, random.pick(references), random.pick(entries)),
    () => spoilField(random, info, attributes),
    () => spoilBytes(random, info),
    () => (abbreviations[random.word() % abbreviations.length] = code),
    () => spoilBytes(random, data),
    () => spoilField(random, data, wordsAt(0, 4)),
  ])();
}

const blankChip = once(() => loadSubject(new Elf(writeElf([TEXT]))).machine);

const ATOMS = [
  '0',
  '1',
  '-1',
  '31',
  '0x7fffffff',
  '0xffffffffffffffff',
  '1e308',
  '.5f',
  "'a'",
  '"text"',
  'NULL',
  '$pc',
  '$ps',
  '$GPIO',
  '$GPIO.OUT',
];
const TYPES = [
  'int',
  'char *',
  'void',
  'void *',
  'double',
  'bool',
  'long long',
  'char[0]',
  'int (*)[0x3fffffff]',
  'point_t',
  'point_t *',
  'Right *',
];
const OPERATORS = '+ - * / % << >> & | ^ && || == != < >= @'.split(' ');

function randomExpression(random: SeededRandom, names: string[], depth = random.between(1, 3)): string {
  if (depth === 0) return random.pick(random.pick([ATOMS, names]));
  const inner = () => `(${randomExpression(random, names, random.between(0, depth - 1))})`;
  return random.pick([
    () => inner() + random.pick(OPERATORS) + inner(),
    () => random.pick([...'*&-~!', 'sizeof']) + inner(),
    () => `(${random.pick(TYPES)})${inner()}`,
    () => `${inner()}[${inner()}]`,
    () => `${inner()}.${random.pick(names).split(/\W/).at(-1)}`,
    () => `${inner()} ? ${inner()} : ${inner()}`,
  ])();
}

const namesIn = oncePer((subject: Subject) =>
  globalsOf(subject).flatMap((value) => Array.from(expand(value, 1), ({ expression }) => expression ?? '0')),
);

export const DEBUG_INFO_READERS: Record<string, Reader> = {
  dwarf: {
    quick: 80,
    tools: COMPILERS,
    prepare(random) {
      const { machine, program } = random.pick(PROGRAMS)();
      const elf = new Elf(program.app!.elf.bytes.slice());
      some(random, 8, () => spoilDebugInfo(random, elf, program.app!));
      const functions = elf.symbols.filter(({ kind, size }) => kind === 'function' && size > 0);
      const addresses = some(random, 3, () => random.pick(functions)).map(
        ({ address, size }) => address + (random.word() % size),
      );
      return () => {
        const frames = lookEverywhere(subjectOf(machine, elf), addresses, EXPRESSIONS);
        assert.ok(frames.length > 0, 'The symbol table still names the function.');
        return frames;
      };
    },
  },
  'dwarf-graph': {
    quick: 120,
    prepare(random) {
      const elf = new Elf(writeElf([TEXT, ...randomDebugSections(random)]));
      const expressions = some(random, 8, () => randomExpression(random, NAMES.slice(0, 3)));
      return () => lookEverywhere(subjectOf(blankChip(), elf), [CODE + 8], expressions);
    },
  },
  demangler: {
    quick: 1500,
    prepare(random) {
      const words = ['S_', 'S0_', 'S1_', 'T_', 'T0_', 'JE', 'Dp', 'C1', 'B0_', 'B2_', '99', '3<a>', ...'PINEFZLX'];
      const symbol = mutateText(random, random.pick(SYMBOLS), words, /^_[ZR]|[^]/g);
      return () => {
        const name = demangle(symbol);
        assert.ok(name.length <= Math.max(symbol.length, 2 * LIMITS.nameLength));
        matchesFunction(name.slice(0, LIMITS.nameLength), 'f');
        return name === symbol ? undefined : canonical(name);
      };
    },
  },
  expression: {
    quick: 500,
    tools: COMPILERS,
    prepare(random) {
      const subject = random.pick([PROGRAMS[0], PROGRAMS[3]])();
      const sound = randomExpression(random, namesIn(subject)) + random.pick(['', '', '', ',x', ',s', ',b']);
      const text = oneIn(random, 3) ? mutateText(random, sound, [...OPERATORS, '::', '->', 'struct ']) : sound;
      const target = random.pick([text, random.pick(namesIn(subject))]);
      return () => {
        const environment = new Environment(subject);
        complete(text, environment);
        unlessRefused(() => splitAssignment(text));
        unlessRefused(() => assign(parseExpression(target).datumIn(environment), text, environment));
        return show(parseExpression(text).evaluate(subject));
      };
    },
  },
};
