import type { Block, RegisterMap } from '../chip/declare';
import { layoutOf, withField } from '../chip/register-layout';

/** Word access to the peripheral buses. */
export interface RegisterBus {
  peek(address: number): number;
  write(address: number, size: 4, value: number): void;
}

/** For the host: changes the named fields as a read-modify-write by firmware would, clearing and starting nothing else. */
export function writeFields<M extends RegisterMap, K extends keyof M & string>(
  bus: RegisterBus,
  block: Block<M>,
  key: K,
  values: { readonly [F in keyof M[K]['fields']]?: number },
  index = 0,
): void {
  const register = layoutOf(block.registers).find((placed) => placed.key === key && placed.index === index);
  if (!register) throw new Error(`${block.name} has no register ${key} number ${index}.`);
  const address = block.base + register.offset;
  let word = bus.peek(address) & register.masks['read-write'];
  for (const field of register.fields) {
    const value = values[field.key];
    if (value !== undefined) word = withField(word, field, value);
  }
  bus.write(address, 4, word);
}
