import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

const cleanUps: (() => unknown)[] = [];
afterAll(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** A folder that is removed after the test file. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ie-test-'));
  cleanUps.push(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Polls until `check` gives something true, and returns that. */
export async function eventually(check, what = 'a condition', timeoutMs = 90_000) {
  for (const end = Date.now() + timeoutMs; Date.now() < end; await sleep(25)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

function isListening(port: number) {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(Boolean(socket.destroy())));
    socket.on('error', () => resolve(false));
  });
}

/** Starts a process, which is stopped after the test file at the latest. */
export function startProcess(command: string, args: string[], options: SpawnOptions & { input?: string } = {}) {
  const child = spawn(command, args, options);
  const output = { stdout: '', stderr: '' };
  child.stdout?.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr?.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  if (options.input !== undefined) child.stdin?.on('error', () => {}).end(options.input);
  child.on('error', (error) => (output.stderr += error.message));
  let ended = false;
  const exited = new Promise((resolve) => child.on('close', resolve)).then((code) => {
    ended = true;
    return { code, ...output };
  });
  const whileRunning = (check, what) =>
    eventually(async () => {
      const result = await check();
      if (!result && ended) throw new Error(`${command} ended before ${what}:\n${output.stdout}${output.stderr}`);
      return result;
    }, what);
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    const timer = setTimeout(() => child.kill('SIGKILL'), 20_000);
    return exited.finally(() => clearTimeout(timer));
  };
  cleanUps.push(stop);
  return {
    child,
    output,
    exited,
    stop,
    waitForOutput: (pattern: RegExp) => whileRunning(() => pattern.exec(output.stdout + output.stderr), `${pattern}`),
    waitForPort: (port: number) => whileRunning(() => isListening(port), `port ${port}`),
  };
}

/** Runs a process to its end, and gives `{ code, stdout, stderr }`. */
export function runProcess(command: string, args: string[], options: SpawnOptions & { input?: string } = {}) {
  return startProcess(command, args, { input: '', ...options }).exited;
}

/** The built script of one of the package's commands. */
export function commandPath(name: string) {
  return join(projectRoot, 'dist', 'cli', `${name}.js`);
}

export function runCommand(name: string, args: string[], options: SpawnOptions & { input?: string } = {}) {
  return runProcess(process.execPath, [commandPath(name), ...args], options);
}
