import { integerType, VOID, type FloatType, type IntegerType, type Type } from '../../debuginfo/types';

// C's own types as the Xtensa compilers have them: long is 32 bits, and plain char is unsigned.
export const INT = integerType('int', 4, true);
export const UNSIGNED = integerType('unsigned int', 4, false);
export const LONG_LONG = integerType('long long', 8, true);
export const UNSIGNED_LONG_LONG = integerType('unsigned long long', 8, false);
export const CHAR = integerType('char', 1, false, 'character');
export const BOOL = integerType('bool', 1, false, 'boolean');
export const FLOAT: FloatType = { kind: 'float', prefix: 'float', size: 4 };
export const DOUBLE: FloatType = { kind: 'float', prefix: 'double', size: 8 };

export const TYPE_WORDS = new Set('void char short int long signed unsigned float double bool _Bool'.split(' '));

/** Such as `unsigned long int`. Undefined if the words make no type. */
export function typeOfWords(words: readonly string[]): Type | undefined {
  const sign = words.filter((word) => word.endsWith('signed'));
  const rest = words
    .filter((word) => !word.endsWith('signed'))
    .sort()
    .join(' ');
  const prefix = words.join(' ');
  if (sign.length === 0) {
    const plain = {
      void: VOID,
      char: CHAR,
      bool: BOOL,
      _Bool: BOOL,
      float: FLOAT,
      double: DOUBLE,
      'double long': DOUBLE,
    }[rest];
    if (plain) return plain;
  }
  const size = rest === 'char' ? 1 : { '': 4, short: 2, long: 4, 'long long': 8 }[rest.replace(/^int ?/, '')];
  return size && sign.length <= 1 ? integerType(prefix, size, sign[0] !== 'unsigned') : undefined;
}

/** The names of <stdint.h> and <stddef.h>, which a program may not have used. */
export function standardType(name: string): IntegerType | undefined {
  const [, unsigned, bits] = /^(u?)int(8|16|32|64|ptr)_t$/.exec(name) ?? [];
  if (bits) return integerType(name, bits === 'ptr' ? 4 : Number(bits) / 8, !unsigned);
  return name === 'size_t' || name === 'ptrdiff_t' ? integerType(name, 4, name !== 'size_t') : undefined;
}
