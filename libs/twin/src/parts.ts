import { AlarmBoard, CheckAlarms, RemovedConditions } from './alarms';
import { OperatingLimits, platformChecks } from './checks';
import type { PartClass } from './core';
import { CheckRecorder } from './core/check-recorder';
import { Fatigue } from './fatigue';
import { FrameFatigue, FrameMembers } from './frame';
import { JointRecords } from './life';
import { Loads } from './loads';
import { IceJoints, ModelBias, ModeTracking, NaturalFrequencies, SpectralJoints } from './models';
import { Outlook, PeakLog } from './outlook';
import { Corrections } from './record/corrections';
import { PlatformVersions } from './record/platform-versions';
import { UnclaimedLedgers } from './record/unclaimed-ledgers';
import { SeaStates } from './sea';
import { GaugeSigns, Redundancy, SensorHealth, Trends } from './sensors';
import { UnusedSettings } from './settings';
import {
  CorrosionChecks,
  MemberChecks,
  SteelSettings,
  SteelTemperatureChecks,
  StrengthChecks,
} from './strength';
import { PointStresses } from './stress';
import { Motions, Weather } from './weather';

/** The parts of a platform's assessment. Each looks in the platform file for what it can do. */
export const allParts: readonly PartClass[] = [
  AlarmBoard,
  CheckAlarms,
  CheckRecorder,
  GaugeSigns,
  SensorHealth,
  Redundancy,
  SeaStates,
  Weather,
  Motions,
  Loads,
  PointStresses,
  StrengthChecks,
  MemberChecks,
  CorrosionChecks,
  SteelTemperatureChecks,
  SteelSettings,
  FrameMembers,
  Fatigue,
  FrameFatigue,
  SpectralJoints,
  IceJoints,
  JointRecords,
  ModelBias,
  NaturalFrequencies,
  ModeTracking,
  PlatformVersions,
  Corrections,
  UnclaimedLedgers,
  ...platformChecks,
  // These look at the signals and values of all the parts above.
  OperatingLimits,
  Trends,
  PeakLog,
  Outlook,
  UnusedSettings,
  RemovedConditions,
];
