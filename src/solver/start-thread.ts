import { Worker } from 'node:worker_threads';
import { packageFile } from '../common/package-file.js';

/** `file` is a path under src/solver, without its extension. */
export function startThread(file: string, workerData: object): Worker {
  // The flags of the program that calls the library, such as --input-type, may not suit a thread.
  return new Worker(packageFile(`dist/src/solver/${file}.js`), { workerData, execArgv: [] });
}
