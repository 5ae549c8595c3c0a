// Declares peripheral registers to C as `UART0.STATUS.TXFIFO_CNT` and `UART0.STATUS.word`. A repeated register is both
// `SPI1.W3` and `SPI1.Wn[3]`; a repeated field is both `MASK_BUS1` and, all together, `MASK_BUSn`.
import { BLOCKS } from '../../emulator/chip/blocks';
import type { Register, RegisterMap } from '../../emulator/chip/declare';
import { layoutOf, type PlacedRegister } from '../../emulator/chip/register-layout';

type Names = ReadonlySet<string>;
type Span = { name: string; low: number; width: number };

/** Bit fields that fill a word, so that the compiler reaches them with 32-bit accesses. */
function bitFields(spans: readonly Span[]): string {
  let next = 0;
  const members = [...spans]
    .sort((a, b) => a.low - b.low)
    .flatMap(({ name, low, width }) => {
      const padding = low > next ? [`:${low - next}`] : [];
      next = low + width;
      return [...padding, `${name}:${width}`];
    });
  return spans.length === 0 ? '' : `struct { unsigned ${[...members, ...(next < 32 ? [`:${32 - next}`] : [])]}; };`;
}

function wholeRepeats({ fields }: Register): Span[] {
  return Object.entries(fields).flatMap(([name, { low, width, repeat }]) =>
    repeat?.stride === width ? [{ name, low, width: width * repeat.count }] : [],
  );
}

function membersOf({ register, fields }: PlacedRegister, used: Names): string {
  const single = fields.map(({ name, low, field }) => ({ name, low, width: field.width }));
  const views = [single, wholeRepeats(register)].map((spans) => bitFields(spans.filter(({ name }) => used.has(name))));
  return `unsigned word; ${views.join(' ')}`;
}

function declareMap(map: RegisterMap, used: Names): string {
  const members = layoutOf(map).flatMap((placed) => {
    const { name, key, index, offset, register } = placed;
    const at = (member: string): string => `  struct { char before_${member}[${offset}]; union { `;
    const lines = used.has(name) ? [`${at(name)}${membersOf(placed, used)} } ${name}; };`] : [];
    if (register.repeat && register.repeat.stride > 0 && index === 0 && used.has(key)) {
      const { stride, count } = register.repeat;
      lines.push(`${at(key)}${membersOf(placed, used)} char stride[${stride}]; } ${key}[${count}]; };`);
    }
    return lines;
  });
  return `union {\n${members.join('\n')}\n}`;
}

/** Only what `used` names, so that a change to any other register leaves the ROM up to date. */
export function registerHeader(used: Names): string {
  const blocks = BLOCKS.filter(({ name }) => used.has(name));
  return [...new Set(blocks.map(({ registers }) => registers))]
    .map((map) => {
      const instances = blocks.filter(({ registers }) => registers === map);
      const addresses = instances.map(({ name, base }) => `__asm__(".set ${name}, ${base}");\n`);
      return `extern volatile ${declareMap(map, used)} ${instances.map(({ name }) => name)};\n${addresses.join('')}`;
    })
    .join('');
}
