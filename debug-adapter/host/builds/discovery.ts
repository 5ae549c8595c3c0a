import { basename, dirname, join, resolve } from 'node:path';
import { CONFIG_FILE_NAME } from '../../../emulator/config/file-name';
import { InputError } from '../../../emulator/core/errors';
import { isFolder, readBytes, showPath } from '../files';
import { builtForOtherChip, notBuilt } from './advice';
import { entriesOf, ifFile, modifiedAt, otherChipOf, type Build } from './build';
import { cargoBuilds, cargoProfiles } from './cargo';
import { FLASHER_ARGS, idfBuild, looksLikeJson } from './idf';
import { elfBuild, loadProgram } from './lone-file';
import { arduinoBuild, platformIoBuild } from './loose-files';
import { readWokwiFile, WOKWI_FILE } from './wokwi';

const BUILD_FOLDER = /^(build|cmake-build)([-_.].*)?$/i;
const MAY_HOLD_PROJECTS = /^(?!\.|(node_modules|managed_components|components|target)$)/;
/** How far below a folder to look for projects, and at how many folders, so that a wrong folder does not stall. */
const MAX_DEPTH = 2;
const MAX_FOLDERS = 500;

/** The user has to choose. */
export class SeveralBuilds extends InputError {
  constructor(
    folder: string,
    readonly builds: readonly Build[],
  ) {
    super(
      `${folder} holds ${builds.length} builds. Name one of them: ${builds.map(({ path }) => JSON.stringify(path)).join(', ')}.`,
    );
  }
}

/** What a tool has built into this very folder. */
function buildsIn(folder: string): Build[] {
  const flasherArgs = ifFile(join(folder, FLASHER_ARGS));
  const idf = flasherArgs === undefined ? undefined : idfBuild(flasherArgs);
  const build = idf?.app === undefined ? (platformIoBuild(folder) ?? arduinoBuild(folder) ?? idf) : idf;
  return build ? [build] : cargoBuilds(folder);
}

/** The build that this file is the app of. */
export function buildAround(file: string): Build | undefined {
  const isFile = (path?: string): boolean =>
    path !== undefined && resolve(path).toLowerCase() === resolve(file).toLowerCase();
  return buildsIn(dirname(file)).find(({ app, elf }) => app !== undefined && (isFile(app) || isFile(elf)));
}

const isToml = (path: string): boolean => path.toLowerCase().endsWith('.toml');

function wokwiBuild(path: string): Build {
  const { firmware, elf } = readWokwiFile(path);
  if (!ifFile(firmware) || isToml(firmware))
    throw new InputError(
      `${path} names ${showPath(firmware)}, which is not a finished build. Build the project, or correct the path.`,
    );
  const whole = basename(firmware) === FLASHER_ARGS ? idfBuild(firmware) : buildAround(firmware);
  const named: Build = whole ?? { kind: 'Wokwi', path, app: firmware, load: () => fileBuild(firmware).load() };
  return { ...named, kind: 'Wokwi', path, elf: (elf && ifFile(elf)) ?? named.elf };
}

/** A file that the user has named. It is known by its content, but for a wokwi.toml. */
function fileBuild(path: string): Build {
  if (isToml(path)) return wokwiBuild(path);
  const bytes = readBytes(path);
  if (looksLikeJson(bytes)) return idfBuild(path);
  return { kind: 'ELF', path, load: () => loadProgram(path, bytes) };
}

/** In the places where each tool builds by default. */
function buildsOfProject(project: string): Build[] {
  const own = buildsIn(project);
  if (own.length > 0) return own;
  const inOrBelow = (folder: string): Build[] => {
    const builds = buildsIn(folder);
    return builds.length > 0 ? builds : entriesOf(folder).filter(isFolder).flatMap(buildsIn);
  };
  return [
    ...entriesOf(project, BUILD_FOLDER).flatMap(inOrBelow),
    ...[...entriesOf(join(project, '.pio', 'build')), ...cargoProfiles(project)].flatMap(buildsIn),
  ];
}

/** A wokwi.toml says which build is meant. One that is stale or broken gives way to what is found without it. */
function preferWokwi(project: string, problems: InputError[]): Build[] {
  const path = ifFile(join(project, WOKWI_FILE));
  try {
    const named = path === undefined ? undefined : fileBuild(path);
    if (named) return otherChipOf(named) === undefined ? [named] : [...buildsOfProject(project), named];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(error);
  }
  return buildsOfProject(project);
}

function search(folder: string, problems: InputError[]): Build[] {
  const own = preferWokwi(folder, problems);
  if (own.length > 0) return own;
  // Of a project with a build system of its own, all that can be known is its ELF file.
  const elfFolders = ifFile(join(folder, CONFIG_FILE_NAME)) ? [folder, join(folder, 'build')] : [];
  const elves = elfFolders.flatMap((each) => entriesOf(each, /\.elf$/)).filter(ifFile);
  const builds = elves.map((path) => elfBuild('ELF', path));
  let level = [folder];
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const below = level.flatMap((each) => entriesOf(each, MAY_HOLD_PROJECTS).filter(isFolder)).slice(0, MAX_FOLDERS);
    level = below.filter((each) => {
      const found = preferWokwi(each, []);
      builds.push(...found.filter(({ path }) => !builds.some((build) => resolve(build.path) === resolve(path))));
      return found.length === 0;
    });
  }
  return builds;
}

/** A folder's builds for this chip, newest first. Throws InputError, saying what to build, if there is none. */
export function findBuilds(folder: string): Build[] {
  const problems: InputError[] = [];
  const found = search(folder, problems).sort((a, b) => modifiedAt(b.app) - modifiedAt(a.app));
  const chips = found.map(otherChipOf);
  const ours = found.filter((_, index) => chips[index] === undefined);
  const finished = ours.filter(({ app }) => app !== undefined);
  if (ours.length > 0) return finished.length > 0 ? finished : ours;
  throw found.length > 0 ? builtForOtherChip(found[0], chips[0] ?? '') : (problems.at(0) ?? notBuilt(folder));
}

/** The build that a file or a folder stands for. Throws InputError, which may be SeveralBuilds. */
export function buildAt(path: string): Build {
  if (!isFolder(path)) return fileBuild(path);
  const builds = findBuilds(path);
  if (builds.length > 1) throw new SeveralBuilds(path, builds);
  return builds[0];
}

/** For a list to choose from: "PlatformIO, built 5 minutes ago". */
export function describeBuild({ kind, app }: Build, now = Date.now()): string {
  if (app === undefined) return `${kind}, not built`;
  const minutes = Math.max(0, Math.round((now - modifiedAt(app)) / 60_000));
  const [count, unit] =
    minutes < 90
      ? [minutes, 'minute']
      : minutes < 48 * 60
        ? [Math.round(minutes / 60), 'hour']
        : [Math.round(minutes / (24 * 60)), 'day'];
  return `${kind}, built ${count === 0 ? 'just now' : `${count} ${unit}${count === 1 ? '' : 's'} ago`}`;
}
