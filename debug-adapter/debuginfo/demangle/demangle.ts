import { demangleItanium } from './itanium';
import { limited, Malformed } from './reader';
import { demangleRustLegacy } from './rust-legacy';
import { demangleRustV0 } from './rust-v0';

/** A C++ or Rust symbol as its source spells it, less Rust's hashes. Any other name comes back as it is. */
export function demangle(symbol: string): string {
  try {
    limited(symbol);
    if (symbol.startsWith('_R')) return demangleRustV0(symbol);
    return symbol.startsWith('_Z') ? (demangleRustLegacy(symbol) ?? demangleItanium(symbol)) : symbol;
  } catch (error) {
    if (error instanceof Malformed) return symbol;
    throw error;
  }
}
