import { readFileSync } from 'node:fs';
import { lastTimeOf, MemoryStore, parsePlatform } from '@plimsoll/platform';
import { modesOfType } from '@plimsoll/rules';
import { Conditioner } from '@plimsoll/feeds';
import { Fatigue, Twin } from '@plimsoll/twin';
import { repoPath } from '@test/cli';
import { seededRandom } from '@test/random';
import { startMs } from '@test/twin';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { Simulator } from './simulator';

/** The first step is long enough for every average and for a sea state. A fault begins after it. */
const stepsS = [200, 15, 25, 60];
const seed = Number(process.env.SEED ?? 1);

const endOf = (step) => stepsS.slice(0, step + 1).reduce((sum, seconds) => sum + seconds, 0);

/** Each check in each of the type's modes, by "mode id". */
function checksOf(twin, modes = modesOfType[twin.platform.type]) {
  return new Map(
    modes.flatMap((mode) =>
      twin.checks.all().flatMap((check) => {
        const result = twin.inMode(mode, check.refresh);
        return result ? [[`${mode} ${result.id}`, result]] : [];
      }),
    ),
  );
}

/** Feeds a twin through the quality tests. `change` gives a block's values, or nothing to leave it out. */
function* played(platform, steps, change = (block) => block.values) {
  const twin = new Twin(platform, new MemoryStore(), startMs);
  const conditioners = new Map(
    [...platform.channels.values()].map((channel) => [channel.id, new Conditioner(channel)]),
  );
  for (const [step, blocks] of steps.entries()) {
    for (const block of blocks) {
      const values = change(block, step);
      for (const tested of values
        ? conditioners.get(block.channel).take({ ...block, values: values.slice() })
        : [])
        twin.accept(tested, Math.max(twin.nowMs, lastTimeOf(block)));
    }
    twin.tickParts(startMs + 1000 * endOf(step));
    yield twin;
  }
}
const warmed = (platform, steps, change) => played(platform, steps, change).next().value;

const numbersIn = (value, path = []) =>
  typeof value === 'number'
    ? [path]
    : Object.entries(value instanceof Object ? value : {}).flatMap(([key, one]) =>
        numbersIn(one, [...path, key]),
      );

/**
 * These change results that minutes of samples cannot give, and the tests of those parts cover them: the times of
 * samples, the console's drawing, reports and storms, remaining life, and natural frequencies.
 */
const countedElsewhere =
  /\.rateHz$|\.position\.|^site\.(designHsM|designWindMs|stormHsM)$|^serviceLifeYears$|\.fatigue\.(logStd|weibull)|^vibration\./;

const levelOf = (result) => result.utilisation ?? result.atLeast;

