// By default V8 spends a third of a test's CPU time on optimising code that is soon done with.
// With these flags it optimises only what stays hot, and collects garbage without helper threads.
const isNode20 = process.versions.node.startsWith('20.');

export const V8_FLAGS_FOR_TESTS = [
  isNode20 ? '--interrupt-budget=2000000' : '--invocation-count-for-turbofan=30000',
  '--wasm-tiering-budget=2000000000',
  '--single-threaded-gc',
  '--min-semi-space-size=8',
];
