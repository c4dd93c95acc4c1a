import { LRUCache } from 'lru-cache';
import type { RenderedFile } from './rendered-file.js';

type Render = () => Promise<RenderedFile>;

/** Keeps the files used last. Callers who ask while one is being rendered share that work. */
export function fileCache(
  limitBytes: number,
  limitFiles: number,
): (key: string, render: Render) => Promise<RenderedFile> {
  const files = new LRUCache<string, RenderedFile, Render>({
    max: limitFiles,
    maxSize: limitBytes,
    sizeCalculation: ({ gzipped }) => gzipped.length,
    fetchMethod: (_key, _stale, { context: render }) => render(),
    // Those who wait for a file still get it if it is evicted meanwhile.
    ignoreFetchAbort: true,
  });
  return (key, render) => files.forceFetch(key, { context: render });
}
