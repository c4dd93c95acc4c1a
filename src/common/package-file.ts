// This module runs from dist/src/ in the product and from src/ under jest.
const PACKAGE_ROOT = new URL(
  import.meta.url.endsWith('.ts') ? '../../' : '../../../',
  import.meta.url,
);

/** Locates a file that ships with the package. Threads load their code from `dist/` through this. */
export function packageFile(pathFromRoot: string): URL {
  return new URL(pathFromRoot, PACKAGE_ROOT);
}
