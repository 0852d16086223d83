import { dirname, resolve } from 'node:path';
import { byId, type Mistake, parseSettings, readSettingsText, suggestion } from '@plimsoll/platform';
import { z } from 'zod';
import { notifierKinds } from './notifiers';
import type { NotifierKind } from './notifiers/notifier';
import { port, secretSource } from './notifiers/route-fields';

type KindSettings = (typeof notifierKinds)[number]['settings'];

const routeSchema = z.discriminatedUnion(
  'type',
  notifierKinds.map(({ settings }) => settings) as [KindSettings, ...KindSettings[]],
);

const deliverySchema = z.strictObject({
  routes: byId(routeSchema).prefault({}),
  modbus: z
    .strictObject({ host: z.string().default('127.0.0.1'), port })
    .optional()
    .describe('Serves the read-only Modbus TCP map.'),
});

type Parsed = z.output<typeof deliverySchema>;

export type RouteSettings = NonNullable<ReturnType<Parsed['routes']['get']>>;

export interface DeliverySettings extends Parsed {
  /** By route. */
  readonly secrets: ReadonlyMap<string, string>;
}

export const mqttRouteId = 'mqtt';

export function kindOf({ type }: RouteSettings): NotifierKind {
  return notifierKinds.find(({ settings }) => settings.shape.type.value === type)!;
}

export function loadDelivery(file: string, platforms: readonly string[]): DeliverySettings {
  const secrets = new Map<string, string>();
  function mistakesOf(route: RouteSettings): Mistake[] {
    const wrong = (setting: string, message: string): Mistake[] => [
      { path: ['routes', route.id, setting], message },
    ];
    if (route.id === mqttRouteId)
      return wrong('type', 'is under the id of the built-in MQTT route. Choose another id.');
    const unknown = route.platforms?.find((platform) => !platforms.includes(platform));
    if (unknown !== undefined)
      return wrong(
        'platforms',
        `names "${unknown}", which this instance does not run. ${suggestion(unknown, platforms)}`,
      );
    const kind = kindOf(route);
    const { secretSetting = '' } = kind;
    const source = secretSource.safeParse(Reflect.get(route, secretSetting)).data;
    if (source !== undefined) {
      const text =
        'env' in source
          ? process.env[source.env]
          : readSettingsText(resolve(dirname(file), source.file)).trim();
      if (!text)
        return wrong(
          secretSetting,
          `names ${'env' in source ? `the variable ${source.env}, which is not set` : 'an empty file'}.`,
        );
      secrets.set(route.id, text);
    }
    const mistake = kind.mistakeIn?.(route, secrets.get(route.id));
    return mistake ? wrong(...mistake) : [];
  }
  return {
    ...parseSettings(readSettingsText(file), file, deliverySchema, ({ routes }) =>
      [...routes.values()].flatMap(mistakesOf),
    ),
    secrets,
  };
}

export function deliveryJsonSchema(): object {
  return {
    title: 'Plimsoll delivery file',
    ...z.toJSONSchema(deliverySchema, { io: 'input', target: 'draft-7' }),
  };
}
