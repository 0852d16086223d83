import { alarmJobs } from '../alarms/alarm-jobs';
import { fatigueJobs } from '../fatigue/fatigue-jobs';
import { lifeJobs } from '../fatigue/life-jobs';
import { influxSource } from '../replay/influx-source';
import { replayJobs } from '../replay/replay-jobs';
import { reportJobs } from '../reports/report-jobs';
import { frameJobs } from '../structure/frame-jobs';
import { vibrationJobs } from '../structure/vibration-jobs';

/**
 * Every job that runs off the alarm thread, by name. A job is a function of its input, its `JobContext` and,
 * if it wants them, functions of the service that it may call. All that crosses is plain data.
 * Its files must not import NestJS, which each thread would then have to load.
 */
export const jobs = {
  ...alarmJobs,
  ...fatigueJobs,
  ...lifeJobs,
  ...reportJobs,
  ...frameJobs,
  ...vibrationJobs,
  ...replayJobs(influxSource),
};

type Jobs = typeof jobs;

export type JobName = keyof Jobs;
export type InputOf<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type HostOf<Name extends JobName> = Jobs[Name] extends (
  input: never,
  context: never,
  host: infer Host,
) => unknown
  ? Host
  : never;
export type OutputOf<Name extends JobName> = Awaited<ReturnType<Jobs[Name]>>;
