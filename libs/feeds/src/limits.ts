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
  headersInFile: 1000,
  /** Of a binary file, or of one segment of a TDMS file. */
  headerBytes: 16 * 2 ** 20,
  /** Of a binary file that comes gzipped or through a pipe, and so has to be copied. */
  unpackedBytes: 2 ** 34,
  /** Stretches of a TDMS file's channels that are laid out differently from the one before. */
  tdmsStretches: 2_000_000,
  netcdfChunkBytes: 2 ** 27,
  /** Bands in all the spectra of a file of text, which is held in memory. */
  spectrumValues: 4_000_000,
} as const;
