// Runs jest with the flags of Node that the tests need. Its workers inherit them.
import { spawnSync } from 'node:child_process';
import { V8_FLAGS_FOR_TESTS } from './support/v8-flags.js';

const ES_MODULES = ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'];
const jest = ['node_modules/jest/bin/jest.js', ...process.argv.slice(2)];
const args = [...V8_FLAGS_FOR_TESTS, ...ES_MODULES, ...jest];
process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;
