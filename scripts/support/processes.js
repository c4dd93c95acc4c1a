import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, chownSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_S = 180;
const SETTING = /^(CURBLINE_.*|DATABASE_URL|REDIS_URL|HOST|PORT)$/;

const running = new Set();
const frozen = new Set();
const folders = [];

/** Kills what is still running, and removes the scratch folders. */
export function cleanUp() {
  for (const daemon of frozen) daemon.thaw();
  for (const child of running) child.kill('SIGKILL');
  for (const folder of folders.splice(0)) {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

// However a script ends, it leaves no process and no folder behind.
process.on('exit', cleanUp);
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** A process that can be stopped and started again, and that keeps what all of its runs print. */
export class Daemon {
  output = '';
  /** The exit statuses or signals of the runs that ended without being told to. */
  crashes = [];
  #child;
  #runStart = 0;

  /** `ready` matches what it prints once it is up. The other options are those of `spawn`. */
  constructor(command, args, { ready, ...options }) {
    Object.assign(this, { command, args, ready, options });
  }

  get pid() {
    return this.#child?.pid;
  }

  /** Gives the match of `ready`. */
  start() {
    const options = { ...this.options, stdio: ['ignore', 'pipe', 'pipe'] };
    const child = (this.#child = spawn(this.command, this.args, options));
    this.#runStart = this.output.length;
    running.add(child);
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => (this.output += text));
    }
    child.on('error', (error) => (this.output += `${error.message}\n`));
    child.on('close', (status, signal) => {
      running.delete(child);
      if (!child.killed) this.crashes.push(signal ?? status);
    });
    return this.waitFor(this.ready);
  }

  /** Waits until the present run has printed a match. */
  waitFor(pattern) {
    return until(`${this.command} to print ${pattern}`, () => {
      const printed = this.output.slice(this.#runStart);
      const match = pattern.exec(printed);
      if (match || running.has(this.#child)) return match;
      throw new Error(`${this.command} ended without printing ${pattern}:\n${printed}`);
    });
  }

  /** Stops the clock for it and its children, such as PostgreSQL's. Their connections stay open. */
  freeze() {
    frozen.add(this);
    this.#signalFamily('SIGSTOP');
  }

  thaw() {
    if (frozen.delete(this)) this.#signalFamily('SIGCONT');
  }

  #signalFamily(signal) {
    process.kill(this.pid, signal);
    const { stdout } = spawnSync('pgrep', ['-P', String(this.pid)], { encoding: 'utf8' });
    for (const pid of stdout.match(/\d+/g) ?? []) {
      try {
        process.kill(Number(pid), signal);
      } catch (error) {
        if (error.code !== 'ESRCH') throw error;
      }
    }
  }

  /** Gives the exit status, or null if the signal killed it. */
  async stop(signal = 'SIGTERM') {
    this.thaw();
    if (!running.has(this.#child)) return this.#child?.exitCode;
    this.#child.kill(signal);
    return (await once(this.#child, 'close'))[0];
  }
}

/** Polls until `probe` gives something truthy, and gives that. */
export async function until(what, probe, everyMs = 50) {
  for (const deadline = Date.now() + PATIENCE_S * 1000; Date.now() < deadline;) {
    const value = await probe();
    if (value) return value;
    await sleep(everyMs);
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** This process's environment, with these settings of Curbline in place of the developer's own. */
export function environmentWith(settings) {
  const inherited = Object.entries(process.env).filter(([name]) => !SETTING.test(name));
  return { ...Object.fromEntries(inherited), ...settings };
}

/** The options of `spawn` that make root run a command as `user`. Anyone else stays who they are. */
export function insteadOfRoot(user) {
  if (process.getuid?.() !== 0) return {};
  const id = (flag) => Number(execFileSync('id', [flag, user]));
  return { uid: id('-u'), gid: id('-g') };
}

/** A folder that lasts until the script ends. `owner` comes from `insteadOfRoot`. */
export function scratchFolder(owner = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'curbline-'));
  folders.push(folder);
  chmodSync(folder, 0o700);
  if (owner.uid !== undefined) chownSync(folder, owner.uid, owner.gid);
  return folder;
}

/**
 * A loopback port for a server that must come back at the same address. It lies below the ports of
 * outgoing connections, one of which could take it during a restart.
 */
export async function freePort() {
  for (;;) {
    const port = randomInt(20_000, 32_000);
    const server = createServer().listen(port, '127.0.0.1');
    if (!(await once(server, 'listening').catch(() => false))) continue;
    await once(server.close(), 'close');
    return port;
  }
}
