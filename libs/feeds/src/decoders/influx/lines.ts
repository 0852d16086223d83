import { limits } from '../../limits';
import { quoted, Refusal } from '../decoder';

export interface Line {
  readonly measurement: string;
  readonly tags: ReadonlyMap<string, string>;
  /** As they are written, a text with its quotes. */
  readonly fields: ReadonlyMap<string, string>;
  readonly time?: number;
}

const measurementName = /(?:[^\\, \n]|\\.){1,1024}/y;
const tag = /,((?:[^\\,= \n]|\\.){1,1024})=((?:[^\\, \n]|\\.){1,4096})/y;
const field = /((?:[^\\,= \n]|\\.){1,1024})=("(?:[^\\"]|\\[^]){0,65536}"|[^", \r\n]+)/y;
const ending = /(?: +(-?\d{1,19}))?[ \r]*(?:\n|$)/y;
const [blanks, comma, nothing] = [/ +/y, /,/y, /(?:[ \t\r]*|#.*\r?)(?:\n|$)/y];

const unescaped = (text: string): string => text.replace(/\\([,= \\])/g, '$1');

/** Each line of InfluxDB's line protocol, or why it is none. A text in quotes may hold line ends. */
export function* linesOf(text: string): Generator<Line | Refusal> {
  let at = 0;
  function take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = at;
    const match = pattern.exec(text) ?? undefined;
    if (match) at = pattern.lastIndex;
    return match;
  }
  function line(): Line | undefined {
    take(blanks);
    const name = take(measurementName);
    const [tags, fields] = [new Map<string, string>(), new Map<string, string>()];
    for (let match = take(tag); match; match = take(tag))
      tags.set(unescaped(match[1]!), unescaped(match[2]!));
    if (name === undefined || !take(blanks)) return undefined;
    do {
      const match = take(field);
      if (match === undefined || fields.size === limits.channelsInMessage) return undefined;
      fields.set(unescaped(match[1]!), match[2]!);
    } while (take(comma));
    const end = take(ending);
    return (
      end && {
        measurement: unescaped(name[0]),
        tags,
        fields,
        time: end[1] === undefined ? undefined : Number(end[1]),
      }
    );
  }
  for (let count = 1; at < text.length; count++) {
    if (count > limits.recordsInMessage)
      throw new Refusal(
        `The message has more than ${limits.recordsInMessage} lines. The rest were left out.`,
      );
    if (take(nothing)) continue;
    const from = at;
    const read = line();
    // No part of a line is read twice, so that a message of bad lines costs no more than one of good ones.
    if (read === undefined) at = text.indexOf('\n', at) + 1 || text.length;
    yield (
      read ??
      new Refusal(
        `${quoted(text.slice(from, Math.min(at, from + 100)).trim())} is not InfluxDB line protocol.`,
      )
    );
  }
}
