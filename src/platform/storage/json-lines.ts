const NEWLINE = 0x0a;

/** The value on each line. Each must end in a line feed. */
export async function* parseJsonLines(source: AsyncIterable<Buffer>): AsyncGenerator<unknown> {
  const pieces: Buffer[] = [];
  for await (const bytes of source) {
    let start = 0;
    for (let end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      pieces.push(bytes.subarray(start, end));
      yield JSON.parse(Buffer.concat(pieces.splice(0)).toString());
    }
    pieces.push(bytes.subarray(start));
  }
}
