import { type FrameFactors, type FrameFit, mostModesFitted } from '@plimsoll/structure';
import { fitPlatformFrame } from '@plimsoll/twin';
import { ApiClient, type ApiFlags } from '../api-client';
import { formatSection } from '../output/table';
import { loadFrame } from './frame-file';

export interface FitFlags extends ApiFlags {
  readonly hz?: readonly number[];
  readonly only?: keyof FrameFactors;
}

export async function fitOf(file: string | undefined, flags: FitFlags): Promise<FrameFit> {
  const { hz, only } = flags;
  if (hz && hz.length > mostModesFitted)
    throw new Error(`Give at most ${mostModesFitted} frequencies: those of sway and twist matter most.`);
  if (file === undefined) {
    const api = new ApiClient(flags);
    return api.json<FrameFit>(`${await api.platformPath()}/structure/fit`, { hz, only });
  }
  if (hz === undefined)
    throw new Error('Give the measured frequencies with --hz. "plimsoll identify" finds them in a record.');
  return fitPlatformFrame(
    loadFrame(file).platform,
    hz.map((one) => ({ hz: one })),
    only,
  );
}

export function describeFit({ factors, modes, doubts }: FrameFit): string[] {
  const rounded = (value: number): number => Number(value.toPrecision(3));
  return [
    ...formatSection(
      'Frequencies, Hz',
      ['motion', 'measured', 'the frame now', 'fitted'],
      modes.map((mode) => [mode.kind, mode.measuredHz, mode.beforeHz, mode.afterHz]),
    ),
    [
      'Nothing was changed. To accept the fit, write this under "structure" in the platform file:',
      ...factors.map(
        ({ setting, value, low, high }) =>
          `  ${setting}: ${rounded(value)} # likely from ${rounded(low)} to ${rounded(high)}`,
      ),
    ].join('\n'),
    ...doubts.map((doubt) => `Warning: ${doubt}`),
  ];
}
