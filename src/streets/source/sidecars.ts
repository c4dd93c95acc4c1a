import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { LocalFile } from './file-input.js';
import { fileSource, readBytes, type Source } from './source.js';

export const stemOf = (name: string): string => name.replace(/\.[^./]*$/, '');

export const extensionOf = (name: string): string =>
  name.slice(stemOf(name).length + 1).toLowerCase();

/** In any case, but of "Roads.DBF" and "roads.dbf" the one whose stem is spelled like `main`. */
function sidecarName(main: string, extension: string, names: string[]): string | undefined {
  const stem = stemOf(main);
  const found = names.filter((name) => name.toLowerCase() === `${stem.toLowerCase()}.${extension}`);
  return found.find((name) => name.startsWith(stem)) ?? found[0];
}

export function findSidecar(
  main: Source,
  extension: string,
  members: Source[],
): Source | undefined {
  const names = members.map(({ name }) => name);
  return members[names.indexOf(sidecarName(main.name, extension, names) ?? '')];
}

/** The file, and then those in its folder that differ from it only by one of the `extensions`. */
export async function withSidecars(file: LocalFile, extensions: string[]): Promise<Source[]> {
  const [folder, main] = [dirname(file.localPath), basename(file.localPath)];
  const names = await readdir(folder).catch(() => []);
  const sidecars = extensions.flatMap((extension) => sidecarName(main, extension, names) ?? []);
  return Promise.all(
    [main, ...sidecars].map(async (name) => ({ ...(await fileSource(join(folder, name))), name })),
  );
}

/** The bytes of `main` and of those of its sidecars that are there, each named "data.EXTENSION". */
export async function readParts(
  main: Source,
  members: Source[],
  [mainExtension, ...extensions]: string[],
): Promise<Map<string, Buffer>> {
  const files = new Map([[`data.${mainExtension}`, await readBytes(main)]]);
  for (const extension of extensions) {
    const sidecar = findSidecar(main, extension, members);
    if (sidecar) files.set(`data.${extension}`, await readBytes(sidecar));
  }
  return files;
}
