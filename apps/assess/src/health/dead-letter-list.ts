/** What an ingest in the same process tells of the messages that it refused. */
export interface DeadLetterList {
  readonly total: number;
  readonly deadLetters: readonly {
    readonly id: number;
    readonly time: string;
    /** Empty where the topic is no platform's. */
    readonly platform: string;
    readonly topic: string;
    readonly reason: string;
    /** The first 16 KB of the message. */
    readonly payload: string;
    readonly encoding: 'utf8' | 'base64';
    readonly bytes: number;
  }[];
}
