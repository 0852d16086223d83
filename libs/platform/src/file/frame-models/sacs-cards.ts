import type { ModelText } from './model-text';

/** One line of a SACS file. Columns count from 1, and a field includes its last. */
export class Card {
  constructor(
    private readonly model: ModelText,
    private readonly index: number,
  ) {}

  get line(): string {
    return this.model.lines[this.index]!;
  }

  text(first: number, last = first): string {
    return this.line.slice(first - 1, last).trim();
  }

  /** Undefined where the field is blank. */
  number(first: number, last: number, name: string, factor = 1): number | undefined {
    const text = this.text(first, last);
    return text === ''
      ? undefined
      : factor * this.model.number(this.index, text, `${name}, in columns ${first} to ${last},`);
  }

  fault(cause: string): Error {
    return this.model.fault(this.index, cause);
  }
}

const [ksiPa, kgPerCm2Pa] = [6.894_757_293e6, 98_066.5];

/** Each in SI. Moduli are in thousands of the unit of stress. */
const unitSystems = {
  EN: { lengthM: 0.3048, sizeM: 0.0254, stressPa: ksiPa, densityKgM3: 16.018_463 },
  MN: { lengthM: 1, sizeM: 0.01, stressPa: 1e7, densityKgM3: 1000 },
  ME: { lengthM: 1, sizeM: 0.01, stressPa: kgPerCm2Pa, densityKgM3: 1000 },
};

export type SacsUnits = (typeof unitSystems)['EN'];

const labels = ['OPTIONS', 'JOINT', 'MEMBER', 'GRUP', 'SECT'] as const;

/** The cards that are read, by label, without the bare ones that head each kind. The other labels are noted. */
export function cardsOf(model: ModelText): Record<(typeof labels)[number], Card[]> & { units: SacsUnits } {
  const cards = {
    OPTIONS: [] as Card[],
    JOINT: [] as Card[],
    MEMBER: [] as Card[],
    GRUP: [] as Card[],
    SECT: [] as Card[],
  };
  for (const [index, line] of model.lines.entries()) {
    const card = new Card(model, index);
    const label = labels.find((one) => line.startsWith(one));
    if (line.trim() === '' || line.startsWith('*') || line.trim() === label || line.trim() === 'END')
      continue;
    if (label && line.trimEnd().includes('\t'))
      throw card.fault('it has a tab, and a card is read by its columns');
    if (label) cards[label].push(card);
    else if (labels.some((one) => line.trim().toUpperCase().startsWith(`${one} `)))
      throw card.fault('its label must be in capitals, from column 1');
    else
      model.note(
        'cards that are not read',
        /^(LOAD|[A-Z][A-Z\d]{1,5})/.exec(line)?.[0] ?? `line ${index + 1}`,
      );
  }
  const units = cards.OPTIONS[0]?.text(14, 15) ?? '';
  if (!Object.hasOwn(unitSystems, units))
    throw new Error(
      `${model.file}: its units are not known. It needs an OPTIONS card with EN, MN or ME in columns 14 and 15.`,
    );
  return { ...cards, units: unitSystems[units as keyof typeof unitSystems] };
}
