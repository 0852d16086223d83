import { z } from 'zod';
import { nonNegative } from './fields';

const memberEnd = {
  member: z.union([z.string(), z.number()]).transform(String).describe("The member's id in the structure's table."),
  end: z.literal([1, 2]).describe('1 is at its fromJoint, and 2 at its toJoint.'),
};

const angleDeg = z.number().min(-360).max(360);

export const gaugePlaceSchema = z.strictObject({
  ...memberEnd,
  angleDeg: angleDeg.describe("Round the tube, from the member's x towards its y."),
  offsetM: nonNegative.default(0).describe("Along the member from that end's node, up to its middle."),
});

export const pointPlaceSchema = z.strictObject({
  ...memberEnd,
  angleDeg: angleDeg.optional().describe("From the member's x towards its y. Without it the point is the whole weld, governed by its worst spot."),
});
