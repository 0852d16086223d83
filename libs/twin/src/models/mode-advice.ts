import { type Diagnosis, mostMisfit } from '@plimsoll/structure';

const membersNamed = 16;

/** What the alarm on a fallen frequency tells the operator. */
export function adviceOn(diagnosis: Diagnosis | undefined): string {
  const { groups = [], otherCauses = [] } = diagnosis ?? {};
  const [best] = groups;
  if (best === undefined) return 'Look for a failed member, scour or added mass.';
  const { members } = best;
  const names = `${members.slice(0, membersNamed).join(', ')}${members.length > membersNamed ? ` or ${members.length - membersNamed} more` : ''}`;
  const causes = [
    ...(best.misfit < mostMisfit
      ? [
          members.length > 1
            ? `the loss of one of members ${names}, which cannot be told apart`
            : `the loss of member ${names}`,
        ]
      : []),
    ...otherCauses.flatMap(({ setting, factor, misfit }) =>
      misfit >= mostMisfit
        ? []
        : setting === 'deckMassFactor'
          ? `${Math.round(100 * (factor - 1))}% more mass on deck`
          : `supports that are ${Math.round(100 * (1 - factor))}% softer`,
    ),
  ];
  return causes.length > 0
    ? `It would be explained by ${causes.join(', or by ')}.`
    : 'No one member explains it. Look for several failed members, scour or added mass.';
}
