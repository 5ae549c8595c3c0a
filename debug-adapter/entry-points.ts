import { entrySites, type Site } from './breakpoints/binding';
import type { Module } from './debuginfo/module';
import type { Program } from './debuginfo/program';
import { errors } from './errors';
import type { LaunchAttributes } from './protocol';

/** A crate's own `main`, in either of Rust's manglings. */
const RUST_MAIN = /^_ZN(\d+)(\w+)4main17h[\da-f]{16}E$|^_RNvCs\w*?_(\d+)(\w+)4main$/;

function rustMains({ elf }: Module): string[] {
  return elf.symbols.flatMap(({ name }) => {
    const [, length, crate] = (name.includes('4main') && RUST_MAIN.exec(name)?.filter(Boolean)) || [];
    return crate?.length === Number(length) ? [name] : [];
  });
}

/** In Rust without an OS, `main` is made by a macro, and only calls what the user wrote. */
const RUST_BODY = '__xtensa_lx_rt_main';

function intoRustBody(site: Site): Site {
  const depth = site.module?.framesAt(site.address).findIndex(({ name }) => name.endsWith(RUST_BODY)) ?? -1;
  return depth < 0 ? site : { ...site, hiddenInlines: depth };
}

/** The user's own function comes first: Arduino's core and Rust's ESP-IDF bindings have an `app_main` of theirs. */
const usualEntries = (app: Module): string[] => [
  '_Z5setupv',
  ...rustMains(app),
  RUST_BODY,
  'app_main',
  'setup',
  'main',
];

function firstFound(searches: readonly (readonly [Module, string])[]): Site[] | undefined {
  for (const [module, name] of searches) {
    const sites = entrySites(module, name);
    if (sites.length > 0) return sites.map(intoRustBody);
  }
  return undefined;
}

/** Where the first stop is. Throws if `stopAt` names no function. */
export function findEntryPoints({ stopAt, noDebug }: LaunchAttributes, { modules, app }: Program): Site[] {
  if (noDebug || stopAt === false || stopAt === 'reset') return [];
  if (stopAt === undefined) return (app && firstFound(usualEntries(app).map((name) => [app, name]))) ?? [];
  const sites = firstFound(modules.map((module) => [module, stopAt]));
  if (!sites) throw errors.noSuchFunction(stopAt);
  return sites;
}
