import { once } from 'node:events';
import { createServer } from 'node:net';

/** Why a server could not listen there at this moment, as an error code. Undefined when it could. */
export async function listenFault(host: string, port: number): Promise<string | undefined> {
  // A sensor that connects in this instant would otherwise keep the trial server from closing.
  const server = createServer((socket) => socket.destroy()).listen(port, host);
  try {
    await once(server, 'listening');
    await once(server.close(), 'close');
    return undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code ?? String(error);
  }
}

/** Fails, naming the flag to change, before anything has been started. */
export async function requireFreePort(host: string, port: number, flag: string): Promise<void> {
  const fault = await listenFault(host, port);
  if (fault === undefined) return;
  if (fault === 'EADDRINUSE')
    throw new Error(`Port ${port} on ${host} is in use. Stop what holds it, or choose another with ${flag}.`);
  if (fault === 'EACCES')
    throw new Error(`This user may not listen on port ${port}. Choose another with ${flag}.`);
  throw new Error(`Cannot listen on ${host} (${fault}). --host must be an address of this machine.`);
}
