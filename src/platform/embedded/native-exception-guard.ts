import type { Extension } from '@electric-sql/pglite';

/** The parts of PGlite's WebAssembly module that are used here. */
interface PostgresModule {
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _errstart(level: number, domain: number): void;
  _errmsg(text: number, values: number): void;
  _errfinish(file: number, line: number, routine: number): void;
}

type Instantiate = (imports: { env: Record<string, unknown> }, done: unknown) => unknown;

const ERROR_LEVEL = 21;
const MESSAGE = Buffer.from('geometry operation failed in the embedded database\0');

/**
 * In WebAssembly nothing catches a C++ exception from GEOS or PROJ: the query returns no rows, or
 * hangs. This raises an SQL error where it is thrown. It relies on the internals of the pinned PGlite.
 */
export const nativeExceptionGuard: Extension = {
  name: 'native-exception-guard',
  setup(database, options: { instantiateWasm: Instantiate }) {
    let messageAddress = 0;
    const raise = (): void => {
      const postgres = (database as unknown as { Module: PostgresModule }).Module;
      messageAddress ||= postgres._malloc(MESSAGE.length);
      postgres.HEAPU8.set(MESSAGE, messageAddress);
      postgres._errstart(ERROR_LEVEL, 0);
      postgres._errmsg(messageAddress, 0);
      postgres._errfinish(0, 0, 0);
    };
    const instantiateWasm: Instantiate = (imports, done) => {
      imports.env.__cxa_throw = Object.assign(raise, { sig: 'vppp' });
      return options.instantiateWasm(imports, done);
    };
    return Promise.resolve({ emscriptenOpts: { ...options, instantiateWasm } });
  },
};
