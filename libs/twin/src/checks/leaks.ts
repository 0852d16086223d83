import { addPeakCheck, isAvailable, type TwinContext } from '../core';
import { rulesOn } from './partial-demand';

const leak = {
  kind: 'leak',
  title: 'Water in a dry compartment',
  limitState: 'accidental',
  clause: 'RS 3.2.1.7',
  provenance: 'measured',
  action: 'Close the compartment off, and find the leak.',
} as const;

/** A detector reads 0 when dry and 1 when wet. */
const wetFrom = 0.5;

/** Water in compartments that should be dry: braces, pontoon voids, legs and spudcans. */
export class LeakChecks {
  constructor(twin: TwinContext) {
    const { compartments } = twin.platform;
    isAvailable(twin, leak, { compartments: compartments.size > 0 });
    for (const { id, detector, level, limitM } of compartments.values()) {
      const sensors = [
        { channel: level, limit: limitM! },
        { channel: detector, limit: wetFrom },
      ].filter(({ channel }) => channel !== undefined);
      const capacity = sensors[0]!.limit;
      addPeakCheck(
        twin,
        { ...leak, subject: id, unit: level === undefined ? '' : 'm' },
        ...sensors.flatMap(({ channel, limit }) =>
          rulesOn(twin, {
            signals: [twin.signals.preferred(channel!)],
            severity: (values) => values[0]!,
            // Beside a level gauge, a wet detector shows as twice the depth that counts as a leak.
            judge: ([value]) => ({ demand: (value! * capacity) / limit, capacity }),
          }),
        ),
      );
    }
  }
}
