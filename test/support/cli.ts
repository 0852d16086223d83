import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { waitFor } from './services';

export const repoPath = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

const launched = [];

afterAll(() => Promise.all(launched.map((command) => command.stop('SIGKILL'))));

/** Starts the built command and returns at once. The user's own PLIMSOLL_* variables do not reach it, nor do the colours that Nx forces. */
export function launchCli(args, { env = {}, cwd = repoPath(''), bin = repoPath('bin/plimsoll.js') } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PLIMSOLL_|FORCE_COLOR$)/.test(name));
  const child = spawn(process.execPath, [bin, ...args.map(String)], {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let [stdout, stderr, running] = ['', '', true];
  child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  const exited = new Promise((resolve) =>
    child.on('close', (code, signal) => {
      running = false;
      resolve({ code, signal, stdout, stderr });
    }),
  );
  const command = {
    pid: child.pid,
    exited,
    running: () => running,
    stdout: () => stdout,
    stderr: () => stderr,
    /** Resolves to `{code, signal, stdout, stderr}` once it has ended. */
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
  };
  launched.push(command);
  return command;
}

/** Runs the command to its end: `{code, signal, stdout, stderr}`. */
export function runCli(args, options) {
  return launchCli(args, options).exited;
}

/** Runs the command with `--json`, and throws if it fails. */
export async function runCliJson(args, options) {
  const { code, stdout, stderr } = await runCli([...args, '--json'], options);
  if (code !== 0) throw new Error(`plimsoll ${args.join(' ')} failed: ${stderr}`);
  return JSON.parse(stdout);
}

/**
 * Starts `up`, `demo`, `ingest` or `assess`, on free ports unless `args` names others, and waits for
 * /health/ready (with `ready: false`, only until it has printed its addresses).
 */
export async function startCli(args, { ready = true, env, ...options } = {}) {
  const ports = { PLIMSOLL_HTTP_PORT: '0', PLIMSOLL_MQTT_PORT: '0' };
  const command = launchCli(args, { ...options, env: { ...ports, ...env } });
  const printed = (label) => new RegExp(`^  ${label} +([^\\s,]+)`, 'm').exec(command.stdout())?.[1];
  const until = async (probe) => {
    await waitFor(() => !command.running() || probe(), { timeoutMs: 90_000 });
    if (!command.running()) throw new Error(`plimsoll ${args.join(' ')} ended: ${command.stderr()}`);
  };
  await until(() => printed('Data'));
  const url = printed('HTTP');
  if (ready) await until(async () => (await fetch(`${url}/health/ready`)).ok);
  return {
    ...command,
    url,
    mqttUrl: printed('MQTT'),
    influxUrl: printed('InfluxDB') === 'none' ? undefined : printed('InfluxDB'),
    dataDir: printed('Data'),
    /** The JSON at a path of its API. */
    async get(path) {
      const response = await fetch(url + path);
      if (!response.ok) throw new Error(`GET ${path} answered ${response.status}: ${await response.text()}`);
      return response.json();
    },
  };
}
