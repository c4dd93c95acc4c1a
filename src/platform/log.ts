import { destination, pino, stdTimeFunctions } from 'pino';

/** Only these members: a failed query also carries its parameters, which can be secret or huge. */
export function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack, code } = error as NodeJS.ErrnoException;
  return { type: name, code, message, stack };
}

/** JSON lines on standard error. A person at a terminal sees only what needs attention. */
export const log = pino(
  {
    level: process.stderr.isTTY ? 'warn' : 'info',
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    serializers: { err: describeError },
  },
  destination({ dest: process.stderr.fd, sync: true }),
);

const REPEAT_AFTER_MS = 10_000;
const lastWarnedAt = new Map<string, number>();

/** For faults that recur many times a second for as long as an outage lasts. */
export function warnSparingly(message: string, error: unknown): void {
  if (Date.now() - (lastWarnedAt.get(message) ?? 0) < REPEAT_AFTER_MS) return;
  lastWarnedAt.set(message, Date.now());
  log.warn({ err: error }, message);
}
