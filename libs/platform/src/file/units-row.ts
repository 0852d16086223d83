const spelled: Record<string, string> = {
  '°': 'deg',
  degrees: 'deg',
  degree: 'deg',
  sec: 's',
  seconds: 's',
  metres: 'm',
  meters: 'm',
};

/** "[kg/m³]" and the end of "densityKgM3" are alike. */
function plain(unit: string): string {
  const bare = unit
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[[\]() ^]/g, '');
  return (Object.hasOwn(spelled, bare) ? spelled[bare]! : bare).replace(/\/|per/, '');
}

const unit =
  /^(-|–|%|[mck]?m|ft|in|s|min|h|hz|rad|rads|deg|kg|t|[km]?n|[kmg]?pa|[kp]si|nmm2|[kmg]?pa(m|mm|ft)|kgm3?|tm3?|m[234]|mm[234])$/;

/** A row of units under a header has no number in it, and mostly units. */
export function isUnitsRow(cells: readonly string[]): boolean {
  const given = cells.filter(Boolean);
  const units = given.filter((cell) => unit.test(plain(cell)) || /^[[(].*[\])]$/.test(cell));
  return units.length >= given.length / 2 && !given.some((cell) => /^[-+−.,]*\d/.test(cell));
}

/** Whether a cell of that row agrees with the unit in its column's name, where that has one. */
export function isUnitOf(heading: string, cell: string): boolean {
  const words = heading
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, ' ')
    .trim();
  const [, own] =
    /.? ?(mpa ?(?:per)? ?m|kg ?(?:per)? ?m3|[mg]pa|deg|hz|mm|kg)$/.exec(words) ??
    / (m|s|t)$/.exec(words) ??
    /^(?:hs|tz|period|[xyz])(m|s)$/.exec(words) ??
    [];
  return own === undefined || ['', '-', '–', plain(own)].includes(plain(cell));
}
