import { type Mode, modes } from '@plimsoll/rules';
import { z } from 'zod';
import { parseIsoTime } from '../iso-time';

/** Ids appear in MQTT topics, URLs, InfluxDB tags and Grafana variables, so their characters are few. */
export const id = z
  .string()
  .regex(/^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$/, 'is not a usable id. Use up to 64 letters, digits, "-" and "_", starting with a letter or digit.');

export const positive = z.number().positive();
export const nonNegative = z.number().min(0);

/** A date, or a time with its offset, read as Unix milliseconds. */
export const instant = z.string().transform((text, context) => {
  const timeMs = /^\d{4}-\d\d-\d\d$/.test(text) ? parseIsoTime(`${text}T00:00Z`) : parseIsoTime(text);
  if (Number.isNaN(timeMs)) context.addIssue({ code: 'custom', message: `is "${text}". Write a date like 2026-01-05, or a time like 2026-01-05T10:00:00Z.` });
  return timeMs;
});

export type WithId<T> = T & { readonly id: string };

/** A mapping from ids to settings, read as a Map whose entries know their id. */
export function byId<T extends z.ZodType<object>>(entry: T) {
  return z
    .record(id, entry)
    .transform(
      (record): ReadonlyMap<string, WithId<z.output<T>>> =>
        new Map(Object.entries(record).map(([key, value]) => [key, { ...value, id: key }])),
    );
}

/** One value for every mode, or one for each mode in which it applies. */
export function byMode<T extends z.ZodType<number>>(value: T) {
  return z
    .union([value, z.partialRecord(z.enum(modes), value)])
    .transform((given): Partial<Record<Mode, number>> => (typeof given === 'number' ? Object.fromEntries(modes.map((mode) => [mode, given])) : (given as Partial<Record<Mode, number>>)));
}

/** A name that may be written as a number. */
export const label = z.union([z.string(), z.number()]).transform(String);

export const group = label.optional().describe('The group under `defaults` whose settings it takes.');
