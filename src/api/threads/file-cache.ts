import type { RenderedFile } from './rendered-file.js';

interface Entry {
  file: Promise<RenderedFile>;
  /** 0 until it is rendered. */
  bytes: number;
}

/** Keeps the files used last. Callers who ask while one is being rendered share that work. */
export class FileCache {
  /** Least recently used first. */
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly limitBytes: number,
    private readonly limitFiles: number,
  ) {}

  get(key: string, render: () => Promise<RenderedFile>): Promise<RenderedFile> {
    const entry = this.entries.get(key) ?? this.start(key, render);
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.file;
  }

  private start(key: string, render: () => Promise<RenderedFile>): Entry {
    const entry = { file: render(), bytes: 0 };
    entry.file.then(
      ({ gzipped }) => {
        entry.bytes = gzipped.length;
        this.trim();
      },
      () => this.entries.delete(key),
    );
    return entry;
  }

  private trim(): void {
    let totalBytes = 0;
    for (const [rank, [key, { bytes }]] of [...this.entries].reverse().entries()) {
      totalBytes += bytes;
      if (totalBytes > this.limitBytes || rank >= this.limitFiles) this.entries.delete(key);
    }
  }
}
