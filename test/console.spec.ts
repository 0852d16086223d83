import { readFileSync } from 'node:fs';
import { launchChromium } from '@test/browser';
import { runCli } from '@test/cli';
import { mqttClient } from '@test/mqtt';
import { waitFor } from '@test/services';
import { startSystem } from '@test/system';
import { afterAll, beforeAll, expect, test } from 'vitest';

const password = 'correct horse battery';
const markup = '<img src=x onerror="document.title=1"><b>bold</b>';
const [faults, requested] = [[], []];
let system, browser, page, sensor, feeding;
let stressMPa = 20;

const button = (name, within = page) => within.getByRole('button', { name, exact: true });
const banner = () => page.getByRole('region', { name: 'Alarm banner' });
const dialog = () => page.getByRole('dialog');
const expectShown = (locator, text, timeoutMs = 20_000) =>
  expect.poll(() => locator.innerText(), { timeout: timeoutMs }).toMatch(text);

async function logIn(name, secret = password) {
  await page.getByLabel('Name').fill(name);
  await page.getByLabel('Password').fill(secret);
  await page.keyboard.press('Enter');
}

beforeAll(async () => {
  [system, browser] = await Promise.all([startSystem({ settings: { name: markup } }), launchChromium()]);
  const manage = async (...args) =>
    (await runCli([...args, '--data', system.data], { env: { PLIMSOLL_PASSWORD: password } })).stdout.trim();
  for (const role of ['viewer', 'engineer']) await manage('user', 'add', `${role}-1`, '--role', role);
  sensor = await mqttClient(system.mqttUrl, [], {
    username: 'logger',
    password: await manage('broker-account', 'add', 'logger', '--platform', 'alpha'),
  });
  let timeMs = Date.now();
  feeding = setInterval(() => {
    for (; timeMs + 200 < Date.now(); timeMs += 200)
      sensor.client.publish(
        'sensors/alpha/a',
        JSON.stringify({
          time: timeMs,
          channels: { g1: Array.from({ length: 20 }, (_, i) => stressMPa + 5 * Math.sin(i)) },
        }),
      );
  }, 100);
  page = await browser.newPage({ timezoneId: 'Asia/Sakhalin' });
  page
    .on('pageerror', (error) => faults.push(error))
    .on('request', (request) => requested.push(request.url()));
  await page.addInitScript(() => {
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function (...args) {
      window.beeps = (window.beeps ?? 0) + 1;
      start.apply(this, args);
    };
  });
  await page.goto(system.url);
}, 400_000);

afterAll(async () => {
  clearInterval(feeding);
  await browser?.close();
});

test('a wrong password is refused, and a viewer can look but not act', async () => {
  await logIn('viewer-1', 'wrong');
  await expectShown(page.getByRole('alert'), 'The name or password is wrong.');
  await logIn('viewer-1');
  await page.getByRole('link', { name: markup }).click();
  await expectShown(page.locator('main'), /Yield strength, joint/);
  expect(await button('Change mode…').count()).toBe(0);
  await page.getByRole('button', { name: 'Log out' }).click();
  await logIn('engineer-1');
  await button('Change mode…').waitFor();
});

test('times are UTC in any zone, and a number shows its working', async () => {
  const shown = (await page.locator('time').innerText()).replace(/\s/, 'T').replace(' UTC', 'Z');
  expect(Math.abs(Date.parse(shown) - Date.now())).toBeLessThan(60_000);
  await button('Yield strength, joint').focus();
  await page.keyboard.press('Enter');
  await expectShown(dialog(), /Capacity\s+241\.4\sMPa[^]*RS 2\.4\.2/);
  await page.keyboard.press('Escape');
  await dialog().waitFor({ state: 'detached' });
  await page.getByRole('img', { name: 'Stress, MPa' }).locator('canvas').waitFor();
});

test('an alarm appears and sounds, is silenced, and is acknowledged', async () => {
  await page.locator('h1').click();
  stressMPa = 300;
  await expectShown(banner(), /Critical\s+alpha Yield strength at joint has passed its limit/);
  await expectShown(page.locator('.pin.critical'), /■ joint 12\d%/);
  await waitFor(() => page.evaluate(() => window.beeps >= 3));
  await button('Silence horn').click();
  await button('Silence horn').waitFor({ state: 'detached' });
  await button('Acknowledge', banner()).click();
  await page.getByRole('link', { name: 'Alarms', exact: true }).click();
  await expectShown(page.getByRole('row', { name: /Yield strength/ }), /Acknowledged\s+engineer-1/);
});

test('markup in a reason stays text, on the shelf and in the history', async () => {
  await button('More…', page.getByRole('row', { name: /Yield strength/ })).click();
  await page.getByLabel('Reason').fill(markup);
  await button('Shelve').click();
  await expectShown(page.getByRole('region', { name: /^Shelved/ }), markup);
  await page.getByRole('link', { name: 'History' }).click();
  await expectShown(page.getByRole('row', { name: /Shelved/ }), markup);
  expect(await page.locator('main img, main td b').count()).toBe(0);
});

test('the mode changes only when that is confirmed', async () => {
  await page.goto(`${system.url}/#/platforms/alpha`);
  await button('Change mode…').click();
  await button('Close').click();
  await expectShown(page.locator('.heading'), 'Mode: Operating');
  await button('Change mode…').click();
  await button('Confirm: change to survival').click();
  await expectShown(page.locator('.heading'), 'Mode: Survival');
});

test('an inspection is recorded, and a report downloaded', async () => {
  await page.getByRole('link', { name: 'Fatigue', exact: true }).click();
  await button('Record an inspection…').click();
  await page.getByLabel('Finding').selectOption('sound');
  await page.getByLabel('Comment').fill(markup);
  await button('Record the inspection').click();
  await expectShown(page.getByRole('region', { name: /inspections/ }), /Sound[^]*engineer-1/);
  await button('Report…').click();
  const [download] = await Promise.all([page.waitForEvent('download'), button('Download').click()]);
  const report = readFileSync(await download.path(), 'utf8');
  expect([report.includes('found sound'), report.includes('<img'), / d="[^M]/.test(report)]).toEqual([
    true,
    false,
    false,
  ]);
});

test.each(['SIGSTOP', 'SIGKILL'])(
  'a server lost by %s is unmistakable, and the console comes back with it',
  async (signal) => {
    await page.getByRole('link', { name: 'Sensors' }).click();
    await expectShown(page.getByRole('row', { name: /g1/ }), /Good/);
    process.kill(system.pid, signal);
    await expectShown(banner(), 'NO CONNECTION', 5000);
    expect([await page.title(), await page.locator('main.stale').count()]).toEqual([
      'NO CONNECTION · Plimsoll',
      1,
    ]);
    if (signal === 'SIGSTOP') process.kill(system.pid, 'SIGCONT');
    else await system.restart();
    await page.locator('main:not(.stale)').waitFor();
    await expectShown(page.locator('.heading'), 'Mode: Survival');
  },
);

test('nothing came from elsewhere, and no script failed', () => {
  expect([requested.filter((url) => !url.startsWith(system.url)), faults]).toEqual([[], []]);
});
