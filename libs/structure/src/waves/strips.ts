import { seaWaterKgM3 } from '@plimsoll/rules';
import type { Axes } from '../frame';
import { pointOn } from '../model/beam';
import type { FrameModel } from '../model/frame-model';
import { type LoadPoint, loadPoint } from '../model/load-case';
import { circleM2 } from '../model/wetting';

/** A short length of a member, for Morison's equation on the flow across it. */
export interface Strip extends LoadPoint {
  readonly xM: number;
  readonly yM: number;
  readonly zM: number;
  readonly axes: Axes;
  /** From its lowest to its highest point. */
  readonly riseM: number;
  /** ρ Cd D L / 2: the force in N at 1 m/s. */
  readonly dragKgPerM: number;
  /** ρ Cm π D² L / 4: the force in N at 1 m/s². */
  readonly inertiaKg: number;
}

/** Short waves die out within a metre or two, so the strips are shortest at the surface. */
const stripLengthM = (aboveWaterM: number): number =>
  aboveWaterM > 0 ? 1 : Math.min(2.5, Math.max(0.4, -0.12 * aboveWaterM));

/** Of every member above the seabed, with its growth. The model must have water. */
export function stripsOf(model: FrameModel): Strip[] {
  const water = model.water!;
  return model.elements.flatMap((element, number) => {
    const { dragCoefficient = water.dragCoefficient, inertiaCoefficient = water.inertiaCoefficient } =
      element.member;
    const { axes } = element;
    return element.zones.flatMap(({ fromShare, toShare, outerDiameterM, isBuried }) => {
      if (isBuried) return [];
      const wantedM = Math.min(
        ...[fromShare + 1e-6, toShare - 1e-6].map((share) =>
          stripLengthM(pointOn(element, share)[2] - water.levelM),
        ),
      );
      const count = Math.ceil((toShare - fromShare) * Math.max(4, element.lengthM / wantedM));
      const lengthM = ((toShare - fromShare) * element.lengthM) / count;
      return Array.from({ length: count }, (_, i): Strip => {
        const { share, shapes } = loadPoint(
          model,
          number,
          fromShare + ((i + 0.5) * (toShare - fromShare)) / count,
        );
        const [xM, yM, zM] = pointOn(element, share);
        return {
          element: number,
          share,
          shapes,
          xM,
          yM,
          zM,
          axes,
          riseM: Math.abs(axes[2][2]) * lengthM,
          dragKgPerM: 0.5 * seaWaterKgM3 * dragCoefficient * outerDiameterM * lengthM,
          inertiaKg: seaWaterKgM3 * inertiaCoefficient * circleM2(outerDiameterM) * lengthM,
        };
      });
    });
  });
}

/** The level unit vector of a direction that is measured from x towards y. */
export const levelDirection = (towardsDeg: number): [x: number, y: number] => [
  Math.cos((towardsDeg * Math.PI) / 180),
  Math.sin((towardsDeg * Math.PI) / 180),
];
