import { Inject, Injectable } from '@nestjs/common';
import { IngestLink } from '../fleet/ingest-link';
import { type AssessOptions, OPTIONS } from '../options';
import { Refusal } from '../refusal';

/** What the service says of itself. */
@Injectable()
export class Health {
  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(IngestLink) private readonly link: IngestLink,
  ) {}

  /** Refuses unless a message published now would be assessed. Only a known caller is told why. */
  requireReady(isKnownCaller: boolean): void {
    const cause = this.whyNotReady();
    if (cause !== undefined) throw new Refusal('unavailable', isKnownCaller ? cause : 'Not ready.');
  }

  metrics(): Promise<string> {
    return this.options.registry.metrics();
  }

  deadLetters(query: { platform?: string; limit?: number }) {
    if (this.options.deadLetters === undefined)
      throw new Refusal(
        'unknown',
        'ingest runs apart from this assess. Run "plimsoll dead-letters" on its data folder.',
      );
    return this.options.deadLetters(query);
  }

  private whyNotReady(): string | undefined {
    const { broker } = this.link;
    if (!broker?.subscribed)
      return `The broker cannot be used${broker?.fault ? `: ${broker.fault}` : ' yet'}.`;
    const waiting = this.options.platforms.map(({ id }) => id).filter((id) => !this.link.isFlowing(id));
    return waiting.length > 0 ? `No ingest is heard for ${waiting.join(', ')}.` : undefined;
  }
}
