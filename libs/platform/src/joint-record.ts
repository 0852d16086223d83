import { z } from 'zod';
import { instant, positive } from './schema/fields';

const text = (most: number) => z.string().max(most).optional();

/** What each kind of record must have, and what else it may have. */
const fieldsOf = {
  inspection: { needs: ['finding'], may: ['depthMm', 'lengthMm'] },
  // The release took a finding with a repair.
  repair: { needs: [], may: ['finding', 'depthMm', 'lengthMm'] },
  gauging: { needs: ['thicknessMm'], may: [] },
  withdrawal: { needs: ['supersedes'], may: [] },
} as const;

const whyNeeded = {
  finding: 'An inspection finds the joint sound or cracked.',
  thicknessMm: 'A gauging gives the thickness that is left.',
  supersedes: 'Give the number of the record to withdraw.',
};

/** An inspection, a repair, a gauging of thickness or the withdrawal of one, as a person gives it. */
export const jointRecordSchema = z
  .strictObject({
    point: z
      .string()
      .describe('A joint. A gauging may also be of another point, a member or a panel of the ice belt.'),
    kind: z.enum(['inspection', 'repair', 'gauging', 'withdrawal']),
    time: instant
      .optional()
      .describe('When the work was done. Default: now, or the time of the record that it supersedes.'),
    method: text(200).describe(
      'An inspection that finds nothing counts only by a method with a detection curve.',
    ),
    finding: z.enum(['sound', 'cracked']).optional().describe('Required for an inspection.'),
    depthMm: positive
      .max(1000)
      .optional()
      .describe('Of the crack. Without it, the crack is taken to be through the wall.'),
    lengthMm: positive.max(100_000).optional().describe('Of the crack.'),
    thicknessMm: positive.max(1000).optional().describe('Required for a gauging: the least thickness found.'),
    supersedes: z
      .number()
      .int()
      .min(1)
      .optional()
      .describe("The number of the point's record that this one corrects or withdraws."),
    reason: text(2000).describe('Required with `supersedes`.'),
    comment: text(2000),
  })
  .superRefine((record, context) => {
    const refuse = (name: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [name], message });
    const { needs, may } = fieldsOf[record.kind];
    for (const name of needs) if (record[name] === undefined) refuse(name, `is missing. ${whyNeeded[name]}`);
    for (const name of ['finding', 'depthMm', 'lengthMm', 'thicknessMm'] as const) {
      if (record[name] === undefined) continue;
      if (![...needs, ...may].some((own) => own === name))
        refuse(name, `does not belong to a record of the kind "${record.kind}".`);
      else if (record.finding === 'sound' && name !== 'finding')
        refuse(name, 'is the size of a crack, but the finding is "sound".');
    }
    if (record.supersedes !== undefined && !record.reason?.trim())
      refuse('reason', 'is missing. Say why the earlier record does not hold.');
  });

export type GivenRecord = z.output<typeof jointRecordSchema>;
