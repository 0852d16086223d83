import { ruleBooks } from '@plimsoll/rules';
import {
  type ChannelHealth,
  Corrections,
  dayMs,
  describeCorrection,
  Fatigue,
  FatigueHistory,
  Life,
  type LoggedPeaks,
  PeakLog,
  SeaStates,
  SensorHealth,
  slotMs,
  type Twin,
} from '@plimsoll/twin';
import type { LoggedEvent } from '../alarms/event-log';
import { figure, type Html, markup, minute, percent, table } from './html';
import { plot } from './plot';

export interface ReportPeriod {
  readonly fromMs: number;
  readonly toMs: number;
  readonly isStorm: boolean;
}

const style = markup`body{font:14px/1.45 system-ui,sans-serif;color:#1a1a1a;max-width:62em;margin:2em auto;padding:0 1em}
h1{margin:0}h2{border-bottom:1px solid #999;margin-top:1.8em;break-after:avoid}table{border-collapse:collapse;width:100%;font-size:12.5px;font-variant-numeric:tabular-nums;margin:.8em 0}
th,td{text-align:left;padding:3px 10px 3px 0;border-bottom:1px solid #ddd;vertical-align:top;overflow-wrap:break-word}tr,figure{break-inside:avoid}figure{margin:1em 0}
figcaption span{margin-left:1.2em;font-size:12px;white-space:nowrap}text{font-size:11px}strong,.warn{color:#b00020}time{white-space:nowrap}@page{margin:16mm}`;

const timeOf = (time: number | string): Html => markup`<time>${minute(time)}</time>`;
const highest = (values: readonly (number | null)[]): number | undefined =>
  values.reduce<number | undefined>(
    (most, value) => (value === null ? most : Math.max(most ?? value, value)),
    undefined,
  );

function weather(
  twin: Twin,
  period: ReportPeriod,
  stepMs: number,
  { logged, highest: peaks }: LoggedPeaks,
): Html {
  const { site } = twin.platform;
  const { fromMs, toMs } = period;
  const { windowMs, sensors } = twin.part(SeaStates);
  const seas = twin.part(SeaStates).newest({ fromMs: fromMs - windowMs + 1, toMs, limit: 20_000 });
  const met: [string, number | undefined, number?][] = [
    ['Significant wave height, m', highest(seas.map((sea) => sea.hm0M)), site.designHsM],
    ['Largest wave, m', highest(seas.map((sea) => sea.hmaxM))],
    ['Largest crest, m', highest(seas.map((sea) => sea.maxCrestM))],
    ['Wind at 10 m, ten-minute mean, m/s', peaks['wind.mean10min']?.[0], site.designWindMs],
    ['Wind at 10 m, three-second gust, m/s', peaks['wind.gust3s']?.[0]],
    ['Current, m/s', peaks['current.speed']?.[0]],
    ['Ice thickness, m', peaks['ice.thickness']?.[0]],
  ];
  const seaLine = (name: string, field: 'hm0M' | 'hmaxM') => ({
    name,
    points: seas.flatMap((sea) =>
      sea[field] === null ? [] : [[Date.parse(sea.start) + windowMs / 2, sea[field]] as const],
    ),
  });
  const windLine = (name: string, id: string) => ({
    name,
    points: logged.flatMap(({ value }) => (value[id] ? [[value[id][1], value[id][0]] as const] : [])),
  });
  const limitOf = (name: string, value?: number) => (value === undefined ? undefined : { name, value });
  return markup`<h2>Weather met</h2>
${table(
  ['measured', 'highest', 'design value', 'share of it'],
  met
    .filter(([, value]) => value !== undefined)
    .map(([name, value, design]) => [
      name,
      figure(value),
      figure(design),
      design ? percent(value! / design) : '–',
    ]),
  'No weather was measured in the period.',
)}
${plot({ ...period, title: 'Waves, m', stepMs: Math.max(windowMs, sensors.height?.periodMs ?? 0), lines: [seaLine('significant height', 'hm0M'), seaLine('largest wave', 'hmaxM')], limit: limitOf('design significant height', site.designHsM) })}
${plot({ ...period, title: 'Wind at 10 m, m/s', stepMs: 1.4 * stepMs, lines: [windLine('ten-minute mean', 'wind.mean10min'), windLine('gust', 'wind.gust3s')], limit: limitOf('design mean wind', site.designWindMs) })}`;
}

