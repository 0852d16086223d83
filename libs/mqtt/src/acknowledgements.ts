import type { Writable } from 'node:stream';

interface Owed {
  readonly packetId: number;
  released: boolean;
}

const PUBACK_HEADER = 0x4002;
const PUBACK_BYTES = 4;

/** The PUBACKs owed on one network connection, sent in order of arrival (MQTT 3.1.1 section 4.6). */
export class Acknowledgements {
  private readonly owed: Owed[] = [];
  private scheduled = false;

  constructor(private readonly stream: Pick<Writable, 'write' | 'writable'>) {}

  /** Notes a message, and gives the function that releases its PUBACK. */
  owe(packetId: number): () => void {
    const entry = { packetId, released: false };
    this.owed.push(entry);
    return () => {
      entry.released = true;
      if (this.scheduled) return;
      this.scheduled = true;
      queueMicrotask(() => this.flush());
    };
  }

  flush(): void {
    this.scheduled = false;
    const withheld = this.owed.findIndex((entry) => !entry.released);
    const due = this.owed.splice(0, withheld < 0 ? this.owed.length : withheld);
    if (due.length === 0 || !this.stream.writable) return;
    // MQTT 5 takes this short form too, as "success".
    const packets = Buffer.allocUnsafe(due.length * PUBACK_BYTES);
    due.forEach(({ packetId }, index) => {
      packets.writeUInt16BE(PUBACK_HEADER, index * PUBACK_BYTES);
      packets.writeUInt16BE(packetId, index * PUBACK_BYTES + 2);
    });
    this.stream.write(packets);
  }
}
