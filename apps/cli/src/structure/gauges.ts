import {
  advisedAnglesDeg,
  adviseGauges,
  explainedShares,
  leastSeenShare,
  sectionNumber,
} from '@plimsoll/structure';
import { factoredWeights, PlatformFrame } from '@plimsoll/twin';
import { formatSection } from '../output/table';
import { loadFrame } from './frame-file';

export interface GaugesFlags {
  readonly count: number;
  readonly above?: number;
}

const mostAdvised = 50;
const mostNamed = 20;

export function gaugesOfFile(file: string, { count, above = -Infinity }: GaugesFlags) {
  if (count > mostAdvised) throw new Error(`--count must be at most ${mostAdvised}.`);
  const { platform, frame, water } = loadFrame(file);
  const { layout, solution } = PlatformFrame.of(platform)!;
  const { basis, points } = solution!;
  const heights = new Map(frame.nodes.map(({ id, zM }) => [id, zM]));
  const ends = frame.members.flatMap(({ id, from, to }, number) =>
    ([1, 2] as const).map((end) => ({
      member: id,
      end,
      joint: end === 1 ? from : to,
      zM: heights.get(end === 1 ? from : to)!,
      section: sectionNumber(number, end),
    })),
  );
  const wanted =
    points.size > 0
      ? [...points].map(([id, { section, spots }]) => ({ id, section, stresses: spots.map(factoredWeights) }))
      : ends.map(({ section }) => ({ id: layout.nameOfSection(section), section }));
  const candidates = ends.filter(
    ({ section, zM }) =>
      zM >= Math.max(above, -water.depthM) && !layout.gauges.some((gauge) => gauge.section === section),
  );
  if (candidates.length === 0)
    throw new Error(`${file} has no member end without gauges above ${Math.max(above, -water.depthM)} m.`);
  const summaryOf = (shares: readonly number[]) => ({
    explainedShare: shares.reduce((sum, share) => sum + share, 0) / shares.length,
    unseen: wanted.filter((_, i) => shares[i]! < leastSeenShare).map(({ id }) => id),
  });
  return {
    gauges: layout.gauges.length,
    places: wanted.length,
    ...summaryOf(explainedShares(basis, layout.gauges, wanted)),
    suggestions: adviseGauges(
      basis,
      layout.gauges,
      wanted,
      candidates.map(({ section }) => section),
      count,
    ).map((advice) => {
      const { section: _, ...place } = ends.find(({ section }) => section === advice.section)!;
      return { ...place, anglesDeg: advisedAnglesDeg, ...summaryOf(advice.explainedShares) };
    }),
  };
}

export function describeGauges({
  gauges,
  places,
  explainedShare,
  unseen,
  suggestions,
}: ReturnType<typeof gaugesOfFile>): string[] {
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  return [
    gauges === 0
      ? 'No gauge is placed on the structure.'
      : `${gauges} gauges explain on average ${percent(explainedShare)} of the stress's variance at ${places} places. ${
          unseen.length === 0
            ? 'They see them all.'
            : `They cannot see ${unseen.length}: ${unseen.slice(0, mostNamed).join('; ')}${unseen.length > mostNamed ? '; and more, which --json lists' : ''}.`
        }`,
    ...formatSection(
      'Where four more gauges round the tube help most, each after those above it',
      ['member', 'end', 'joint', 'z, m', 'then explained', 'then unseen'],
      suggestions.map((one) => [
        one.member,
        one.end,
        one.joint,
        one.zM,
        percent(one.explainedShare),
        one.unseen.length,
      ]),
    ),
  ];
}
