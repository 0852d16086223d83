import type { Platform, SampleBlock } from '@plimsoll/platform';
import { jonswap } from '@plimsoll/rules';
import { seededNormal, seededRandom } from '@plimsoll/random';
import { FrameResponse } from './frame-response';
import { type Instant, type SimulatedStructure, structures } from './structures';

const rateHz = 4;
const components = 200;
const [lowestHz, highestHz] = [0.04, 0.45];
const stormEveryS = 12 * 3600;
const damping = 0.04;

/** JONSWAP waves and gusty wind that rise to a storm every twelve hours, and what a platform's sensors make of them. */
export class Simulator {
  private readonly structure: SimulatedStructure;
  private readonly waves: { readonly frequencyHz: number; readonly phase: number }[];
  private readonly noise: () => number;
  private readonly frame: FrameResponse | undefined;
  private spectrum = { minute: NaN, amplitudesM: [] as number[] };
  private gust = 0;
  private ringing = { position: 0, speed: 0 };

  constructor(
    readonly platform: Platform,
    private readonly peakAtMs: number,
    seed: number,
  ) {
    const random = seededRandom(seed);
    this.structure = structures[platform.id]!;
    this.noise = seededNormal(seed + 1000);
    // Uneven frequencies keep the record from repeating.
    this.waves = Array.from({ length: components }, (_, i) => ({
      frequencyHz: lowestHz + ((i + random()) * (highestHz - lowestHz)) / components,
      phase: 2 * Math.PI * random(),
    }));
    this.frame =
      platform.structure &&
      new FrameResponse(
        platform,
        this.waves.map(({ frequencyHz }) => frequencyHz),
        rateHz,
        seed + 2000,
      );
  }

  /** Every channel's readings for some whole seconds from a Unix second. Call it for one period after another. */
  blocks(fromS: number, seconds: number): SampleBlock[] {
    const instants = this.instants(fromS, seconds);
    return [...this.platform.channels.values()].flatMap(({ id, periodMs }) => {
      const every = (periodMs * rateHz) / 1000;
      const sampled = instants.filter((_, i) => (fromS * rateHz + i) % every === 0);
      const values = Float64Array.from(
        sampled,
        (instant) =>
          Math.round(1000 * (instant.frame?.get(id) ?? this.structure.channels[id]!(instant, this.noise))) /
          1000,
      );
      return values.length === 0
        ? []
        : [{ channel: id, startMs: 1000 * sampled[0]!.timeS, periodMs, values }];
    });
  }

  /** From 0 in the calm to 1 at the peak. */
  private stormAt(timeS: number): number {
    return Math.cos((Math.PI * (timeS - this.peakAtMs / 1000)) / stormEveryS) ** 2;
  }

  private seaShareAt(timeS: number): number {
    return 0.25 + 0.75 * this.stormAt(timeS);
  }

  private instants(fromS: number, seconds: number): Instant[] {
    const { peakHsM, peakWindMs, naturalPeriodS } = this.structure;
    const count = seconds * rateHz;
    const minute = Math.floor(fromS / 60);
    if (minute !== this.spectrum.minute) {
      const hm0M = peakHsM * this.seaShareAt(fromS);
      const sea = jonswap({ hm0M, tpS: 4.6 * Math.sqrt(hm0M) });
      this.spectrum = {
        minute,
        amplitudesM: this.waves.map(({ frequencyHz }) =>
          Math.sqrt((2 * sea.perHertz(frequencyHz) * (highestHz - lowestHz)) / components),
        ),
      };
    }
    const [elevation, force] = [new Float64Array(count), new Float64Array(count)];
    const onFrame = this.frame?.begin(count, peakHsM * this.seaShareAt(fromS));
    this.waves.forEach(({ frequencyHz, phase }, k) => {
      const angle = 2 * Math.PI * ((frequencyHz * (fromS % 1e7)) % 1) + phase;
      const [turnCos, turnSin] = [
        Math.cos((2 * Math.PI * frequencyHz) / rateHz),
        Math.sin((2 * Math.PI * frequencyHz) / rateHz),
      ];
      let [cos, sin] = [
        this.spectrum.amplitudesM[k]! * Math.cos(angle),
        this.spectrum.amplitudesM[k]! * Math.sin(angle),
      ];
      for (let i = 0; i < count; i++) {
        elevation[i]! += cos;
        force[i]! -= sin;
        onFrame?.addWave(k, i, cos, sin);
        const next = cos * turnCos - sin * turnSin;
        sin = sin * turnCos + cos * turnSin;
        cos = next;
      }
    });
    const omega = (2 * Math.PI) / naturalPeriodS;
    return Array.from(elevation, (elevationM, i): Instant => {
      const timeS = fromS + i / rateHz;
      const storm = this.stormAt(timeS);
      const { ringing } = this;
      const drive = force[i]! + 0.3 * this.noise();
      for (let step = 0; step < 8; step++) {
        ringing.speed +=
          (omega ** 2 * (drive - ringing.position) - 2 * damping * omega * ringing.speed) / (8 * rateHz);
        ringing.position += ringing.speed / (8 * rateHz);
      }
      this.gust += (-this.gust + Math.sqrt(79) * this.noise()) / 40;
      const windMs = Math.max(0, peakWindMs * (0.35 + 0.65 * storm) * (1 + 0.1 * this.gust));
      return {
        timeS,
        storm,
        elevationM,
        force: force[i]!,
        sway: ringing.position,
        ringing: ringing.position - force[i]!,
        windMs,
        frame: onFrame?.readings(i, windMs),
      };
    });
  }
}
