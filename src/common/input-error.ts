/**
 * A fault in what the user gave. The message is plain prose that names the cause and the way out.
 * The CLI prints it and exits with 2; the API answers with a problem document that carries `code`.
 */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    /** Stable, in snake_case. */
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
