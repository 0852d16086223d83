import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { basename } from 'node:path';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Program } from './program';

export interface ServerProcess {
  readonly pid: number | undefined;
  /** Resolves when the server has ended, for whatever reason. */
  readonly exited: Promise<void>;
  /** The end of what it printed. */
  output(): string;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

const START_TIMEOUT_MS = 120_000;
const STOP_TIMEOUT_MS = 10_000;
const KEPT_OUTPUT_CHARS = 8_000;

// The shell becomes the server and leaves a watcher on a pipe from us. However we die, the pipe
// closes and the watcher kills the server. A line on the pipe tells it that the server has gone.
const LIFELINE = '(read line <&3 || kill -9 $$) >/dev/null 2>&1 & exec "$@" 3<&-';

const handedOut = new Set<number>();

/** A loopback port that is free at this moment, and that no earlier call gave. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  if (handedOut.has(port)) return freePort();
  handedOut.add(port);
  return port;
}

export function isListening(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => {
      socket.destroy();
      resolve(true);
    }).on('error', () => resolve(false));
  });
}

function launch({ path, env }: Program, args: readonly string[]): ServerProcess {
  // Detached, so that Ctrl-C reaches only us, and we stop the server after our last write to it.
  const child =
    process.platform === 'win32'
      ? spawn(path, args, { env })
      : spawn('/bin/sh', ['-c', LIFELINE, 'sh', path, ...args], {
          env,
          detached: true,
          stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
        });
  let output = '';
  const keep = (text: unknown): void => void (output = (output + String(text)).slice(-KEPT_OUTPUT_CHARS));
  child.stdout?.on('data', keep);
  child.stderr?.on('data', keep);
  const lifeline = (child.stdio[3] as Duplex | undefined)?.on('error', () => {}).resume();
  child.on('error', keep).on('exit', () => lifeline?.end('\n'));
  const exited = new Promise<void>((resolve) => child.on('close', () => resolve()));
  return {
    pid: child.pid,
    exited,
    output: () => output,
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      const timer = setTimeout(() => child.kill('SIGKILL'), STOP_TIMEOUT_MS);
      await exited;
      clearTimeout(timer);
    },
  };
}

/** Starts a server that cannot outlive this process, and waits until it listens on its loopback port. */
export async function startServer(
  program: Program,
  args: readonly string[],
  port: number,
): Promise<ServerProcess> {
  const name = basename(program.path);
  if (await isListening(port)) throw new Error(`${name} cannot start: port ${port} is in use`);
  const server = launch(program, args);
  let running = true;
  void server.exited.then(() => (running = false));
  const deadlineMs = performance.now() + START_TIMEOUT_MS;
  while (running && performance.now() < deadlineMs) {
    if (await isListening(port)) return server;
    await sleep(25);
  }
  await server.stop('SIGKILL');
  throw new Error(`${name} did not start: ${server.output().trim().split('\n').slice(-3).join('; ')}`);
}
