/** A request on a weak signal can hang for minutes. */
const PATIENCE_MS = 30_000;

/** The server will not take this request, however often it is sent. */
export class Refusal extends Error {
  constructor(readonly status: number) {
    super(`The server answered with status ${status}.`);
  }
}

export const isRevocation = (error: unknown): boolean =>
  error instanceof Refusal && error.status === 401;

/** For `catch`: lets only the refusal of this one request pass. */
export function ignoreRefusal(error: unknown): undefined {
  if (!(error instanceof Refusal) || isRevocation(error)) throw error;
}

export type Send = (
  path: string,
  options?: { body?: object; headers?: Record<string, string> },
) => Promise<Response>;

/** Any error but a Refusal may pass, so the caller tries again later. */
export function sendWith(key: string): Send {
  return async (path, { body, headers } = {}) => {
    // Relative to the page, so that it also works under a proxy's path prefix.
    const response = await fetch(new URL(`../v1/${path}`, location.href), {
      method: body ? 'POST' : 'GET',
      headers: {
        authorization: `Bearer ${key}`,
        ...(body && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: body && JSON.stringify(body),
      cache: 'no-store',
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    const { status } = response;
    if ([400, 401, 404].includes(status)) throw new Refusal(status);
    // A hotspot's sign-in page also answers with 200.
    const isOurs = response.headers.has('X-Request-Id');
    if (status >= 400 || !isOurs) throw new Error(`The request failed with status ${status}.`);
    return response;
  };
}
