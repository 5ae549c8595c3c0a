// Takes apart demangled names.
import { LIMITS } from '../../../emulator/core/limits';

const OPERATOR = /\boperator(\(\)|[<>=-]+\*?)/g;

/** The name with everything in brackets blanked out, so that what is left can be searched for. */
function outline(name: string): string {
  let depth = 0;
  return name
    .replace(OPERATOR, (whole) => 'o'.repeat(whole.length))
    .replaceAll('->', '--')
    .replace(/[^]/g, (character) => {
      if ('<(['.includes(character)) return depth++ === 0 ? character : '#';
      if ('>)]'.includes(character)) depth--;
      return depth > 0 ? '#' : character;
    });
}

/** The last part of a qualified name. */
export function plainName(name: string): string {
  const index = name.includes('::') ? outline(name).lastIndexOf('::') : -1;
  return index < 0 ? name : name.slice(index + '::'.length);
}

/** Less its template arguments and ABI tags. Rust's `<T as Trait>::f` becomes `T::f`. */
export function withoutArguments(name: string, depth = 0): string {
  const shape = outline(name);
  const self = /^<#*>/.exec(shape)?.[0].length;
  if (self && depth < LIMITS.nesting)
    return withoutArguments(name.slice(1, self - 1).split(' as ')[0] + name.slice(self), depth + 1);
  let result = '';
  let from = 0;
  for (const { index, 0: part } of shape.matchAll(/(::)?<#*>|\[#+\]/g)) {
    result += name.slice(from, index);
    from = index + part.length;
  }
  return result + name.slice(from);
}

/** A C++ function's name, less its result, its parameters and what follows them. */
export function withoutSignature(name: string): string {
  const shape = outline(name);
  const end = /\(#*\)( [a-z&]+)*( \(#*\))?$/.exec(shape)?.index ?? name.length;
  const operator = shape.lastIndexOf('operator ', end);
  return name.slice(shape.lastIndexOf(' ', operator < 0 ? end : operator) + 1, end);
}

/** One spelling for a template's arguments, which GCC, Clang and mangled names each write in their own way. */
export function canonical(name: string): string {
  if (!/[<( ]/.test(name)) return name;
  return name
    .replaceAll('(anonymous namespace)::', '')
    .replace(/\b(short|long|long long) unsigned int\b/g, 'unsigned $1')
    .replace(/\b(short|long|unsigned) int\b/g, '$1')
    .replace(/\bconst ([\w: ]{1,200})(?=[*&,>)])/g, '$1 const')
    .replace(/\b(\d+)[ul]+\b/gi, '$1')
    .replaceAll(' ', '');
}
