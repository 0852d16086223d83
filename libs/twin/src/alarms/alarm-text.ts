import { type Platform, settingsForCheck } from '@plimsoll/platform';
import { type Mode, modes } from '@plimsoll/rules';
import type { CheckDefinition } from '../core';
import type { AlarmValue } from './alarm';
import type { Course } from './course';

export interface Setting {
  readonly platform: Platform;
  readonly mode: Mode;
}

const asksForMode = new RegExp(`\\b(?:to|into|enter) (?:the )?(${modes.join('|')})(?: mode\\b|\\.?$)`, 'i');

const figure = (value: number, unit: string): string =>
  `${Number(value.toPrecision(4))}${unit && ` ${unit}`}`;
const percent = ({ utilisation }: AlarmValue): string => `${Math.round(100 * utilisation)}%`;

function whatOf({ quantity, title, subject }: CheckDefinition, platform: Platform): string {
  const name = platform.points.get(subject)?.name ?? platform.channels.get(subject)?.name;
  return quantity === undefined
    ? `${title} at ${subject}${name ? ` (${name})` : ''}`
    : `${quantity} (${subject})`;
}

function figuresOf(value: AlarmValue): string {
  const { demand, capacity, unit, provenance, clause, isLate, time } = value;
  const when = isLate ? `, in samples of ${time}` : '';
  return `${figure(demand, unit)} ${provenance}, against ${figure(capacity, unit)} (${percent(value)}, ${clause})${when}`;
}

/** The advice, less any request for a mode that the platform is in, or for an exceedance that is over. */
function actionOf(check: CheckDefinition, shown: AlarmValue, isOver: boolean, setting: Setting): string[] {
  const prescribed = settingsForCheck(setting.platform.alarms, `${check.kind}:${check.subject}`).action;
  const action = prescribed ?? (shown.state === 'exceeded' ? check.action : undefined);
  return (action?.split(/(?<=[.!]) /) ?? []).filter((sentence) => {
    const asked = asksForMode.exec(sentence)?.[1]?.toLowerCase();
    return asked === undefined || !(isOver || asked === setting.mode);
  });
}

/** What a check's alarm says. It speaks of what has happened, which stays true as the readings come and go. */
export function alarmText(check: CheckDefinition, course: Course, isOver: boolean, setting: Setting): string {
  const { worst } = course;
  const shown = isOver ? worst : course.shown;
  const verb =
    shown.state === 'exceeded' ? (isOver ? 'passed' : 'has passed') : isOver ? 'came near' : 'has come near';
  const wasWorse = worst.utilisation > shown.utilisation;
  const bound = shown.isLowerBound ? 'at least ' : wasWorse ? '' : 'at worst ';
  return [
    `${whatOf(check, setting.platform)} ${verb} its limit: ${bound}${figuresOf(shown)}.`,
    ...(wasWorse ? [`Before that it reached ${percent(worst)}.`] : []),
    ...(shown.mode === setting.mode ? [] : [`That was in ${shown.mode} mode, which the platform has left.`]),
    ...actionOf(check, shown, isOver, setting),
  ].join(' ');
}

/** What the history says of one exceedance that was found after its time. */
export function lateText(check: CheckDefinition, value: AlarmValue, platform: Platform): string {
  const figures = `${value.isLowerBound ? 'at least ' : ''}${figuresOf({ ...value, isLate: false })}`;
  return `${whatOf(check, platform)} passed its limit at ${value.time}, as late data show: ${figures}.`;
}
