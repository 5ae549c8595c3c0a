import { InputError } from '../../../emulator/core/errors';
import { entriesOf, type Build, type BuildKind } from './build';

/** The first that matches wins: Cargo and PlatformIO projects can hold ESP-IDF's files too. */
const PROJECTS: readonly { kind: BuildKind; marker: RegExp; build: string; retarget: string }[] = [
  {
    kind: 'PlatformIO',
    marker: /^platformio\.ini$/,
    build: 'Run "pio run"',
    retarget: 'Set "board" in platformio.ini to an ESP32-S2 board, such as esp32-s2-saola-1, and run "pio run"',
  },
  {
    kind: 'Cargo',
    marker: /^Cargo\.toml$/,
    build: 'Run "cargo build" with the target xtensa-esp32s2-none-elf or xtensa-esp32s2-espidf',
    retarget: 'Run "cargo build" with the target xtensa-esp32s2-none-elf or xtensa-esp32s2-espidf',
  },
  {
    kind: 'Arduino',
    marker: /\.ino$/,
    build: 'Use Sketch > Export Compiled Binary, or run "arduino-cli compile -e -b esp32:esp32:esp32s2"',
    retarget:
      'Choose an ESP32-S2 board and export the binary again, or run "arduino-cli compile -e -b esp32:esp32:esp32s2"',
  },
  {
    kind: 'ESP-IDF',
    marker: /^(sdkconfig(\..*)?|CMakeLists\.txt)$/,
    build: 'Run "idf.py build"',
    retarget: 'Run "idf.py set-target esp32s2 build"',
  },
];

const projectIn = (folder: string): (typeof PROJECTS)[number] | undefined =>
  PROJECTS.find(({ marker }) => entriesOf(folder, marker).length > 0);

export const isProject = (folder: string): boolean => projectIn(folder) !== undefined;

export function notBuilt(folder: string): InputError {
  const project = projectIn(folder);
  return new InputError(
    project
      ? `${folder} holds no ${project.kind} build. ${project.build}, or name the firmware's file.`
      : `${folder} holds no ESP-IDF build, nor one of PlatformIO, Arduino or Cargo. Open a project and build it, or name the firmware's file.`,
  );
}

export function builtForOtherChip({ kind, path }: Build, chip: string): InputError {
  const retarget = PROJECTS.find((project) => project.kind === kind)?.retarget ?? 'Build it again for the ESP32-S2';
  return new InputError(`${path} was built for ${chip}, not ESP32-S2. ${retarget}.`);
}
