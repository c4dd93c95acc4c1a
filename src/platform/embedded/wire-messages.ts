// A message of PostgreSQL's wire protocol is a type letter, a length that counts itself, and a body.
// A client's first message has no letter.

export const HEADER_BYTES = 5;

export function message(type: string, body = ''): Buffer {
  const bytes = Buffer.from(`${type}\0\0\0\0${body}`);
  bytes.writeInt32BE(bytes.length - 1, 1);
  return bytes;
}

export function typeOf(bytes: Buffer, start = 0): string {
  return String.fromCharCode(bytes[start]);
}

export function lengthOf(bytes: Buffer, start = 0): number {
  return 1 + bytes.readInt32BE(start + 1);
}

/** The zero-terminated text that begins at `start`. */
export function textAt(bytes: Buffer, start: number): string {
  return bytes.toString('utf8', start, bytes.indexOf(0, start));
}
