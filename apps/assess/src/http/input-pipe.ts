import { StandardSchemaValidationPipe } from '@nestjs/common';
import { explainIssues } from '@plimsoll/platform';
import type { z } from 'zod';
import { Refusal } from '../refusal';

const mostMistakes = 10;

/** Nest's validation of queries and bodies, with mistakes worded as those in a platform file are. */
export class InputPipe extends StandardSchemaValidationPipe {
  protected override validate<T>(given: unknown, schema: z.ZodType): { value: T } {
    const data = given ?? {};
    const parsed = schema.safeParse(data);
    if (parsed.success) return { value: parsed.data as T };
    const mistakes = explainIssues(schema, data, parsed.error.issues).slice(0, mostMistakes);
    throw new Refusal(
      'invalid',
      mistakes.map(({ path, message }) => `${path.join('.') || 'The body'} ${message}`).join(' '),
    );
  }
}
