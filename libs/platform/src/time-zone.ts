const dayMs = 86_400_000;

function offsetMsOf(name: string): number | undefined {
  const match = /^(?:Z|UTC|GMT)?(?:([+-])(\d\d?)(?::?(\d\d))?(?::(\d\d))?)?$/i.exec(name);
  return match
    ? (match[1] === '-' ? -1000 : 1000) *
        (3600 * Number(match[2] ?? 0) + 60 * Number(match[3] ?? 0) + Number(match[4] ?? 0))
    : undefined;
}

/**
 * For a zone such as Europe/Oslo or +03:00, the offsets from UTC that a local time can have: none where the clocks
 * skip it, and two where they pass it twice. Undefined where the zone is not known.
 */
export function zoneOffsets(zone: string): ((localMs: number) => number[]) | undefined {
  const fixedMs = offsetMsOf(zone);
  if (fixedMs !== undefined) return () => [fixedMs];
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  const offsetAt = (timeMs: number): number => offsetMsOf(format.formatToParts(timeMs).at(-1)!.value)!;
  return (localMs) =>
    [...new Set([offsetAt(localMs - dayMs), offsetAt(localMs + dayMs)])].filter(
      (offsetMs) => offsetAt(localMs - offsetMs) === offsetMs,
    );
}
