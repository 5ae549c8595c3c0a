import type { Cursor } from './cursor';
import type { Encoding } from './forms';

const UnitType = { compile: 1, type: 2, partial: 3 } as const;

export interface UnitHeader extends Encoding {
  readonly section: 'info' | 'types';
  readonly offset: number;
  readonly end: number;
  readonly firstEntry: number;
  readonly abbreviationOffset: number;
  /** Of a unit that holds one type. */
  readonly type?: { readonly signature: string; readonly offset: number };
}

export function readHeader(
  cursor: Cursor,
  start: Pick<UnitHeader, 'section' | 'offset' | 'offsetSize'>,
): UnitHeader | undefined {
  const version = cursor.unsigned(2);
  if (version < 2 || version > 5) return undefined;
  const kind = version === 5 ? cursor.u8() : start.section === 'types' ? UnitType.type : UnitType.compile;
  if (kind < UnitType.compile || kind > UnitType.partial) return undefined;
  let addressSize = version === 5 ? cursor.u8() : undefined;
  const abbreviationOffset = cursor.unsigned(start.offsetSize);
  addressSize ??= cursor.u8();
  if (addressSize !== 4 && addressSize !== 8) return undefined;
  const type =
    kind === UnitType.type
      ? { signature: String(cursor.bytes(8)), offset: cursor.unsigned(start.offsetSize) }
      : undefined;
  return { ...start, version, addressSize, abbreviationOffset, type, end: cursor.end, firstEntry: cursor.offset };
}
