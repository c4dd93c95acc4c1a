/** Long enough for the browser to have read it. */
const KEEP_MS = 60_000;

export function temporaryUrl(content: Blob): string {
  const url = URL.createObjectURL(content);
  setTimeout(() => URL.revokeObjectURL(url), KEEP_MS);
  return url;
}

export function saveFile(content: Blob, fileName: string): void {
  const link = document.createElement('a');
  link.href = temporaryUrl(content);
  link.download = fileName;
  link.click();
}
