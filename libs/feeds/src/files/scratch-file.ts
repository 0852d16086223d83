import { appendFileSync, closeSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A temporary file, for what has to be read in another order than it came in. */
export class ScratchFile {
  private readonly folder = mkdtempSync(join(tmpdir(), 'plimsoll-'));
  readonly path = join(this.folder, 'scratch');
  private readonly descriptor = openSync(this.path, 'a+');
  size = 0;

  /** Gives the position at which it was written. */
  append({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    appendFileSync(this.descriptor, new Uint8Array(buffer, byteOffset, byteLength));
    return (this.size += byteLength) - byteLength;
  }

  numbersAt(position: number, count: number): Float64Array {
    const numbers = new Float64Array(count);
    readSync(this.descriptor, numbers, 0, numbers.byteLength, position);
    return numbers;
  }

  remove(): void {
    closeSync(this.descriptor);
    rmSync(this.folder, { recursive: true });
  }
}
