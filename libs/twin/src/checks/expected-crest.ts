import type { Platform } from '@plimsoll/platform';
import {
  bvCrestClearance,
  dnvAirGap,
  rsClearanceFixed,
  rsClearanceJackUp,
  rsClearanceSemi,
  waveFlow,
  waveLengthM,
} from '@plimsoll/rules';
import type { TwinContext, Verdict, Worksheet } from '../core';
import { designWaves, widestAtWaterlineM } from '../loads';
import { Weather } from '../weather';
import { worstVerdict } from './partial-demand';

export const noWaveInDeck = 'no wave in the deck';

/** A part of the deck, and how far it is nearer to the water than the platform file gives. */
interface Deck {
  readonly stillWaterM: number;
  readonly riseM: number;
  readonly staticM: number;
  readonly movingM: number;
}

export function clearanceRuleOf({ rules, type }: Platform): { readonly clause: string } {
  if (rules === 'dnv-c103') return dnvAirGap;
  if (rules === 'bv-nr534') return bvCrestClearance;
  if (type === 'semi-submersible') return rsClearanceSemi;
  return type === 'jack-up' ? rsClearanceJackUp : rsClearanceFixed;
}

/** What must stay free above a crest. Only BV asks for any. */
export function crestClearanceM({ rules, jackUp }: Platform, sheet: Worksheet, crestM: number): number {
  if (rules !== 'bv-nr534') return 0;
  return sheet.apply(bvCrestClearance, {
    permanent: jackUp?.permanent ?? true,
    crestAboveLatM: sheet.modelled('crest above the datum', Math.max(0, crestM), 'm'),
  }).requiredM;
}

function depthOf(twin: TwinContext, sheet: Worksheet): number {
  const weather = twin.part(Weather);
  const levelM = weather.has('water.level')
    ? sheet.orMildest(0, () => weather.read(sheet, 'water.level'))
    : 0;
  return twin.platform.site.waterDepthM! + levelM;
}

/** The highest crest of the largest wave. Without its period, half its height is all that is sure. */
function steepCrestM(twin: TwinContext, sheet: Worksheet, heightM: number): number {
  const crestM = sheet.orMildest(heightM / 2, () =>
    Math.max(
      ...designWaves(sheet, depthOf(twin, sheet)).map((wave) =>
        waveFlow(wave, 'stream-function').surfaceM(0),
      ),
    ),
  );
  return sheet.modelled('stream-function crest', crestM, 'm').value;
}

function rsRequiredM(twin: TwinContext, sheet: Worksheet, riseM: number): number {
  const { type, tensionLeg } = twin.platform;
  const waveHeightM = sheet.least('sea.designWave');
  const levelM = sheet.modelled('still water, with the static tilt', riseM, 'm');
  if (type === 'semi-submersible') return riseM + sheet.apply(rsClearanceSemi, { waveHeightM }).requiredM;
  if (type === 'jack-up') return sheet.apply(rsClearanceJackUp, { waveHeightM, tideM: levelM }).requiredM;
  const lengthM = sheet.orMildest(undefined, () =>
    sheet.modelled(
      'mean wave length',
      waveLengthM({ periodS: sheet.need('sea.tz').value, depthM: depthOf(twin, sheet) }),
      'm',
    ),
  );
  const diameterM = Math.max(widestAtWaterlineM(twin.platform), tensionLeg?.columnDiameterM ?? 0);
  return sheet.apply(rsClearanceFixed, {
    seaLevelRiseM: levelM,
    // Without the waves' length, only the terms of the ice and the margin are left.
    waveHeightM: lengthM ? waveHeightM : 0,
    waveLengthM: lengthM ?? diameterM,
    diameterM,
    raftedIceM: twin.values.has('ice.thickness') ? sheet.least('ice.thickness') : 0,
  }).requiredM;
}

/** The rule book's clearance in the present sea, and never less than the crest of its largest wave. */
export function requiredGap(twin: TwinContext, sheet: Worksheet, deck: Deck): Verdict {
  const { platform } = twin;
  const { rules, type, site } = platform;
  const { stillWaterM: capacity, riseM, staticM, movingM } = deck;
  const heightM = sheet.least('sea.designWave').value;
  const lossM = sheet.modelled(
    'rise of the still water and drop of the deck',
    riseM + staticM + movingM,
    'm',
  ).value;
  const verdicts: Verdict[] = [];
  if (rules === 'rs-2022' || rules === 'gost-71120')
    verdicts.push({ demand: rsRequiredM(twin, sheet, riseM + staticM), capacity });
  if (type === 'semi-submersible') {
    const { airGapM } = sheet.apply(dnvAirGap, {
      stillWaterGapM: capacity,
      linearCrestM: sheet.modelled('linear crest', heightM / 2, 'm'),
      deckRiseM: sheet.modelled('deck rise', -lossM, 'm'),
    });
    verdicts.push({ demand: capacity - airGapM, capacity, clause: dnvAirGap.clause });
  }
  if (site.waterDepthM !== undefined) {
    const crestM = steepCrestM(twin, sheet, heightM) + lossM;
    const clause = rules === 'bv-nr534' ? undefined : noWaveInDeck;
    verdicts.push({ demand: crestM + crestClearanceM(platform, sheet, crestM), capacity, clause });
  }
  return worstVerdict(verdicts);
}
