import { breakingHeightM } from '@plimsoll/rules';
import type { FrameStatics } from '@plimsoll/structure';
import { type TwinContext, Worksheet } from '../core';
import { designWaves, roundedUp } from '../loads/design-waves';
import { WaveLoads } from '../loads/wave-loads';
import { Weather } from '../weather';
import type { DesignWaves, PlatformFrame } from './platform-frame';
import { towardsDegOf } from './sea-damage';

/** Up to the next of a ladder of values, so that a sea that hardly changes needs no new envelope. */
const onLadder = (value: number, step: number): number =>
  value > 0 ? Number((step ** Math.ceil(Math.log(value) / Math.log(step) - 1e-9)).toPrecision(4)) : 0;

const eightWaysDeg = [0, 45, 90, 135, 180, 225, 270, 315];

/** A section's stresses in MPa: the least and the greatest axial, and the greatest bending. */
export type StressRange = readonly [leastAxial: number, greatestAxial: number, bending: number];

interface DeckWind {
  readonly windKN: number;
  readonly windKNm: number;
}

/** Plain data. */
export interface PresentLoads {
  readonly waves?: DesignWaves;
  readonly wind: DeckWind;
  readonly lacking?: string;
}

export function stressRanges(
  { staticMPa, deck }: FrameStatics,
  envelope: Float32Array | undefined,
  { windKN, windKNm }: DeckWind,
): (section: number) => StressRange {
  const ofWind = (rows: readonly number[]): number =>
    windKN * Math.hypot(...deck.perKN.flatMap((stresses) => rows.map((row) => stresses[row]!))) +
    windKNm * Math.hypot(...deck.perKNm.flatMap((stresses) => rows.map((row) => stresses[row]!)));
  return (section) => {
    const at = 3 * section;
    const [least, greatest, bending] = envelope?.subarray(at, at + 3) ?? [
      staticMPa[at],
      staticMPa[at],
      Math.hypot(staticMPa[at + 1]!, staticMPa[at + 2]!),
    ];
    const axial = ofWind([at]);
    return [least! - axial, greatest! + axial, bending! + ofWind([at + 1, at + 2])];
  };
}

/** The stresses of the largest wave to expect in the present sea, with current and wind, for members that no gauge sees. */
export class DesignStresses {
  private shown?: { readonly waves: DesignWaves; readonly envelope: Float32Array };
  private worked?: {
    readonly atMs: number;
    readonly sheet: Worksheet;
    readonly rangeAt: (section: number) => StressRange;
  };

  constructor(
    private readonly twin: TwinContext,
    private readonly frame: PlatformFrame,
  ) {}

  /** What is not known is left out, and named on the sheet. It is worked out once for each moment. */
  now(): { readonly sheet: Worksheet; readonly rangeAt: (section: number) => StressRange } {
    if (this.worked?.atMs !== this.twin.nowMs) {
      const sheet = new Worksheet(this.twin);
      this.worked = { atMs: this.twin.nowMs, sheet, rangeAt: this.work(sheet) };
    }
    return this.worked;
  }

  /** The same loads, to be put on a frame that differs from this one. */
  loads(): PresentLoads {
    const sheet = new Worksheet(this.twin);
    return {
      waves: sheet.orMildest(undefined, () => this.waves(sheet)),
      wind: this.wind(sheet),
      lacking: sheet.lacking,
    };
  }

  private work(sheet: Worksheet): (section: number) => StressRange {
    const statics = this.frame.needSolution();
    return stressRanges(
      statics,
      sheet.orMildest(undefined, () => this.envelope(sheet)),
      this.wind(sheet),
    );
  }

  private wind(sheet: Worksheet): DeckWind {
    const { platform, values } = this.twin;
    const { deck } = this.frame.needSolution();
    if (!values.has('load.wind'))
      sheet.lack('the wind load needs windage and a wind-speed channel with heightM');
    if (platform.ice) sheet.lack('the ice is not put on the members');
    if (platform.type === 'jack-up') sheet.lack("the legs' P-δ moment is not in the frame");
    const windKN = values.has('load.wind') ? sheet.least('load.wind').value : 0;
    const windKNm =
      windKN * Math.max(0, ...[...platform.windage.values()].map(({ heightM }) => heightM - deck.zM));
    sheet.step(
      'weight, buoyancy, and the waves passing through the frame; the wind on the deck from its worst side',
    );
    return { windKN, windKNm };
  }

  private waves(sheet: Worksheet): DesignWaves | undefined {
    const { twin } = this;
    if (!twin.values.has('sea.hm0')) return void sheet.lack('no sensor measures the waves');
    const weather = twin.part(Weather);
    const known = (what: 'water.level' | 'current.speed'): boolean =>
      weather.has(what) || (sheet.lack(`the platform file gives no ${what.replace('.', ' ')}`), false);
    const depthM = roundedUp(
      known('water.level') ? twin.part(WaveLoads).depthM(sheet) : twin.platform.site.waterDepthM!,
      0.5,
    );
    const { modes, transfer } = this.frame.needSolution();
    const anglesDeg = weather.anglesOf(sheet, 'sea.direction');
    return {
      waves: designWaves(sheet, depthM).map(({ heightM, periodS: exactS }) => {
        const periodS = onLadder(exactS / 1.04, 1.08);
        const ratio = 1 / (periodS * modes[0]!.hz);
        const dynamicFactor = Math.max(1, 1 / Math.hypot(1 - ratio ** 2, 2 * transfer.dampingRatio * ratio));
        return {
          periodS,
          depthM,
          heightM: Math.min(onLadder(Math.max(0.5, heightM), 1.06), breakingHeightM({ periodS, depthM })),
          dynamicFactor,
        };
      }),
      currentMs: roundedUp(
        known('current.speed') ? sheet.orMildest(0, () => weather.read(sheet, 'current.speed')) : 0,
        0.1,
      ),
      towardsDeg:
        anglesDeg.length > 1
          ? eightWaysDeg
          : [-15, 15].map((offDeg) => 15 * Math.round(towardsDegOf(anglesDeg[0]!) / 15) + offDeg),
    };
  }

  private envelope(sheet: Worksheet): Float32Array | undefined {
    const waves = this.waves(sheet);
    if (waves === undefined) return undefined;
    const envelope = this.frame.envelope(waves);
    if (envelope) this.shown = { waves, envelope };
    const highestM = ({ waves: all }: DesignWaves): number => all.at(-1)!.heightM;
    if (
      this.shown === undefined ||
      highestM(this.shown.waves) < highestM(waves) ||
      this.shown.waves.currentMs < waves.currentMs
    )
      sheet.lack('the stresses of the present waves are being worked out');
    if (this.shown) sheet.modelled('wave on the frame', highestM(this.shown.waves), 'm');
    return this.shown?.envelope;
  }
}
