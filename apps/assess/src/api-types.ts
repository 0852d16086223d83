/* What the API answers with, for the console. Types only: none of the service's code reaches a browser. */
import type { alarmLoad } from './alarms/alarm-load';

export type { Mode, PlatformType, RangeBin } from '@plimsoll/rules';
export type { LoggerReport } from '@plimsoll/platform';
export type { ChannelDetail } from './fleet/platforms';
export type { Role } from '@plimsoll/accounts';
export type {
  Alarm,
  AlarmGroup,
  ChannelHealth,
  CheckResult,
  CheckState,
  CorrectionEntry,
  DamagePeriod,
  FatigueResult,
  FrameGeometry,
  FrameModes,
  FrameResults,
  Input,
  JointDetail,
  InspectionPlan,
  JointPlan,
  JointRecord,
  JointReliability,
  LifeResult,
  OutlookResult,
  Priority,
  Trend,
  UnavailableCheck,
  ValueResult,
} from '@plimsoll/twin';
export type { AlarmList } from './alarms/alarms';
export type { LoggedEvent } from './alarms/event-log';
export type { RouteStatus } from './delivery/delivery';
export type { RejectedNotice } from './delivery/set-aside';
export type { RecordImport, RecordList } from './fatigue/records';
export type { Caller } from './http/endpoint';

export type AlarmLoad = ReturnType<typeof alarmLoad>;
export type { PlatformDetail, PlatformSummary } from './fleet/platforms';
export type { ModeHistory } from './fleet/modes';
export type { ReassessmentStatus } from './replay/reassessments';
