import * as bv from './bv';
import * as dnv from './dnv';
import * as fatigue from './fatigue';
import * as fracture from './fracture';
import * as gost from './gost';
import * as rs from './rs';
import * as structure from './structure';
import type { Formula } from './terms';
import * as waves from './waves';

const isFormula = (exported: unknown): exported is Formula =>
  typeof exported === 'function' && 'clause' in exported;

/** Every formula that the folders export, by rule book and id. */
export const formulas: readonly Formula[] = [rs, gost, bv, dnv, waves, structure, fatigue, fracture].flatMap(
  (folder) =>
    Object.values<unknown>(folder)
      .filter(isFormula)
      .sort((a, b) => (a.id < b.id ? -1 : 1)),
);
