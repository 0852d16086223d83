import { type FrameNote, namesOf } from '../member-groups';
import { readSettingsText } from '../settings-file';

/** Another program's input file, and the list of what in it was not understood. */
export class ModelText {
  readonly lines: readonly string[];
  private readonly passedOver = new Map<string, Set<string>>();

  constructor(readonly file: string) {
    this.lines = readSettingsText(file).split(/\r\n?|\n/);
  }

  /** `index` counts lines from 0. */
  fault(index: number, cause: string): Error {
    return new Error(`${this.file}:${index + 1}: ${cause}.`);
  }

  /** As Fortran reads it, where 2.1D11 and 2.1+11 are 2.1e11. */
  number(index: number, text: string | undefined, name: string): number {
    const [, digits, exponent = '0'] =
      /^([+-]?(?:\d+\.?\d*|\.\d+))(?:(?:[ed]|(?=[+-]))([+-]?\d+))?$/i.exec(text ?? '') ?? [];
    if (digits === undefined)
      throw this.fault(
        index,
        text ? `${name} is "${text.slice(0, 40)}", which is not a number` : `${name} is missing`,
      );
    return Number(`${digits}e${exponent}`);
  }

  /** `what` goes on from "has". */
  note(what: string, id: string): void {
    this.passedOver.set(what, (this.passedOver.get(what) ?? new Set<string>()).add(id));
  }

  notes(setting: string): FrameNote[] {
    return [...this.passedOver].map(([what, ids]) => ({
      setting,
      message: `has ${what}: ${namesOf([...ids])}.`,
    }));
  }
}
