/** A label's name in C: capitals, digits and underscores only, so that no label can be code. Undefined if none is left. */
export function identifierOf(label: string): string | undefined {
  const name = label
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toUpperCase()
    .replace(/[^A-Z\d]+/g, '_')
    .replace(/^_|_$/g, '');
  return name === '' ? undefined : name.replace(/^\d/, 'PIN_$&');
}
