import type { Extension } from '@electric-sql/pglite';

type LookUp = (...addresses: number[]) => number;
type Instantiate = (imports: { env: { _dlsym_js: LookUp } }, done: unknown) => unknown;

/**
 * For each function that PostgreSQL looks up in a library, Emscripten's `dlsym` lists all of that
 * library's exports anew, which for PostGIS is half of a first start. A library's exports never
 * change, so during a lookup `Object.keys` remembers its answers. It relies on the internals of the
 * pinned PGlite.
 */
export const quickSymbolLookup: Extension = {
  name: 'quick-symbol-lookup',
  setup(_, options: { instantiateWasm: Instantiate }) {
    const instantiateWasm: Instantiate = (imports, done) => {
      const lookUp = imports.env._dlsym_js;
      imports.env._dlsym_js = Object.assign(withRememberedKeys(lookUp), lookUp);
      return options.instantiateWasm(imports, done);
    };
    return Promise.resolve({ emscriptenOpts: { ...options, instantiateWasm } });
  },
};

function withRememberedKeys(lookUp: LookUp): LookUp {
  const { keys } = Object;
  const known = new WeakMap<object, string[]>();
  const rememberedKeys = (exports: object): string[] => {
    if (!known.has(exports)) known.set(exports, keys(exports));
    return known.get(exports)!;
  };
  return (...addresses) => {
    Object.keys = rememberedKeys;
    try {
      return lookUp(...addresses);
    } finally {
      Object.keys = keys;
    }
  };
}
