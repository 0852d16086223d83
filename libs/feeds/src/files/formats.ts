import { toa5 } from './campbell-toa5';
import { tob1 } from './campbell-tob1';
import { catmanAscii } from './catman-ascii';
import { catmanBin } from './catman-bin';
import { datawellRaw } from './datawell-raw';
import { datawellSpt } from './datawell-spt';
import type { FileFormat } from './file-format';
import { lvm } from './labview-lvm';
import { ndbc } from './ndbc';
import { ndbcSpectra } from './ndbc-spectra';
import { netcdf } from './netcdf';
import { tdms } from './ni-tdms';
import { nmeaLog } from './nmea';
import { otherBinary } from './other-binary';
import { spotter } from './sofar-spotter';
import { anyTable } from './table';

/** The first that recognises a file reads it. So binary formats come before `otherBinary`, and formats of text after it. */
// prettier-ignore
export const fileFormats: readonly FileFormat[] = [
  tdms,
  tob1,
  catmanBin,
  netcdf,
  otherBinary,
  lvm,
  catmanAscii,
  toa5,
  spotter,
  ndbcSpectra,
  ndbc,
  datawellRaw,
  datawellSpt,
  nmeaLog,
  anyTable,
];
