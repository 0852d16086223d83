import { addCheck, addValue, isAvailable, type TwinContext, UnknownInput, type Worksheet } from '../core';
import { Weather } from '../weather';
import { addSampleCheck } from './shared';
import { warnIfIdle } from './unused-settings';

/** `settlement.greatest`, which comes off the air gap, and a fixed platform's limits on settlement. */
export class SettlementChecks {
  constructor(twin: TwinContext) {
    const { type, rules, fixed, channels } = twin.platform;
    const gauges = [...channels.values()].filter(({ kind }) => kind === 'settlement');
    const signalIds = gauges.map(({ id }) => twin.part(Weather).track(id));
    const readingsMm = (sheet: Worksheet, least: number): number[] => {
      const known = signalIds.flatMap((id) => sheet.orMildest([], () => [sheet.need(id).value]));
      if (known.length < least) throw new UnknownInput(sheet.lacking);
      return known;
    };
    if (gauges.length > 0)
      addValue(
        twin,
        { id: 'settlement.greatest', title: 'Greatest settlement', unit: 'm', provenance: 'measured' },
        // Loggers differ in which way is positive, so a movement either way counts as down.
        (sheet) => Math.max(...readingsMm(sheet, 1).map(Math.abs)) / 1000,
      );
    if (type !== 'fixed') return;

    const common = {
      limitState: 'serviceability',
      clause: rules === 'gost-71120' ? 'GOST 11.5.2.8' : fixed?.piles ? 'RS 4.3.2.3' : 'RS 4.3.1.5',
      unit: 'mm',
      provenance: 'measured',
    } as const;
    const { settlementMm, differentialSettlementMm } = fixed ?? {};
    const each = { ...common, kind: 'settlement', title: 'Settlement' };
    const one = { 'a settlement channel': gauges.length > 0 };
    if (settlementMm) warnIfIdle(twin, 'fixed.settlementMm', one);
    if (isAvailable(twin, each, { ...one, 'fixed.settlementMm': settlementMm }))
      for (const { id } of gauges)
        addSampleCheck(twin, { ...each, subject: id }, id, 'either', ({ value }) => ({
          demand: Math.abs(value),
          capacity: settlementMm!,
        }));

    const differential = {
      ...common,
      kind: 'differential-settlement',
      subject: 'platform',
      title: 'Differential settlement',
      action: 'Survey the levels of the deck.',
    };
    const two = { 'two settlement channels': gauges.length > 1 };
    if (differentialSettlementMm) warnIfIdle(twin, 'fixed.differentialSettlementMm', two);
    if (
      isAvailable(twin, differential, { ...two, 'fixed.differentialSettlementMm': differentialSettlementMm })
    )
      addCheck(twin, differential, (sheet) => {
        const known = readingsMm(sheet, 2);
        return {
          demand: Math.max(...known) - Math.min(...known),
          capacity: differentialSettlementMm!,
          formula: 'the greatest reading less the least',
        };
      });
  }
}
