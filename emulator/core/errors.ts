/** Input that cannot be used. The message is one line for the user, with the cause and the way out. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
