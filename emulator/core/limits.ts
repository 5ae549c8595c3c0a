const MEGABYTE = 1024 * 1024;

/** How large and how deep input may be, each well above real files. docs/limits.md says what happens past them. */
export const LIMITS = {
  /** Below what Node can read in one piece. */
  fileBytes: 1024 * MEGABYTE,
  textFileBytes: 4 * MEGABYTE,
  flashBytes: 128 * MEGABYTE,
  flashFiles: 256,
  /** Of one compressed debug section. */
  inflatedBytes: 256 * MEGABYTE,

  /** Of brackets and lists in a text that a person wrote. */
  nesting: 64,
  values: 100_000,
  keysPerObject: 1000,
  aliases: 1000,
  parts: 256,
  problems: 100,
  expressionLength: 1000,

  /** Of a symbol or a name in debug information, mangled or not. */
  nameLength: 20_000,
  /** Of debug entries, of the types that they make, and of the parts of a mangled name. */
  debugNesting: 200,
  attributesPerEntry: 256,
  /** The bases and anonymous members of one struct or class. */
  innerRecords: 1000,
  locationSteps: 10_000,
  /** How many times over a table's entries may cover it. Tools let them share tails, and damage lets them run on. */
  tableOverlap: 32,
} as const;

export const describeSize = (bytes: number): string =>
  bytes >= 1024 * MEGABYTE ? `${bytes / (1024 * MEGABYTE)} GB` : `${bytes / MEGABYTE} MB`;
