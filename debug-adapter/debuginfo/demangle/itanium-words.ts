const table = (words: Record<string, string>): ReadonlyMap<string, string> => new Map(Object.entries(words));

// prettier-ignore
export const BUILTIN_TYPES = table({
  v: 'void', w: 'wchar_t', b: 'bool', c: 'char', a: 'signed char', h: 'unsigned char', s: 'short',
  t: 'unsigned short', i: 'int', j: 'unsigned int', l: 'long', m: 'unsigned long', x: 'long long',
  y: 'unsigned long long', n: '__int128', o: 'unsigned __int128', f: 'float', d: 'double', e: 'long double',
  g: '__float128', z: '...', Dd: 'decimal64', De: 'decimal128', Df: 'decimal32', Dh: 'half', Di: 'char32_t',
  Ds: 'char16_t', Du: 'char8_t', Da: 'auto', Dc: 'decltype(auto)', Dn: 'std::nullptr_t',
});

export const LITERAL_SUFFIXES = table({ i: '', j: 'u', l: 'l', m: 'ul', x: 'll', y: 'ull' });

export const UNARY_OPERATORS = table({ ps: '+', ng: '-', ad: '&', de: '*', co: '~', nt: '!' });

// prettier-ignore
export const BINARY_OPERATORS = table({
  pl: '+', mi: '-', ml: '*', dv: '/', rm: '%', an: '&', or: '|', eo: '^', aS: '=', pL: '+=', mI: '-=', mL: '*=',
  dV: '/=', rM: '%=', aN: '&=', oR: '|=', eO: '^=', ls: '<<', rs: '>>', lS: '<<=', rS: '>>=', eq: '==', ne: '!=',
  lt: '<', gt: '>', le: '<=', ge: '>=', ss: '<=>', aa: '&&', oo: '||', cm: ',', pm: '->*',
});

// prettier-ignore
export const OTHER_OPERATORS = table({
  nw: ' new', na: ' new[]', dl: ' delete', da: ' delete[]', aw: ' co_await', pp: '++', mm: '--', pt: '->', cl: '()',
  ix: '[]', qu: '?',
});

// prettier-ignore
export const STANDARD_NAMES = table({
  Sa: 'std::allocator', Sb: 'std::basic_string', Ss: 'std::string', Si: 'std::istream', So: 'std::ostream',
  Sd: 'std::iostream',
});

/** A constructor is named after the template, not after its typedef. */
export const SPELLED_OUT = table({
  'std::string': 'std::basic_string<char, std::char_traits<char>, std::allocator<char>>',
  'std::istream': 'std::basic_istream<char, std::char_traits<char>>',
  'std::ostream': 'std::basic_ostream<char, std::char_traits<char>>',
  'std::iostream': 'std::basic_iostream<char, std::char_traits<char>>',
});

export const ABOUT_TYPE = table({ TV: 'vtable for', TT: 'VTT for', TI: 'typeinfo for', TS: 'typeinfo name for' });

export const ABOUT_NAME = table({
  GV: 'guard variable for',
  TH: 'thread-local initialization routine for',
  TW: 'thread-local wrapper routine for',
});

export const ABOUT_FUNCTION: readonly (readonly [RegExp, string])[] = [
  [/Thn?\d+_/y, 'non-virtual thunk to'],
  [/Tvn?\d+_n?\d+_/y, 'virtual thunk to'],
  [/Tc(hn?\d+_|vn?\d+_n?\d+_){2}/y, 'covariant return thunk to'],
  [/GTt/y, 'transaction clone for'],
];
