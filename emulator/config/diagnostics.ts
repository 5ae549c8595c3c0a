import { LIMITS } from '../core/limits';

/** Offsets into a text, in UTF-16 code units. The end is not included. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
}

export type Path = readonly (string | number)[];

/** A warning never stops a run. */
export type Severity = 'error' | 'warning';

/** Something wrong with parsed data, before it is traced back to the text. */
export interface Problem {
  /** Stable, in kebab case. */
  readonly code: string;
  /** An error by default. */
  readonly severity?: Severity;
  /** With keys as the file spells them. Empty for the whole file. */
  readonly path: Path;
  /** It is about the key at the end of the path, not its value. */
  readonly atKey?: boolean;
  /** One line: the cause and the way out. */
  readonly message: string;
  /** What was probably meant in place of the key or value, without quotes. */
  readonly suggestion?: string;
}

export interface Diagnostic extends Problem, TextRange {
  readonly severity: Severity;
}

/** There is a value unless an error makes it unusable. */
export interface Parsed<T> {
  readonly value?: T;
  readonly diagnostics: readonly Diagnostic[];
}

export const isError = ({ severity }: Pick<Problem, 'severity'>): boolean => severity !== 'warning';

export function placeProblem(problem: Problem, range: TextRange): Diagnostic {
  return { ...problem, ...range, severity: problem.severity ?? 'error' };
}

/** An error that keeps the text from being read at all. */
export function syntaxError(range: TextRange, message: string, suggestion?: string): Diagnostic {
  return placeProblem({ code: 'syntax', path: [], message, suggestion }, range);
}

export const OTHER_ENCODING = 'This text is in another encoding. Save the file as UTF-8.';

/** Pasted from a page or a chat with the marks around it, which a syntax error would describe badly. */
export function markdownFence(text: string): Diagnostic | undefined {
  const end = /^\s*```/.exec(text)?.[0].length;
  return end === undefined
    ? undefined
    : syntaxError({ start: end - 3, end }, 'This is a Markdown fence. Remove the lines that start with ```.');
}

/** As many as anyone would read. Errors go before warnings. */
export function foremost<T extends Pick<Problem, 'severity'>>(problems: readonly T[]): T[] {
  return problems.toSorted((a, b) => Number(isError(b)) - Number(isError(a))).slice(0, LIMITS.problems);
}

export function inTextOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const kept = new Set(foremost(diagnostics));
  return diagnostics.filter((each) => kept.has(each)).sort((a, b) => a.start - b.start);
}

/** Both count from 1. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  const lines = text
    .slice(0, offset)
    .replace(/^\uFEFF/, '')
    .split(/\r\n|\r|\n/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}

export type Remark = Pick<Problem, 'message' | 'severity'> & Pick<TextRange, 'start'>;

/** `file:line:column: message`. */
export function formatDiagnostic(file: string, text: string, { start, message, severity }: Remark): string {
  const { line, column } = positionOf(text, start);
  return `${file}:${line}:${column}: ${severity === 'warning' ? 'warning: ' : ''}${message}`;
}

const MAX_QUOTED = 60;

export const shorten = (text: string, length = MAX_QUOTED): string =>
  text.length > length ? `${text.slice(0, length)}…` : text;

/** A user's value for a message: on one line, and not too long. */
export function quote(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(shorten(value)) : shorten(String(JSON.stringify(value)));
}
