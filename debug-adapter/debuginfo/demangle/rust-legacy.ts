const ESCAPES = new Map(Object.entries({ SP: '@', BP: '*', RF: '&', LT: '<', GT: '>', LP: '(', RP: ')', C: ',' }));
const MAX_CODE_POINT = 0x10ffff;

/** Rust's first scheme looks like a C++ nested name whose last part is a hash. Undefined for any other name. */
export function demangleRustLegacy(symbol: string): string | undefined {
  let rest = /^_ZN(.+)17h[0-9a-f]{16}E(\..*)?$/.exec(symbol)?.[1];
  if (rest === undefined) return undefined;
  const parts: string[] = [];
  while (rest !== '') {
    const digits: string | undefined = /^\d+/.exec(rest)?.[0];
    const end = (digits?.length ?? 0) + Number(digits);
    if (!digits || end > rest.length) return undefined;
    parts.push(unescape(rest.slice(digits.length, end)));
    rest = rest.slice(end);
  }
  return parts.join('::');
}

function unescape(part: string): string {
  return part.replace(/^_(?=\$)/, '').replace(/\.\.|\$(\w+?)\$/g, (whole, code?: string) => {
    if (code === undefined) return '::';
    const point = /^u[0-9a-f]+$/.test(code) ? parseInt(code.slice(1), 16) : Infinity;
    return point <= MAX_CODE_POINT ? String.fromCodePoint(point) : (ESCAPES.get(code) ?? whole);
  });
}
