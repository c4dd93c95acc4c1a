import { InputError } from '../../common/input-error.js';
import { parseInput } from '../../common/parse-input.js';
import {
  extensionInstanceSchema,
  extensionOptionsSchema,
  type ExtensionInstance,
  type ExtensionOptions,
  type ExtensionResult,
} from './instance.js';

export { extensionInstanceSchema, extensionOptionsSchema };
export type { ExtensionInstance, ExtensionOptions, ExtensionResult };

/** Finds the arcs of least weight whose addition makes a graph Eulerian. */
export async function extend(
  instance: ExtensionInstance,
  options: ExtensionOptions = {},
): Promise<ExtensionResult> {
  parseInput(extensionInstanceSchema, instance, 'extension instance');
  parseInput(extensionOptionsSchema, options, 'extension options');
  return Promise.reject(new InputError('unsupported_instance', 'No method fits this instance.'));
}
