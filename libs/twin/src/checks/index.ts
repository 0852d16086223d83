import type { PartClass } from '../core';
import { AirGapChecks } from './air-gap';
import { FixedChecks } from './fixed';
import { FixedFoundationChecks } from './fixed-foundation';
import { FixedMeasuredChecks } from './fixed-measured';
import { SettlementChecks } from './fixed-settlement';
import { IceBeltChecks } from './ice-belt';
import { JackUpAfloatChecks } from './jack-up-afloat';
import { JackUpElevatedChecks } from './jack-up-elevated';
import { JackUpJackingChecks } from './jack-up-jacking';
import { JackUpLegLoadChecks } from './jack-up-leg-loads';
import { LeakChecks } from './leaks';
import { MooringChecks } from './moorings';
import { SemiPressureChecks } from './semi-pressures';
import { SemiChecks } from './semi-submersible';
import { TendonOffsetChecks } from './tendon-offset';
import { TensionLegChecks } from './tension-leg';
import { TiltChecks } from './tilt';
import { WindageIcingChecks } from './windage-icing';

export { DeckLevel } from './deck-level';
export { Footings } from './jack-up-footings';
export { heldTable, Preloads } from './jack-up-preloads';
export { OperatingLimits } from './operating-limits';

/** The checks on a platform as a whole. Each looks for its own type and settings. */
export const platformChecks: readonly PartClass[] = [
  SettlementChecks,
  AirGapChecks,
  TiltChecks,
  FixedChecks,
  FixedFoundationChecks,
  FixedMeasuredChecks,
  WindageIcingChecks,
  IceBeltChecks,
  JackUpElevatedChecks,
  JackUpJackingChecks,
  JackUpLegLoadChecks,
  JackUpAfloatChecks,
  SemiChecks,
  SemiPressureChecks,
  MooringChecks,
  TensionLegChecks,
  TendonOffsetChecks,
  LeakChecks,
];