function utilisations(
  twin: Twin,
  period: ReportPeriod,
  stepMs: number,
  { logged, highest: peaks }: LoggedPeaks,
): Html {
  const checks = twin.checks.all().filter(({ definition }) => definition.kind !== 'fatigue');
  const ranked = checks.filter(({ id }) => peaks[id]).sort((a, b) => peaks[b.id]![0] - peaks[a.id]![0]);
  const unknown = checks.filter(({ id }) => !peaks[id]).map(({ id }) => id);
  const lines = ranked.slice(0, 4).map(({ id }) => ({
    name: id,
    points: logged.flatMap(({ value }) =>
      value[id] ? [[value[id][1], Math.min(3, value[id][0])] as const] : [],
    ),
  }));
  const rows = ranked.map(({ id, definition: { title, subject, clause, unit, provenance } }) => {
    const [utilisation, timeMs, demand, capacity] = peaks[id]!;
    return [
      title,
      subject,
      utilisation >= 1 ? markup`<strong>${percent(utilisation)} exceeded</strong>` : percent(utilisation),
      `${figure(demand)} of ${figure(capacity)} ${unit}`,
      provenance,
      clause,
      timeOf(timeMs),
    ];
  });
  return markup`<h2>Peak utilisations</h2><p>Of the whole ${stepMs === dayMs ? 'days' : 'hours'} that the period touches.</p>
${plot({ ...period, title: 'The highest', stepMs: 1.4 * stepMs, lines, limit: { name: 'limit', value: 1 } })}
${table(['check', 'subject', 'utilisation', 'demand of capacity', 'demand is', 'clause', 'when'], rows, 'No check had input in the period.')}
${unknown.length > 0 && markup`<p>Never assessed in the period, for want of input or because of the mode: ${unknown.join(', ')}.</p>`}`;
}

function fatigue(twin: Twin, period: ReportPeriod): Html {
  const { fromMs, toMs } = period;
  const isFine = toMs - fromMs <= 32 * dayMs && fromMs > twin.frontierMs - 60 * dayMs;
  const stepMs = isFine ? slotMs : dayMs;
  const joints = [];
  for (const joint of twin.part(Fatigue).results()) {
    const rows = twin.part(FatigueHistory).periods(joint.id, isFine ? '10min' : 'day', fromMs, toMs);
    const sum = (name: 'damage' | 'modelledDamage' | 'coverage'): number =>
      rows.reduce((total, row) => total + row[name], 0);
    let total = 0;
    const points = rows.map(
      (row) => [Date.parse(row.start) + stepMs, (total += row.damage + row.modelledDamage)] as const,
    );
    joints.push({
      joint,
      measured: sum('damage'),
      modelled: sum('modelledDamage'),
      coverage: Math.min(1, (sum('coverage') * stepMs) / (toMs - fromMs)),
      points,
      total,
    });
  }
  joints.sort((a, b) => b.total - a.total);
  const lives = twin.part(Life).results();
  const warnings = new Set(lives.flatMap((life) => life.basis?.warnings ?? []));
  return markup`<h2>Fatigue damage</h2>
${plot({ ...period, title: 'Damage added', stepMs: Infinity, lines: joints.slice(0, 4).map(({ joint, points }) => ({ name: `${joint.id} (${joint.provenance})`, points })) })}
${table(
  [
    'joint',
    'measured in the period',
    'modelled in the period',
    'coverage',
    'to date: prior',
    'measured',
    'modelled',
    'estimated',
    'of the allowable',
  ],
  joints.map(({ joint, measured, modelled, coverage }) => [
    joint.name ? `${joint.id}, ${joint.name}` : joint.id,
    figure(measured),
    figure(modelled),
    joint.samples > 0 ? percent(coverage) : '–',
    ...[joint.priorDamage, joint.damage, joint.modelledDamage, joint.estimatedDamage].map(figure),
    `${percent(joint.totalDamage / joint.allowableDamage)} of ${figure(joint.allowableDamage)}`,
  ]),
)}
<p>The period has the cycles that closed in it. The totals to date also have those still open, and the estimates for holes in the record.</p>
<h2>Remaining life, as of this report</h2>
${table(
  ['joint', 'P10, years', 'P50', 'P90', 'service life used', 'probability of failure', 'inspect by', 'basis'],
  lives.map(({ id, remainingYears: years, inspectBy, basis, serviceLife, probabilityOfFailure, crack }) => [
    crack ? `${id}, found cracked on ${crack.foundOn}` : id,
    figure(years?.p10),
    figure(years?.p50),
    figure(years?.p90),
    serviceLife ? percent(serviceLife.utilisation) : '–',
    figure(probabilityOfFailure ?? undefined),
    inspectBy ?? '–',
    basis
      ? `${basis.method}, ${basis.climate}; ${figure(basis.recordDays)} days of record`
      : 'too short a record',
  ]),
)}
<p>The service life used is 1.1 times the service life over the age at which the joint reaches its allowable damage. Above 100% it falls short.</p>
${[...warnings].map((warning) => markup`<p class="warn">${warning}</p>`)}`;
}

