// Names come from users' files. These functions keep them text in each place where they are written.

/** Control characters, halves of surrogate pairs, and the two other code points that XML 1.0 bars. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\ufffe\uffff]+/gu;

export function oneLine(text: string): string {
  return text.replace(UNPRINTABLE, ' ');
}

/** For the content and the quoted attributes of XML and HTML. */
export function escapeMarkup(text: string): string {
  return oneLine(text).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Cuts `text` to at most `maxBytes` of UTF-8, between two characters. */
export function truncateUtf8(text: string, maxBytes: number): string {
  if (Buffer.byteLength(text) <= maxBytes) return text;
  const bytes = Buffer.alloc(maxBytes);
  return bytes.toString('utf8', 0, bytes.write(text));
}

export function fileStem(title: string): string {
  const stem = title
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, 60)
    .replace(/^-|-$/g, '');
  return stem || 'tours';
}
