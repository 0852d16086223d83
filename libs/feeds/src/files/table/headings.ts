import { conversionFrom, quantityOfKind } from '@plimsoll/platform';

const quantities = [...new Set(Object.values(quantityOfKind))];
const timeName =
  /^(t|ts|(elapsed|rel|relative|unix|epoch|utc|local|sample)?[ _-]?(time|timestamp|time stamp|date|date[ _/-]?time)([ _-]?(utc|s|sec|ms|us|ns))?|elapsed|epoch|unix|utc|seconds|secs?|[tz]eit|tid|datum|время|дата|дата и время)$/i;

export const isTimeName = (name: string): boolean => timeName.test(name);

export function isUnit(cell: string): boolean {
  const bare = cell.replace(/^[[(](.*)[\])]$/, '$1');
  return (
    bare !== cell ||
    /^(-|utc|ts|rn|v|mv|mv\/v|hz|yr|mo|dy|hr|mn|nmi|[yhd][ymdhs:/ .-]+)$/i.test(bare) ||
    quantities.some((quantity) => conversionFrom(bare, quantity))
  );
}

/** "DMS_AS [um/m]" is the column DMS_AS, in um/m. */
export function splitHeading(heading: string): { name: string; unit?: string } {
  const match =
    /^(.*\S)\s*(?:\[([^\]]*)\]|\(([^)]*)\))$/.exec(heading) ?? /^(.*\S)(?:, | in | \/ )(\S+)$/.exec(heading);
  const unit = (match?.[2] ?? match?.[3])?.trim();
  const isIndex = /^\d+(,\d+)*$/.test(unit ?? '');
  return match === null || isIndex || (!/[\])]$/.test(heading) && !isUnit(unit!))
    ? { name: heading }
    : { name: match[1]!, unit };
}
