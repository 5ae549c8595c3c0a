/** Offsets into a text, in UTF-16 code units. The end is not included. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
}

export interface Diagnostic extends TextRange {
  /** One line: the cause and the way out. */
  readonly message: string;
  /** What was probably meant in place of the text in the range, without quotes. */
  readonly suggestion?: string;
}

export type Path = readonly (string | number)[];

/** Something wrong with parsed data, before it is traced back to the text. */
export interface Problem extends Omit<Diagnostic, keyof TextRange> {
  readonly path: Path;
  /** It is about the key at the end of the path, not its value. */
  readonly atKey?: boolean;
}

/** There is a value only if there are no diagnostics. */
export interface Parsed<T> {
  readonly value?: T;
  readonly diagnostics: readonly Diagnostic[];
}

export function inTextOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...diagnostics].sort((a, b) => a.start - b.start);
}

/** Both count from 1. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  const lines = text
    .slice(0, offset)
    .replace(/^\uFEFF/, '')
    .split(/\r\n|\r|\n/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** `file:line:column: message`. */
export function formatDiagnostic(file: string, text: string, { start, message }: Omit<Diagnostic, 'end'>): string {
  const { line, column } = positionOf(text, start);
  return `${file}:${line}:${column}: ${message}`;
}

const MAX_QUOTED = 60;

/** A user's value for a message: on one line, and not too long. */
export function quote(value: unknown): string {
  return JSON.stringify(
    typeof value === 'string' && value.length > MAX_QUOTED ? `${value.slice(0, MAX_QUOTED)}…` : value,
  );
}
