// The addresses of PostgreSQL and Redis, as hosting providers hand them out.

/** A certificate that is not trusted or names another host, or a server that speaks no TLS. */
const TLS_FAULT = /CERT|^UNABLE_TO_(GET|VERIFY)|^ERR_(SSL|TLS)_/;

export function isTlsFault(error: unknown): boolean {
  return TLS_FAULT.test((error as NodeJS.ErrnoException).code ?? '');
}

/** Percent-encodes a user and a password that were pasted in as they are. */
export function encodeCredentials(url: string): string {
  // A `/`, `?` or `#` in a password ends the host early, which leaves no valid address.
  const match =
    /^(\w+:\/\/)([^/?#]*)(@.*)$/.exec(url) ??
    (URL.canParse(url) ? null : /^(\w+:\/\/)(.*)(@.*)$/.exec(url));
  if (!match) return url;
  const [, scheme, credentials, rest] = match;
  const parts = credentials.split(/:(.*)/, 2);
  return scheme + parts.map((part) => encodeURIComponent(decodeIfValid(part))).join(':') + rest;
}

function decodeIfValid(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Gives `sslmode` the meaning that it has for psql. By itself, pg takes each for `verify-full`. */
export function withLibpqSslMode(url: string, defaultMode?: string): string {
  const [address, query] = url.split(/\?(.*)/, 2);
  const parameters = new URLSearchParams(query);
  let mode = parameters.get('sslmode') ?? (parameters.has('ssl') ? undefined : defaultMode);
  if (parameters.get('sslrootcert') === 'system') {
    parameters.delete('sslrootcert');
    mode = 'verify-full';
  }
  if (!mode) return url;
  // A public authority vouches for anyone, so only the host's name can tell the server.
  if (mode === 'verify-ca' && !parameters.has('sslrootcert')) mode = 'verify-full';
  parameters.set('sslmode', mode);
  if (mode !== 'no-verify') parameters.set('uselibpqcompat', 'true');
  return `${address}?${parameters.toString()}`;
}
