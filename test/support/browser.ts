import { findProgram } from '@plimsoll/servers';
import { chromium } from 'playwright-core';

export async function launchChromium() {
  const program = process.env.CHROMIUM
    ? { path: process.env.CHROMIUM }
    : await findProgram('chromium', 'chromium');
  if ('reason' in program) throw new Error(`${program.reason}. Set CHROMIUM to a browser's path.`);
  // Debian's launcher is a script with fixed paths, so an unpacked copy is started without it.
  const executablePath = program.path.replace(
    /(\/plimsoll\/chromium-\w+\/usr)\/bin\/chromium$/,
    '$1/lib/chromium/chromium',
  );
  // Nor does it find PulseAudio's private library.
  const LD_LIBRARY_PATH = program.env?.LD_LIBRARY_PATH?.replace(/[^:]+-linux-gnu/g, '$&:$&/pulseaudio');
  return chromium.launch({
    executablePath,
    env: { ...process.env, LD_LIBRARY_PATH },
    args: ['--disable-quic'],
  });
}
