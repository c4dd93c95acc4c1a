import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';

/** The parts of Emscripten's runtime that are used here. */
interface Runtime {
  ccall(name: string, returns: 'number', types: string[], values: unknown[]): number;
  ccall(name: string, returns: 'string', types: string[], values: unknown[]): string;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  lengthBytesUTF8(text: string): number;
  stringToUTF8(text: string, pointer: number, maxBytes: number): void;
  UTF8ToString(pointer: number): string;
  HEAPU32: Uint32Array;
  HEAPF64: Float64Array;
  FS: {
    mkdir(path: string): void;
    unlink(path: string): void;
    writeFile(path: string, data: Uint8Array, options: { canOwn: boolean }): void;
    makedev(major: number, minor: number): number;
    mkdev(path: string, device: number): void;
    registerDevice(device: number, operations: object): void;
    getStream(descriptor: number): object;
    open(path: string, flags: string): object;
    close(stream: object): void;
  };
}

type Initialize = (config: object) => Promise<{ Module: Runtime }>;

const ENTRY_POINT = 'gdal3.js/dist/package/gdal3.node.js';
const FAILURE = 3;
let instance: Promise<Gdal> | undefined;

/**
 * Runs the package as `require` would, but afresh, since it keeps one instance and a new one is
 * wanted after a crash. It puts "./" before the path of its data, and on Windows no relative path
 * leads to another drive. So it gets an `fs` that takes the "./" off an absolute path again.
 */
function loadPackage(entryPoint: string): Initialize {
  const require = createRequire(entryPoint);
  const readFileSync: (path: string, options?: object) => Buffer = (path, options) =>
    fs.readFileSync(path.replace(/^\.\//, ''), options);
  const module = { exports: {} };
  const scope = {
    module,
    exports: module.exports,
    require: (name: string): unknown => (name === 'fs' ? { ...fs, readFileSync } : require(name)),
    __filename: entryPoint,
    __dirname: dirname(entryPoint),
  };
  const code = fs.readFileSync(entryPoint, 'utf8');
  const run = compileFunction(code, Object.keys(scope), { filename: entryPoint });
  run.apply(module.exports, Object.values(scope));
  return module.exports as Initialize;
}

/**
 * GDAL in WebAssembly. It has no network, and sees only an in-memory file system into which uploads
 * are copied, so nothing that a file names can be reached. No folder may ever be mounted there.
 */
export class Gdal {
  /** Receives what GDAL writes to /vsistdout/. */
  onOutput: (bytes: Buffer) => void = () => {};

  /** Starting takes about a second, so it waits for a file that needs it. */
  static load(): Promise<Gdal> {
    return (instance ??= Gdal.start());
  }

  private static async start(): Promise<Gdal> {
    const entryPoint = createRequire(import.meta.url).resolve(ENTRY_POINT);
    const initialize = loadPackage(entryPoint);
    const { Module } = await initialize({ path: dirname(entryPoint), errorHandler: () => {} });
    return new Gdal(Module);
  }

  private constructor(readonly runtime: Runtime) {
    const { FS } = runtime;
    const device = FS.makedev(80, 0);
    FS.registerDevice(device, {
      write: (_: unknown, heap: Int8Array, offset: number, length: number): number => {
        this.onOutput(Buffer.from(heap.buffer, heap.byteOffset + offset, length));
        return length;
      },
    });
    FS.mkdev('/dev/features', device);
    // The device takes the descriptor that standard output frees.
    FS.close(FS.getStream(1));
    FS.open('/dev/features', 'w');
  }

  /** Calls a function of the C API. A list of strings is passed as a `char **`. */
  call(name: string, ...values: (number | string | string[])[]): number {
    const allocated: number[] = [];
    const passed = values.map((value) => {
      if (typeof value === 'number') return value;
      return Array.isArray(value) ? this.copyList(value, allocated) : this.copy(value, allocated);
    });
    try {
      const types = passed.map(() => 'number');
      const result = this.runtime.ccall(name, 'number', types, passed);
      for (const pointer of allocated) this.runtime._free(pointer);
      return result;
    } catch (error) {
      instance = undefined;
      throw error;
    }
  }

  /** Reads and frees a string that the caller owns. */
  takeText(pointer: number): string {
    const text = this.runtime.UTF8ToString(pointer);
    this.runtime._free(pointer);
    return text;
  }

  /** The message of a failure since the last time, or null. */
  takeFailure(): string | null {
    const failed = this.call('CPLGetLastErrorType') >= FAILURE;
    const message = this.runtime.ccall('CPLGetLastErrorMsg', 'string', [], []);
    this.call('CPLErrorReset');
    return failed ? message : null;
  }

  private copy(text: string, allocated: number[]): number {
    const bytes = this.runtime.lengthBytesUTF8(text) + 1;
    const pointer = this.runtime._malloc(bytes);
    this.runtime.stringToUTF8(text, pointer, bytes);
    allocated.push(pointer);
    return pointer;
  }

  private copyList(texts: string[], allocated: number[]): number {
    const pointers = [...texts.map((text) => this.copy(text, allocated)), 0];
    const list = this.runtime._malloc(4 * pointers.length);
    this.runtime.HEAPU32.set(pointers, list >>> 2);
    allocated.push(list);
    return list;
  }
}
