import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { limits } from '@plimsoll/feeds';

export interface NmeaSource {
  close(): void;
}

type OnLines = (lines: Buffer) => void;

const reconnectMs = 1000;
const silenceMs = 60_000;

function split(address: string): { host: string; port: number } {
  const colon = address.lastIndexOf(':');
  return { host: address.slice(0, colon).replace(/^\[|\]$/g, ''), port: Number(address.slice(colon + 1)) };
}

export async function listenForNmea(address: string, onLines: OnLines): Promise<NmeaSource> {
  const { host, port } = split(address);
  const socket = createSocket(host.includes(':') ? 'udp6' : 'udp4', onLines).bind(port, host);
  await once(socket, 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new Error(
      `Cannot listen for NMEA on UDP ${address} (${error.code}). Change the feed's "udp" in the platform file.`,
    );
  });
  return socket.on('error', () => {});
}

/** Connects again for ever. The feed's silence raises the alarm meanwhile. */
export function connectToNmea(
  address: string,
  onLines: OnLines,
  onFault: (fault: string) => void,
): NmeaSource {
  let socket: Socket;
  let timer: NodeJS.Timeout | undefined;
  let lastFault: string | undefined;
  const open = (): void => {
    let rest = Buffer.alloc(0);
    socket = connect(split(address))
      .setTimeout(silenceMs, () => socket.destroy(new Error('it has fallen silent')))
      .on('data', (chunk) => {
        const bytes = Buffer.concat([rest, chunk]);
        const lineEnd = Math.max(bytes.lastIndexOf(0x0a), bytes.lastIndexOf(0x0d)) + 1;
        const end = bytes.length - lineEnd > limits.sentenceChars ? bytes.length : lineEnd;
        rest = bytes.subarray(end);
        lastFault = undefined;
        if (end > 0) onLines(bytes.subarray(0, end));
      })
      .on('error', ({ message }) => {
        if (message !== lastFault) onFault((lastFault = message));
      })
      .on('close', () => (timer = setTimeout(open, reconnectMs)));
  };
  open();
  return {
    close() {
      clearTimeout(timer);
      socket.removeAllListeners('close').destroy();
    },
  };
}
