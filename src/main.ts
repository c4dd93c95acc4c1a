#!/usr/bin/env node
import { runCli } from './cli/run-cli.js';

// Setting the code, rather than calling process.exit, lets output to a slow pipe drain.
process.exitCode = await runCli(process.argv.slice(2));
