import { conversionFrom, type Conversion, quantityOfKind } from '@plimsoll/platform';

const quantities = [...new Set(Object.values(quantityOfKind))];
const timeName =
  /^(t|ts|t_[mun]s|x_value|(elapsed|rel|relative|unix|epoch|utc|local|sample)?[ _-]?(time|timestamp|time stamp|date|date[ _/-]?time)([ _-]?(utc|s|sec|ms|us|ns))?|elapsed|epoch|unix|utc|seconds|secs?|[tz]eit|tid|datum|время|дата|дата и время)$/i;

export const isTimeName = (name: string): boolean => timeName.test(name.replace(/^_/, ''));

/** Units of time are left out, since "10 s" or "5 min" in a cell is seldom a reading. */
export const isMeasure = (unit: string): boolean =>
  /^(m?V|mV\/V|mA|Hz)$/.test(unit) ||
  quantities.some((quantity) => quantity !== 'duration' && conversionFrom(unit, quantity));

/** Undefined where the two are not units of one quantity. */
export function conversionBetween(from: string, to: string): Conversion | undefined {
  for (const quantity of quantities) {
    const [a, b] = [conversionFrom(from, quantity), conversionFrom(to, quantity)];
    if (a && b) return { factor: a.factor / b.factor, offset: (a.offset - b.offset) / b.factor };
  }
  return undefined;
}

/** Grafana names a series with its labels: `sample.mean {channel: sg1}`, or `strain{channel="sg1"}`. */
export function labelsOf(heading: string): string[] | undefined {
  const [, name, labels] = /^([^{]*)\{(.*)\}$/.exec(heading) ?? [];
  return labels
    ?.split(',')
    .map((label) =>
      label
        .replace(/^[^:=]*[:=]/, '')
        .replaceAll('"', '')
        .trim(),
    )
    .concat(name!.trim());
}

export function isUnit(cell: string): boolean {
  const bare = cell.replace(/^[[(](.*)[\])]$/, '$1');
  return (
    bare !== cell ||
    /^(-|utc|ts|rn|v|mv|mv\/v|hz|yr|mo|dy|hr|mn|nmi|[yhd][ymdhs:/ .-]+)$/i.test(bare) ||
    quantities.some((quantity) => conversionFrom(bare, quantity))
  );
}

/** "DMS_AS [um/m]" is the column DMS_AS, in um/m. */
export function splitHeading(written: string): { name: string; unit?: string } {
  const heading = written.replace(/[（）［］]/g, (bracket) => bracket.normalize('NFKC'));
  const match =
    /^(.*\S)\s*(?:\[([^\]]*)\]|\(([^)]*)\))$/.exec(heading) ?? /^(.*\S)(?:, | in | \/ )(\S+)$/.exec(heading);
  const unit = (match?.[2] ?? match?.[3])?.trim();
  const isIndex = /^\d+(,\d+)*$/.test(unit ?? '');
  return match === null || isIndex || (!/[\])]$/.test(heading) && !isUnit(unit!))
    ? { name: written }
    : { name: match[1]!, unit };
}
