/* oxlint-disable no-control-regex -- these are the marks of binary formats */
import type { FileFormat } from '../file-format';
import { FileError } from '../read-options';

/** By their first bytes, read as Latin-1. */
// prettier-ignore
const formats: readonly (readonly [begins: RegExp, name: string, wayOut: string])[] = [
  [/^\xD0\xCF\x11\xE0/, 'an old Excel workbook', 'Save it as .xlsx or CSV'],
  [/^"TOB[23]"/, 'a Campbell TOB2 or TOB3 card file', 'Convert it to TOA5 or TOB1 with CardConvert'],
  [/^TDSh/, 'the index of an NI TDMS file', 'Give the .tdms file beside it'],
  [/^CDF\x05/, 'a NetCDF file of the CDF-5 kind', 'Convert it with "nccopy -k nc4"'],
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB MAT file', 'Export it as CSV with writetable or writematrix'],
  [/^(MDF {5}|UnFinMF )/, 'an ASAM MDF file', 'Export it as CSV from the program that wrote it, or with asammdf'],
  [/^MULTI_STREAM_FILE/, 'a Dewesoft data file', 'Export it from DewesoftX as CSV or TDMS'],
  [/^\|CF,\d/, 'an imc FAMOS file', 'Export it from FAMOS as CSV'],
  [/^.{3,6}UniversalDataBinFile/s, 'a Gantner UDBF file', 'Export it from GI.bench as CSV'],
  [/^\d{6}[DRQM][ \0][A-Z\d ]{12}.{2}[^]*\0|^MS\x03/s, 'a miniSEED file', 'Export it as CSV, with ObsPy for one'],
  [/^PAR1[^\t\r\n -~]/, 'a Parquet file', 'Export it as CSV, with pandas or DuckDB for one'],
  [/^ARROW1\0/, 'an Arrow or Feather file', 'Export it as CSV, with pandas for one'],
  [/^\x93NUMPY/, 'a NumPy array', 'Export it as CSV with numpy.savetxt'],
  [/^SQLite format 3\0/, 'an SQLite database', 'Export its table with "sqlite3 -header -csv"'],
  [/^RIFF.{4}WAVE/s, 'a WAV file', 'Export it as CSV, in engineering units, from the program that wrote it'],
  [/^GRIB.{3}[\x01\x02]/s, 'a GRIB file', 'Export the series of one place as CSV or NetCDF, with ecCodes for one'],
  [/^\x0E\x03\x13\x01/, 'an HDF4 file', 'Convert it to NetCDF 4, or export it as CSV'],
  [/^%PDF-/, 'a PDF document', 'Ask for the readings as CSV'],
  [/^(BZh\d1AY|\xFD7zXZ|\x28\xB5\x2F\xFD|7z\xBC\xAF|Rar!\x1A)|^.{257}ustar/s, 'an archive (bzip2, xz, zstd, 7-Zip, RAR or tar)', 'Unpack it; only gzip is read as it is'],
];

const beginning = (head: Buffer): string => head.toString('latin1', 0, 1000);

/** Refuses a file that is not text and that no reader knows, by the name of its format where its first bytes tell. */
export const otherBinary: FileFormat = {
  name: 'binary',
  recognises: ({ head }) =>
    beginning(head).includes('\0') || formats.some(([begins]) => begins.test(beginning(head))),
  read({ head }) {
    const [, name, wayOut] = formats.find(([begins]) => begins.test(beginning(head))) ?? [];
    throw new FileError(
      name === undefined
        ? 'is not a text file, nor of a binary format that Plimsoll knows. Export it as CSV.'
        : `is ${name}, which Plimsoll does not read. ${wayOut}.`,
    );
  },
};
