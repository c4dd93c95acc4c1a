// Under jest every global is a slow lookup in the sandbox, which makes hot loops many times slower.
// This is @swc/jest, with the two globals that such loops use bound once per source file.
const { createTransformer } = require('@swc/jest');

const bindGlobals = (source, path) =>
  /[\\/]src[\\/]/.test(path) ? `const { Math, Infinity } = globalThis;${source}` : source;

exports.createTransformer = (options) => {
  const swc = createTransformer(options);
  const wrap =
    (name) =>
    (source, path, ...rest) =>
      swc[name](bindGlobals(source, path), path, ...rest);
  return {
    ...swc,
    getCacheKey: wrap('getCacheKey'),
    process: wrap('process'),
    processAsync: wrap('processAsync'),
  };
};