describe.each(['ice-fixed', 'jack-up', 'semi', 'tlp'])('%s, in every mode', (name) => {
  const file = repoPath(`examples/fleet/${name}.yaml`);
  const settings = JSON.parse(JSON.stringify(parse(readFileSync(file, 'utf8'), { merge: true })));
  const platform = parsePlatform(JSON.stringify(settings), file);
  const random = seededRandom(seed);
  const simulator = new Simulator(platform, startMs + 3 * 3_600_000 * random(), seed);
  const steps = stepsS.map((seconds, i) => simulator.blocks(startMs / 1000 + endOf(i - 1), seconds));

  const ofKinds = (...kinds) =>
    [...platform.channels.values()].filter(({ kind }) => kinds.includes(kind)).map(({ id }) => id);
  const causes = Object.entries({
    waves: ofKinds('wave-elevation', 'air-gap', 'wave-height'),
    wind: ofKinds('wind-speed'),
    ice: ofKinds('ice-thickness', 'ice-keel-depth', 'ice-pressure'),
    tilt: ofKinds('roll', 'pitch'),
    penetration: Object.values(settings.jackUp?.spudcans ?? {}).map(({ penetration }) => penetration),
  }).filter(([, ids]) => ids.length > 0);

  test.each(causes)('more %s lowers no load check', (_, ids) => {
    const scaled =
      (factor) =>
      ({ channel, values }) => {
        const { kind, heightM } = platform.channels.get(channel);
        const stillM = kind === 'air-gap' ? heightM : 0;
        return ids.includes(channel) ? values.map((value) => stillM + factor * (value - stillM)) : values;
      };
    const factors = [0.5, 1, 1.5, 2].map((least) => least + 0.4 * random());
    const twins = factors.map((factor) => warmed(platform, steps, scaled(factor)));
    const runs = twins.map((twin) => checksOf(twin));
    const lowered = runs
      .slice(1)
      .flatMap((higher, i) =>
        [...runs[i]].flatMap(([key, before]) =>
          /resonance|agreement|drift|least-penetration/.test(before.kind) ||
          !(levelOf(higher.get(key)) < 0.999 * levelOf(before))
            ? []
            : `${key}: ${levelOf(before)} at ${factors[i]}, ${levelOf(higher.get(key))} at ${factors[i + 1]}`,
        ),
      );
    expect(lowered).toEqual([]);
    expect(runs[0].size).toBeGreaterThan(10);
    expect(twins[3].values.results()).not.toEqual(twins[0].values.results());
  });

  /* A check that is known must be as high as it was or would have been. Then no level of warning is lost, wherever it is set. */
  test.each(['lost', 'frozen'])('no channel that is %s makes a check look better', (fault) => {
    const whole = Array.from(played(platform, steps), (twin) => checksOf(twin));
    const modes = modesOfType[platform.type];
    const flattered = [...platform.channels.keys()].flatMap((id) => {
      const frozenAt = steps[0].find(({ channel }) => channel === id)?.values.at(-1);
      const faulty = ({ channel, values }, step) =>
        channel !== id || step === 0 ? values : fault === 'frozen' && values.map(() => frozenAt);
      // While the fault is young, in one mode at random. At the end, in all.
      const modesAt = (step) =>
        step === 0 ? [] : step < steps.length - 1 ? [modes[Math.floor(random() * modes.length)]] : modes;
      return Array.from(played(platform, steps, faulty), (twin, step) =>
        checksOf(twin, modesAt(step)),
      ).flatMap((checks, step) =>
        [...checks].flatMap(([key, { utilisation, atLeast }]) => {
          const least = Math.min(whole[0].get(key).utilisation, whole[step].get(key).utilisation);
          return atLeast === undefined && utilisation !== null && utilisation < 0.95 * least - 0.01
            ? `${id}, step ${step}: ${key} is ${utilisation} for ${least}`
            : [];
        }),
      );
    });
    expect(flattered).toEqual([]);
  });

  test('each number changes a result, or is reported as unused', () => {
    const factorOf =
      (factor, drift) =>
      ({ channel, values }) => {
        const { kind, heightM } = platform.channels.get(channel);
        if (kind === 'air-gap') return values.map((value) => heightM + Math.abs(factor) * (value - heightM));
        const isSigned = ['strain', 'stress', 'acceleration', 'roll', 'pitch'].includes(kind);
        return values.map(
          (value) =>
            value * (kind === 'ice-drift-speed' ? drift : isSigned ? factor : Math.sqrt(Math.abs(factor))),
        );
      };
    // Some settings count only in one kind of weather: the usual, a violent one, and its opposite with creeping ice.
    const weathers = [undefined, factorOf(4, 1), factorOf(-4, 0.05)];
    /** Lazily, since the first results mostly show the difference. */
    function* resultsOf(changed, weather) {
      const twin = warmed(changed, steps, weather);
      for (const mode of modesOfType[changed.type])
        yield JSON.stringify(
          [...checksOf(twin, [mode]).values()].map(({ demand, capacity, utilisation, atLeast }) => [
            demand,
            capacity,
            utilisation,
            atLeast,
          ]),
        );
      twin.finish();
      const damage = twin
        .part(Fatigue)
        .results()
        .map(({ totalDamage, allowableDamage }) => [totalDamage, allowableDamage]);
      yield JSON.stringify([twin.values.results().map(({ value }) => value), damage]);
    }
    const before = weathers.map((weather) => [...resultsOf(platform, weather)]);
    function changes(path, factor, weather) {
      const changed = structuredClone(settings);
      const holder = path.slice(0, -1).reduce((at, key) => at[key], changed);
      holder[path.at(-1)] = factor * (holder[path.at(-1)] || 1);
      let i = 0;
      try {
        for (const result of resultsOf(parsePlatform(JSON.stringify(changed), file), weathers[weather]))
          if (result !== before[weather][i++]) return true;
      } catch (error) {
        if (!error.message.startsWith(file)) throw error;
      }
      return false;
    }
    const { warnings } = new Twin(platform, new MemoryStore(), startMs);
    const idle = numbersIn(settings).filter(
      (path) =>
        !countedElsewhere.test(path.join('.')) &&
        !warnings.some(({ setting }) => `${path.join('.')}.`.startsWith(`${setting}.`)) &&
        ![0.75, 1.05, 4 / 3, 0.1, 10, 0.001].some((factor) =>
          weathers.some((_, weather) => changes(path, factor, weather)),
        ),
    );
    expect(idle.map((path) => path.join('.'))).toEqual([]);
  });
});
