/** Reads member expressions of C, C++ and Rust: `UART0.clk_div`, `hw->pin[n]`, `TIMG0::regs().t(0).config()`. */
import type { Block } from '../../../emulator/chip/declare';
import { blocksNamed, findIn, fold, type Found } from './names';

interface Member {
  readonly name: string;
  /** Its index or argument: digits, `#` for any other, or nothing. */
  readonly index: string;
}

/** Far longer than any chain of members. */
const REACH = 300;
const BRACKETS = String.raw`(?:\[[^\][]*\]|\((?:[^()]|\([^()]*\))*\))`;
/** A closing bracket or brace may come between, as in `(*UART0::ptr()).clkdiv` and `unsafe { &*UART0::PTR }.clkdiv()`. */
const MEMBER_BEFORE = new RegExp(String.raw`\b([A-Za-z_]\w*)(${BRACKETS}?)[\s)}]*(?:\.|->|::)\s*$`);
const BRACKETS_AFTER = new RegExp(`^${BRACKETS}`);

/** The ways from a peripheral to its registers. */
const ACCESSORS = ['regs', 'ptr', 'PTR', 'steal', 'register_block', 'hw', 'dev'];

function member(name: string, brackets = ''): Member {
  const inside = brackets.slice(1, -1).trim();
  return { name, index: /^\d*$/.test(inside) ? inside : '#' };
}

/** The chain that ends with the word from `start` to `end`. */
function chainAt(text: string, start: number, end: number): Member[] {
  const chain = [member(text.slice(start, end), BRACKETS_AFTER.exec(text.slice(end, end + REACH))?.[0])];
  let before = text.slice(Math.max(0, start - REACH), start);
  for (let match; (match = MEMBER_BEFORE.exec(before)); before = before.slice(0, match.index))
    chain.unshift(member(match[1], match[2]));
  return chain;
}

/** By the nearest `uart_dev_t *name` or `let name = peripherals.UART0` before it. */
function declaredBlocks(name: string, before: string): readonly Block[] {
  const declaration = new RegExp(
    String.raw`\b(\w+)_dev_t[\s*&]+(?:const\s+)?${name}\b|\b(?:let|auto)[\s*&]+(?:mut\s+)?${name}\b([^;]{0,200})|\b${name}\s*:\s*(&?[\w: ]{1,80})`,
    'g',
  );
  const [, type, ...rust] = [...before.matchAll(declaration)].at(-1) ?? [];
  if (type !== undefined) return blocksNamed(type);
  const words = rust.join('').match(/\w+/g) ?? [];
  return words.map(blocksNamed).findLast((blocks) => blocks.length > 0) ?? [];
}

function findMembers(blocks: readonly Block[], members: readonly Member[]): Found | undefined {
  const path = members.filter(({ name }) => !ACCESSORS.includes(name));
  return findIn(blocks, path.map(({ name, index }) => fold(name) + index).join(''));
}

const hasField = ({ registers: [{ fields }] }: Found, name: string): boolean =>
  name === 'val' || fields.some((field) => fold(name).endsWith(fold(field.name)));

/** The register that the word from `start` to `end` names, or that it is a field of. */
export function findMember(text: string, start: number, end: number): Found | undefined {
  const chain = chainAt(text, start, end);
  const word = chain[chain.length - 1].name;
  for (const [at, { name }] of chain.slice(0, -1).entries()) {
    const named = blocksNamed(name);
    const blocks = named.length > 0 ? named : declaredBlocks(name, text.slice(0, start));
    const members = chain.slice(at + 1);
    const whole = findMembers(blocks, members);
    if (whole && !ACCESSORS.includes(word)) return whole;
    const holder = findMembers(
      blocks,
      members.slice(0, -1).filter((each) => each.name !== 'read'),
    );
    if (holder && hasField(holder, word)) return holder;
  }
  return undefined;
}
