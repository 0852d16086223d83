import { linearWheelerFlow, type WaveFlow, type WaveShape } from './flow';
import { streamFunctionFlow } from './stream-function';

const flowOfTheory = { 'linear-wheeler': linearWheelerFlow, 'stream-function': streamFunctionFlow };

export type WaveTheory = keyof typeof flowOfTheory;
export const waveTheories = Object.keys(flowOfTheory) as WaveTheory[];

const flowsKept = 64;
/** In the order of their last use. */
const solved = new Map<string, WaveFlow>();

/** The flow in a regular wave. The last few are kept, since a steep wave takes milliseconds to solve. */
export function waveFlow(wave: WaveShape, theory: WaveTheory): WaveFlow {
  const key = [theory, wave.heightM, wave.periodS, wave.depthM].join();
  const flow = solved.get(key) ?? flowOfTheory[theory](wave);
  solved.delete(key);
  solved.set(key, flow);
  if (solved.size > flowsKept) solved.delete(solved.keys().next().value!);
  return flow;
}