function corrections(twin: Twin, period: ReportPeriod): Html {
  const entries = twin.part(Corrections).list(period);
  return markup`<h2>Corrections to the record</h2>
${table(
  ['when', 'by', 'what', 'why', 'state'],
  entries.map((entry) => [
    timeOf(entry.time),
    entry.by,
    describeCorrection(entry),
    entry.reason,
    entry.withdrawnBy !== null
      ? `withdrawn by correction ${entry.withdrawnBy}`
      : entry.isApplied
        ? 'applied'
        : markup`<strong>not in the damage yet</strong>`,
  ]),
  'None bears on the period.',
)}
${entries.length > 0 && markup`<p>Corrections change the fatigue damage. Peak utilisations and alarms stay as they were met.</p>`}`;
}

function parameters(twin: Twin, channels: readonly ChannelHealth[]): Html {
  const joints = [...twin.part(Fatigue).joints.values()];
  return markup`<h2>Sensors, to date</h2>
${table(
  ['channel', 'kind', 'samples', 'suspect', 'rejected', 'missing', 'holes', 'coverage'],
  channels.map((one) => [
    one.id,
    one.kind,
    one.samples,
    one.suspect,
    one.rejected,
    one.missing,
    one.holes,
    percent(one.coverage),
  ]),
)}
<h2>Rules and parameters</h2><p>${ruleBooks[twin.platform.rules].title}. Service life ${twin.platform.serviceLifeYears} years. Cycles are counted by rainflow, with the residue as half cycles (ASTM E1049).</p>
${table(
  ['joint', 'S-N curve', 'edition', 'SCF', 'thickness, mm', 'yield, MPa', 'element', 'access'],
  joints.map(({ point, settings }) => [
    point.id,
    settings.curve.id,
    settings.curve.source,
    settings.scf,
    ...(point.loadCell
      ? [point.loadCell.thicknessMm ?? '', '']
      : [point.steel.thicknessMm, point.steel.yieldMPa]),
    point.element,
    settings.access,
  ]),
)}`;
}

/** One file with no script and nothing to fetch. */
export function reportOf(
  twin: Twin,
  asked: ReportPeriod,
  events: readonly LoggedEvent[],
  channels: readonly ChannelHealth[],
): string {
  const { id, name = id, type, simulated } = twin.platform;
  const recordFromMs = twin.part(SensorHealth).firstSampleMs;
  const period = {
    ...asked,
    fromMs: recordFromMs < asked.toMs ? Math.max(asked.fromMs, recordFromMs) : asked.fromMs,
    toMs: asked.fromMs < twin.nowMs ? Math.min(asked.toMs, twin.nowMs + 60_000) : asked.toMs,
  };
  const stepMs = twin.part(PeakLog).stepFor(period.fromMs, period.toMs);
  const peaks = twin.part(PeakLog).read(period.fromMs, period.toMs);
  const title = `${name}: ${asked.isStorm ? 'storm' : 'monitoring'} report`;
  const shown = events.filter(({ change }) => !['updated', 'unanswered', 'test'].includes(change));
  return markup`<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title><style>${style}</style></head><body>
<h1>${title}</h1><p>${type} platform <code>${id}</code>, from ${timeOf(period.fromMs)} to ${timeOf(period.toMs)}. Made ${timeOf(twin.nowMs)}. All times are UTC.
${period.fromMs > asked.fromMs && 'The record begins here.'} ${simulated && markup`<strong>This platform and its data are simulated.</strong>`}</p>
${weather(twin, period, stepMs, peaks)}${utilisations(twin, period, stepMs, peaks)}${fatigue(twin, period)}
${corrections(twin, period)}
<h2>Alarms and actions</h2>
${table(
  ['when', 'what', 'priority', 'by', 'message'],
  shown.map((event) => [
    timeOf(event.time),
    event.change,
    event.alarm?.priority,
    event.by,
    [event.alarm?.message ?? event.message, event.comment && ` “${event.comment}”`],
  ]),
)}
${parameters(twin, channels)}
<p>Made by Plimsoll, which monitors and advises. It has no class approval.</p></body></html>`.markup;
}
