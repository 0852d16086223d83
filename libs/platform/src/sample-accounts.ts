/** What became of a channel's samples. `received` and `carried` together equal the sum of the rest. */
export interface SampleAccounts {
  received: number;
  /** Samples that carry an `onChange` channel's value forward. No sensor sent them. */
  carried: number;
  /** Passed on for fatigue and everything else. */
  counted: number;
  /** They had come before, with the same time and value. */
  repeated: number;
  /** They have the time of other samples, and other values. */
  conflicting: number;
  /** Their time or rate is in doubt, or they wait for their neighbours. */
  heldBack: number;
  /** They were missing, or failed a quality test. */
  rejected: number;
  /** They were dropped from a full journal or disk before InfluxDB had them. */
  shed: number;
}

export type Account = Exclude<keyof SampleAccounts, 'received' | 'carried'>;

export const noAccounts = (): SampleAccounts => ({
  received: 0,
  carried: 0,
  counted: 0,
  repeated: 0,
  conflicting: 0,
  heldBack: 0,
  rejected: 0,
  shed: 0,
});

export interface ChannelReport {
  readonly accounts: SampleAccounts;
  /** By the stamps of its blocks. Null until enough have come. */
  readonly measuredRateHz: number | null;
}

export interface LoggerReport {
  /** The `logger` of its channels in the platform file. */
  readonly logger: string;
  /** The topic or address that it sends on. */
  readonly source: string;
  readonly channels: readonly string[];
  /** How far its clock is ahead of the server's, less the delay of its messages. Null until that is steady. */
  readonly offsetS: number | null;
  /** What is added to its stamps, since its clock has jumped. */
  readonly restampedByS: number;
}

/** What ingest knows of one platform's channels and loggers. */
export interface RecordReport {
  readonly channels: Readonly<Record<string, ChannelReport>>;
  readonly loggers: readonly LoggerReport[];
}
