import { formatDiagnostic, isError, type Parsed, type Remark } from '../../emulator/config/diagnostics';
import { InputError } from '../../emulator/core/errors';
import { LIMITS } from '../../emulator/core/limits';
import { decodeText, readBytes } from './files';

/** A file that a person wrote, such as an esp32s2.json or a scenario. */
export class TextFile {
  readonly text: string;

  /** Throws InputError if it cannot be read as text. */
  constructor(readonly path: string) {
    this.text = decodeText(readBytes(path, LIMITS.textFileBytes));
    if (this.text.includes('\0'))
      throw new InputError(`${path} is not UTF-8 or UTF-16 text. Check that it is the right file.`);
  }

  /** `file:line:column: message`. */
  describe(diagnostic: Remark): string {
    return formatDiagnostic(this.path, this.text, diagnostic);
  }

  /** Throws InputError for the first error. Warnings pass. */
  parse<T>(parser: (text: string) => Parsed<T>): T {
    const { value, diagnostics } = parser(this.text);
    if (value !== undefined) return value;
    const [first, ...others] = diagnostics.filter(isError);
    throw new InputError(this.describe(first) + (others.length > 0 ? ` (and ${others.length} more)` : ''));
  }
}
