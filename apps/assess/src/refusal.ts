/** Why a request is not carried out. The API gives each kind its own status. */
export type RefusalKind = 'invalid' | 'unidentified' | 'unknown' | 'conflict' | 'too-often' | 'unavailable';

/** What a service throws when it will not do as asked. The message is for the person who asked. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly kind: RefusalKind,
    message: string,
  ) {
    super(message);
  }
}
