import { formatDiagnostic, isError, type Parsed, type Remark } from '../../emulator/config/diagnostics';
import { InputError } from '../../emulator/core/errors';
import { decodeText, readBytes } from './files';

const MAX_SIZE = 16 * 1024 * 1024;

/** A file that a person wrote, such as an esp32s2.json or a scenario. */
export class TextFile {
  readonly text: string;

  /** Throws InputError if it cannot be read as text. */
  constructor(readonly path: string) {
    const bytes = readBytes(path);
    if (bytes.length > MAX_SIZE) throw new InputError(`${path} is larger than 16 MB. Check that it is the right file.`);
    this.text = decodeText(bytes);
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
