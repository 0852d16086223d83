/** Far above real use. Input beyond one is refused before it costs time or memory. */
export const limits = {
  messageBytes: 16 * 2 ** 20,
  channelsInMessage: 10_000,
  recordsInMessage: 100_000,
  nesting: 32,
  rateHz: 100_000,
  /** One sample in a week. */
  slowestRateHz: 1 / 604_800,
  sentenceChars: 1024,
  fileLineBytes: 2 ** 20,
  fileColumns: 20_000,
} as const;
