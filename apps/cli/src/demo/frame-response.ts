import type { Platform } from '@plimsoll/platform';
import { seededNormal } from '@plimsoll/random';
import {
  deckLoadsOf,
  fibreWeights,
  FrameModel,
  innerProduct,
  linearWaveLoads,
  naturalModes,
  type Response,
  staticResponse,
  stripsOf,
} from '@plimsoll/structure';
import { PlatformFrame } from '@plimsoll/twin';

/** The waves come from 310°, and are short-crested. */
const [towardsDeg, spreadDeg] = [230, 25];
/** The modes that short waves and gusts keep ringing, and the spread of the deck's movement in each for a metre of Hs. */
const ringingMm = [0.5, 0.4, 0.08];

/** Some samples of the frame's sensors, as the waves are added to them. */
export interface FrameSamples {
  /** Adds the wave of one frequency, whose elevation is `cos`, at one sample. */
  addWave(wave: number, sample: number, cos: number, sin: number): void;
  /** Call it for one sample after another, once all the waves are added. */
  readings(sample: number, windMs: number): Map<string, number>;
}

/** What a frame's gauges read in linear waves and wind, from the whole model and not from the twin's basis. */
export class FrameResponse {
  private readonly ids: string[];
  /** By wave: each sensor's real and imaginary answer to inertia, and then to drag for each m/s. */
  private readonly perWave: number[][][];
  private readonly perWindKN: number[];
  private readonly ringing: {
    readonly readings: number[];
    readonly turn: number;
    readonly kept: number;
    last: [number, number];
  }[];
  private readonly noise: () => number;

  constructor(platform: Platform, wavesHz: readonly number[], rateHz: number, seed: number) {
    const { gauges, problem } = PlatformFrame.of(platform)!.layout;
    const model = new FrameModel(problem.frame, problem.water);
    const [strips, modes] = [stripsOf(model), naturalModes(model, ringingMm.length)];
    const noise = (this.noise = seededNormal(seed));
    this.ids = gauges.map(({ id }) => id);
    const readingsOf = (response: Response): number[] => {
      const stresses = response.sectionStresses();
      return gauges.map(({ section, towards, angleDeg, mpaPerUnit }) => {
        const at = (place: number): number =>
          fibreWeights(angleDeg).reduce((sum, weight, i) => sum + weight * stresses[3 * place + i]!, 0);
        return ((1 - towards!.share) * at(section) + towards!.share * at(towards!.section)) / mpaPerUnit;
      });
    };
    const inModes = modes.map(({ hz, shape }) => ({
      hz,
      readings: readingsOf(shape),
      momentum: model.mass.times(shape.solution),
    }));
    this.perWave = wavesHz.map((hz) => {
      const [inertiaReal, inertiaImaginary, , , dragReal, dragImaginary] = linearWaveLoads(
        model,
        strips,
        hz,
        towardsDeg + spreadDeg * noise(),
      );
      return [inertiaReal!, inertiaImaginary!, dragReal!, dragImaginary!].map((loads) => {
        const response = staticResponse(model, loads);
        // The waves are all well under the first natural frequency, so damping plays no part.
        const excesses = inModes.map(
          (mode) => innerProduct(mode.momentum, response.solution) * (1 / (1 - (hz / mode.hz) ** 2) - 1),
        );
        return readingsOf(response).map((reading, gauge) =>
          inModes.reduce((sum, mode, i) => sum + excesses[i]! * mode.readings[gauge]!, reading),
        );
      });
    });
    this.perWindKN = readingsOf(staticResponse(model, deckLoadsOf(model).alongX)).map((reading) => -reading);
    this.ringing = modes.map(({ hz, shape }, i) => {
      const largestM = Math.max(
        ...problem.frame.nodes.flatMap(({ id }) => shape.nodeMotion(id).slice(0, 3).map(Math.abs)),
      );
      const turn = (2 * Math.PI * hz) / rateHz;
      return {
        readings: inModes[i]!.readings.map((reading) => (reading * ringingMm[i]!) / 1000 / largestM),
        turn,
        kept: Math.exp(-problem.dampingRatio * turn),
        last: [0, 0],
      };
    });
  }

  begin(count: number, hm0M: number): FrameSamples {
    const { ids, noise } = this;
    const sums = new Float64Array(count * ids.length);
    const dragMs = 0.45 * hm0M;
    const parts = this.perWave.map(([real, imaginary, dragReal, dragImaginary]) => [
      Float64Array.from(real!, (part, gauge) => part + dragMs * dragReal![gauge]!),
      Float64Array.from(imaginary!, (part, gauge) => part + dragMs * dragImaginary![gauge]!),
    ]);
    return {
      addWave(wave, sample, cos, sin) {
        const real = parts[wave]![0]!;
        const imaginary = parts[wave]![1]!;
        for (let gauge = 0; gauge < real.length; gauge++)
          sums[sample * real.length + gauge]! += real[gauge]! * cos + imaginary[gauge]! * sin;
      },
      readings: (sample, windMs) => {
        // Each mode is a damped oscillator that noise drives to a spread of 1.
        for (const mode of this.ringing) {
          const { turn, kept, last } = mode;
          mode.last = [
            2 * kept * Math.cos(turn) * last[0] -
              kept ** 2 * last[1] +
              Math.sqrt(2 * (1 - kept ** 2)) * Math.sin(turn) * noise(),
            last[0],
          ];
        }
        const readingOf = (gauge: number): number =>
          this.ringing.reduce(
            (sum, { readings, last }) => sum + hm0M * last[0] * readings[gauge]!,
            sums[sample * ids.length + gauge]!,
          ) +
          0.2 * windMs ** 2 * this.perWindKN[gauge]! +
          0.1 * noise();
        return new Map(ids.map((id, gauge) => [id, readingOf(gauge)]));
      },
    };
  }
}
