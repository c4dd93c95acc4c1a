// The library's public types lead here, so this file must need none of Node's.

/** A file of the user's own, as on the command line, whose sidecars may be read with it. */
export interface LocalFile {
  localPath: string;
}

/** A bare path is read alone, whatever lies beside it. An upload must always be one. */
export type FileInput = string | LocalFile;
