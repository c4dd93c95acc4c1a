import { InputError } from '../common/input-error.js';

/** Why work failed, as its owner is told. */
export interface Failure {
  code: string;
  message: string;
}

/** The user's own fault as a value. Any other error is thrown on. */
export function inputFailure(error: unknown): Failure {
  if (error instanceof InputError) return { code: error.code, message: error.message };
  throw error;
}
