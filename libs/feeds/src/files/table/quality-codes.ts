import type { TableColumn } from './dialect';

export type Verdict = 'good' | 'bad' | 'doubtful';

/** In OPC UA, a status with its top bit set is bad. Some write it as a signed number. */
const isBadUaCode = (code: number): boolean => code >= 2 ** 31 || code <= -(2 ** 30);

/** What a historian's column of qualities says of each row. */
export class QualityCodes {
  /** In OPC's classic codes 192 is good, and under 64 is bad. Elsewhere 0 is good. */
  private isClassicOpc: boolean;

  constructor({ name, cells }: TableColumn) {
    this.isClassicOpc =
      cells.includes('192') ||
      (/^opc[ _]?quality$/i.test(name) && cells.some((cell) => +cell > 0 && +cell < 256));
  }

  verdictOn(cell: string): Verdict {
    if (cell === '' || /^(good|ok\b|valid$|normal$|true$)/i.test(cell)) return 'good';
    const code = Number(/\b0x[\da-f]{8}\b/i.exec(cell)?.[0] ?? cell);
    if (/^(status)?bad|^invalid$/i.test(cell) || isBadUaCode(code)) return 'bad';
    this.isClassicOpc ||= code === 192;
    if (!this.isClassicOpc) return code === 0 ? 'good' : 'doubtful';
    return code < 64 ? 'bad' : code >= 192 && code < 256 ? 'good' : 'doubtful';
  }
}
