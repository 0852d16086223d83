import { Recents, type RecentSamples, type Signal, type TwinContext, type Worksheet } from '../core';
import { Redundancy } from '../sensors';

/** How a jack-up stands: the depth of its footings below the seabed, and the length of leg from them to the hull. */
export interface Stance {
  readonly penetrationM: number;
  readonly legLengthM: number;
}

/** The stance of the platform file, deepened by what the spudcans' sensors show. */
export class Footings {
  /** Those that the stance comes from. */
  readonly signals: Signal[];
  private readonly recents: RecentSamples[];

  constructor(private readonly twin: TwinContext) {
    twin.part(Redundancy);
    const spudcans = [...(twin.platform.jackUp?.spudcans.values() ?? [])];
    this.signals = spudcans.map(({ penetration }) => twin.signals.preferred(penetration));
    this.recents = this.signals.map((signal) => twin.part(Recents).kept(signal));
  }

  /** Needs `jackUp.elevated`. Where the file leaves room for doubt, it takes the deeper footing and the longer leg, and warns. */
  fromFile(): Stance {
    const { twin } = this;
    const { jackUp, site, airGap } = twin.platform;
    const { legLengthM, penetrationM } = jackUp!.elevated!;
    const aboveSeabedM = (site.waterDepthM ?? 0) + (airGap?.stillWaterM ?? 0);
    const leftM = Math.max(0, legLengthM - aboveSeabedM);
    if (penetrationM === undefined && leftM > 0 && site.waterDepthM !== undefined)
      twin.warn(
        'jackUp.elevated.penetrationM',
        `is missing, so the footings are taken to lie ${leftM.toFixed(1)} m below the seabed: the leg's length less the water depth${airGap ? ' and the air gap' : ''}.`,
      );
    const neededM = aboveSeabedM + (penetrationM ?? 0);
    if (neededM > legLengthM + 0.01)
      twin.warn(
        'jackUp.elevated.legLengthM',
        `is under the ${neededM.toFixed(1)} m of penetration, water depth and air gap, which holds.`,
      );
    return { penetrationM: penetrationM ?? leftM, legLengthM: Math.max(legLengthM, neededM) };
  }

  /** The hull is kept at its air gap, so a footing that sinks lengthens the leg. The deepest stands for all. */
  now(sheet: Worksheet, fromFile: Stance): Stance {
    const penetrationM = Math.max(
      sheet.given('penetration', fromFile.penetrationM, 'm'),
      ...this.recents.map((recent) =>
        sheet.orMildest(0, () => {
          const { mean, timeMs } = recent.last(60);
          return sheet.measured(`${recent.signal.channels[0]}, mean of 60 s`, mean, 'm', timeMs).value;
        }),
      ),
    );
    return { penetrationM, legLengthM: fromFile.legLengthM + penetrationM - fromFile.penetrationM };
  }
}
