import type { Properties } from './metadata';

type Scale = (value: number) => number;
/** Reads one of a scale's settings. */
type Setting = (name: string, otherwise?: number) => number;

/** Why a channel's numbers cannot be turned into readings. */
export class UnknownScale {
  constructor(readonly reason: string) {}
}

const rawInput = 0xff_ff_ff_ff;
const mostScales = 32;
const mostPoints = 10_000;

function listOf(setting: Setting, name: string, usualSize?: number): number[] {
  const size = setting(`${name}_Size`, usualSize);
  if (!(size >= 1 && size <= mostPoints)) throw new UnknownScale('have a damaged scale');
  return Array.from({ length: size }, (_, i) => setting(`${name}[${i}]`));
}

/** The strain, in m/m, that unbalances a Wheatstone bridge by a voltage. The keys are DAQmx's codes for the bridges. */
function strain(setting: Setting): Scale {
  const [poisson, gaugeFactor] = [setting('Poisson_Ratio', 0), setting('Gage_Factor')];
  const [restV, excitationV] = [setting('Initial_Bridge_Voltage', 0), setting('Voltage_Excitation')];
  const gain = setting('Bridge_Shunt_Calibration_Gain_Adjustment', 1) / gaugeFactor;
  const leads = 1 + setting('Lead_Wire_Resistance', 0) / setting('Gage_Resistance', Infinity);
  const quarter: Scale = (ratio) => (-4 * ratio * leads) / (1 + 2 * ratio);
  const bridges: Record<number, Scale> = {
    10_183: (ratio) => -ratio,
    10_184: (ratio) => (-2 * ratio) / (1 + poisson),
    10_185: (ratio) => (-2 * ratio) / (1 + poisson + ratio * (1 - poisson)),
    10_188: (ratio) => (-4 * ratio * leads) / (1 + poisson + 2 * ratio * (1 - poisson)),
    10_189: (ratio) => -2 * ratio * leads,
    10_271: quarter,
    10_272: quarter,
  };
  const bridge = bridges[setting('Configuration')];
  if (bridge === undefined) throw new UnknownScale('have a kind of strain bridge that is not known');
  return (volts) => gain * bridge((volts - restV) / excitationV);
}

const scaleTypes = new Map<string, (setting: Setting) => Scale>([
  [
    'Linear',
    (setting) => {
      const [slope, intercept] = [setting('Slope'), setting('Y_Intercept')];
      return (value) => value * slope + intercept;
    },
  ],
  [
    'Polynomial',
    (setting) => {
      const coefficients = listOf(setting, 'Coefficients', 4);
      return (value) => {
        let sum = 0;
        for (let i = coefficients.length - 1; i >= 0; i--) sum = sum * value + coefficients[i]!;
        return sum;
      };
    },
  ],
  ['Strain', strain],
  // It only marks numbers that the Advanced API wrote.
  ['AdvancedAPI', () => (value) => value],
]);

/**
 * From a channel's stored numbers to its readings: the last of its scales, each of which takes the stored number or
 * the result of an earlier one, and its unit where it has one of its own. Undefined where they are readings already.
 * Throws an `UnknownScale`.
 */
export function scaleOf(
  owners: readonly (Properties | undefined)[],
  isDaqmx: boolean,
): { scale: Scale; unit?: string } | undefined {
  const numberOf = (key: string): number => Number(/^NI_Scale\[(\d+)\]_Scale_Type$/.exec(key)?.[1] ?? -1);
  const properties = owners.find((one) => [...(one?.keys() ?? [])].some((key) => numberOf(key) >= 0));
  if (properties === undefined || properties.get('NI_Scaling_Status') === 'scaled') return undefined;
  const last = [...properties.keys()].reduce((highest, key) => Math.max(highest, numberOf(key)), 0);
  if (last >= mostScales) throw new UnknownScale(`have more than ${mostScales} scales`);

  function chain(number: number): Scale | undefined {
    const type = properties!.get(`NI_Scale[${number}]_Scale_Type`);
    // In DAQmx's raw data, the scale without a type is the stored number.
    if (number === rawInput || (type === undefined && isDaqmx)) return undefined;
    const setting: Setting = (name, otherwise) => {
      const value = properties!.get(`NI_Scale[${number}]_${type}_${name}`) ?? otherwise;
      if (typeof value !== 'number' || Number.isNaN(value)) throw new UnknownScale('have a damaged scale');
      return value;
    };
    const make = scaleTypes.get(String(type));
    if (make === undefined)
      throw new UnknownScale(
        `have a scale of the type ${String(type).slice(0, 30)}, which Plimsoll does not work out`,
      );
    const source = setting('Input_Source', rawInput) >>> 0;
    if (source !== rawInput && source >= number) throw new UnknownScale('have a damaged scale');
    const [own, before] = [make(setting), chain(source)];
    return before ? (value) => own(before(value)) : own;
  }
  const scale = chain(last);
  return (
    scale && { scale, unit: properties.get(`NI_Scale[${last}]_Scale_Type`) === 'Strain' ? 'm/m' : undefined }
  );
}
