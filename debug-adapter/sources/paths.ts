import { posix } from 'node:path';

// Paths in an ELF come from any machine, so none of this goes by the rules of the one that we run on.

const isAbsolute = (path: string): boolean => /^(\/|[a-z]:\/)/i.test(path);

/** With forward slashes, and without `.` and `..` where they can be resolved. */
export function normalisePath(path: string): string {
  const forward = path.replaceAll('\\', '/');
  // A network share keeps its two leading slashes.
  return (/^\/\/[^/]/.test(forward) ? '/' : '') + posix.normalize(forward);
}

/** Each part is relative to those before it, unless it is absolute. */
export function joinPaths(...parts: string[]): string {
  const forward = parts.filter((part) => part !== '').map((part) => part.replaceAll('\\', '/'));
  return normalisePath(forward.slice(Math.max(0, forward.findLastIndex(isAbsolute))).join('/'));
}

export const componentsOf = (path: string): string[] => normalisePath(path).split('/').filter(Boolean);

/** How many trailing components two paths share. Case is ignored, because Windows and macOS do. */
export function sharedSuffixLength(a: string, b: string): number {
  const [first, second] = [a, b].map((path) => componentsOf(path.toLowerCase()).reverse());
  const mismatch = first.findIndex((component, index) => component !== second[index]);
  return mismatch < 0 ? first.length : mismatch;
}

/** A normalised path, and the names that the same file has on the other side of WSL. */
export function spellingsOf(path: string): string[] {
  const others = [
    path.replace(/^([a-z]):\//i, (_, drive: string) => `/mnt/${drive.toLowerCase()}/`),
    path.replace(/^\/(?:mnt\/|cygdrive\/)?([a-z])\//i, '$1:/'),
    path.replace(/^\/\/wsl(?:\$|\.localhost)\/[^/]+/i, ''),
  ];
  return [...new Set([path, ...others])];
}
