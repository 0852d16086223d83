import { toa5 } from './campbell-toa5';
import { datawellRaw } from './datawell-raw';
import type { FileFormat } from './file-format';
import { ndbc } from './ndbc';
import { nmeaLog } from './nmea';
import { anyTable } from './table';

/** The first that recognises a file reads it. The last takes any file. */
export const fileFormats: readonly FileFormat[] = [toa5, ndbc, datawellRaw, nmeaLog, anyTable];
