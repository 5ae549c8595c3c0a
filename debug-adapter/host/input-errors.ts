import { InputError } from '../../emulator/core/errors';

/** The one line to show for an error that is the input's fault. Undefined for any other error. */
export function describeInputError(error: unknown): string | undefined {
  return error instanceof InputError ? error.message : undefined;
}
