import type { Extension } from '@electric-sql/pglite';

/** The status with which PostgreSQL leaves its main loop after an ordinary SQL error. */
const SQL_ERROR_STATUS = 100;

interface PostgresModule {
  _PostgresMainLoopOnce(): void;
}

/**
 * After a PANIC, such as for a failed write of the log, PGlite swallows the abort and runs on in a
 * dead PostgreSQL, for ever. This calls `crash`, which must not return, with what PostgreSQL said
 * last. It relies on the internals of the pinned PGlite.
 */
export function crashGuard(crash: (cause: string) => never): Extension {
  let lastWords: string | undefined;
  const printErr = (line: string): void => {
    lastWords = /(?:PANIC|FATAL): +(.*)/.exec(line)?.[1] ?? lastWords;
  };
  const onAbort = (reason: unknown): never => crash(lastWords ?? `abort ${String(reason)}`);

  function watchMainLoop(postgres: PostgresModule): void {
    const runOnce = postgres._PostgresMainLoopOnce.bind(postgres);
    postgres._PostgresMainLoopOnce = () => {
      try {
        runOnce();
      } catch (error) {
        const { name, message, status } = error as Error & { status?: number };
        const hasExited = name === 'ExitStatus' && status !== SQL_ERROR_STATUS;
        if (hasExited || name === 'RuntimeError') crash(lastWords ?? message);
        throw error;
      }
    };
  }

  return {
    name: 'crash-guard',
    setup: (database, options: object) =>
      Promise.resolve({
        emscriptenOpts: { ...options, printErr, onAbort },
        init: () =>
          Promise.resolve(
            watchMainLoop((database as unknown as { Module: PostgresModule }).Module),
          ),
      }),
  };
}
