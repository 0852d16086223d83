import { asError } from '@plimsoll/jobs';
import { OutOfRangeError } from '@plimsoll/rules';
import { Refusal, type RefusalKind } from '../refusal';

/** How a job, or a call that it makes, ended. An error loses its class on the way, so that is spelt out. */
export type Outcome =
  | { readonly value: unknown }
  | { readonly message: string; readonly stack?: string; readonly refusal?: RefusalKind };

export type ToThread =
  | {
      readonly kind: 'start';
      readonly job: number;
      readonly name: string;
      readonly platform: string;
      readonly input: unknown;
      readonly nowMs: number;
      /** The names of the functions that it may call. */
      readonly host: readonly string[];
      /** Shared memory, set to 1 to cancel. A busy thread can read that, but not a message. */
      readonly cancelled: Int32Array;
    }
  | { readonly kind: 'cancel'; readonly job: number }
  | { readonly kind: 'answer'; readonly call: number; readonly outcome: Outcome };

export type FromThread =
  | { readonly kind: 'end'; readonly job: number; readonly outcome: Outcome }
  | {
      readonly kind: 'call';
      readonly job: number;
      readonly call: number;
      readonly name: string;
      readonly parameters: unknown[];
    };

export async function outcomeOf(work: () => unknown): Promise<Outcome> {
  try {
    return { value: await work() };
  } catch (thrown) {
    const { message, stack } = asError(thrown);
    const refusal =
      thrown instanceof Refusal ? thrown.kind : thrown instanceof OutOfRangeError ? 'invalid' : undefined;
    return { message, stack, refusal };
  }
}

export function valueOf(outcome: Outcome): unknown {
  if ('value' in outcome) return outcome.value;
  const { message, stack, refusal } = outcome;
  throw refusal ? new Refusal(refusal, message) : Object.assign(new Error(message), { stack });
}
