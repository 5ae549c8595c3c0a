import { realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { componentsOf, joinPaths, normalisePath, sharedSuffixLength, spellingsOf } from './paths';

/** Matches the paths that an ELF was built with to the files on this machine, both ways. */
export class SourceLocator {
  private readonly mappings: readonly (readonly [from: string, to: string])[];
  private readonly roots: Set<string>;
  private readonly found = new Map<string, string | undefined>();
  /** Files in which the client has set breakpoints, by their path in the ELF. */
  private readonly named = new Map<string, string>();

  /** `roots` are the folders under which to look for the ends of paths, best first. */
  constructor(roots: readonly string[], sourceFileMap: Readonly<Record<string, string>> = {}) {
    this.roots = new Set(roots);
    this.mappings = Object.entries(sourceFileMap)
      .map(([from, to]) => [normalisePath(`${from}/`), to] as const)
      .sort(([a], [b]) => b.length - a.length);
  }

  /** The local file for a path in the ELF. */
  toLocal(built: string): string | undefined {
    return this.named.get(built) ?? this.find(built);
  }

  /** Those of an ELF's paths that mean this local file: the ones that share the longest suffix with it. */
  toBuilt(local: string, builtPaths: readonly string[]): string[] {
    const name = componentsOf(local).at(-1)?.toLowerCase() ?? '';
    const namesakes = builtPaths.filter((built) => built.toLowerCase().endsWith(name));
    const score = (built: string): number => {
      const found = this.find(built);
      const length = sharedSuffixLength(this.mapped(built), local);
      if (found === undefined) return length;
      if (isSameFile(found, local)) return 1 + length;
      // The ELF means another file of the same name.
      return sharedSuffixLength(this.mapped(built), found) > length ? 0 : length;
    };
    const scores = namesakes.map(score);
    const best = Math.max(1, ...scores);
    const matches = namesakes.filter((_, index) => scores[index] === best);
    for (const built of matches) this.learn(built, local);
    return matches;
  }

  /** The file's neighbours are likely to be found the same way. */
  private learn(built: string, local: string): void {
    this.named.set(built, local);
    const root = resolve(local, '../'.repeat(sharedSuffixLength(built, local)));
    if (!this.roots.has(root)) this.found.clear();
    this.roots.add(root);
  }

  private mapped(built: string): string {
    const mapping = this.mappings.find(([from]) => built.toLowerCase().startsWith(from.toLowerCase()));
    return mapping ? joinPaths(resolve(mapping[1]), built.slice(mapping[0].length)) : built;
  }

  private find(built: string): string | undefined {
    if (!this.found.has(built)) {
      const path = this.mapped(built);
      const components = componentsOf(path);
      const bySuffix = components.flatMap((_, skip) =>
        [...this.roots].map((root) => join(root, ...components.slice(skip))),
      );
      // Asking for a network share would contact whichever host the ELF names.
      const direct = spellingsOf(path).filter((each) => isAbsolute(each) && (path !== built || !each.startsWith('//')));
      const match = [...direct, ...bySuffix].find(isFile);
      this.found.set(built, match && resolve(match));
    }
    return this.found.get(built);
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function isSameFile(a: string, b: string): boolean {
  try {
    return realpathSync.native(a) === realpathSync.native(b);
  } catch {
    return false;
  }
}
