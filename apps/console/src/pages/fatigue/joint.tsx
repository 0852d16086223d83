import type { FatigueResult, LifeResult, PlatformDetail } from '@plimsoll/api';
import type { JSX } from 'preact';
import { duration, figure, percent, utc, years } from '../../format';
import { Facts, Panel } from '../../parts/layout';
import { DamageChart, HistogramChart } from './charts';
import { RecordsPanel } from './records';

export interface JointProps {
  readonly platform: PlatformDetail;
  readonly joint: FatigueResult;
  readonly life: LifeResult;
}

function DamageFacts({ joint, life }: JointProps): JSX.Element {
  const parameters = joint.ledgers.find(({ status }) => status === 'current')?.parameters;
  const parts = [
    ...Object.entries(joint.models).map(([model, damage]) => `${figure(damage)} is modelled (${model}).`),
    ...joint.estimates.map(
      ({ damage, seconds, method }) =>
        `${figure(damage)} is estimated for ${duration(seconds)} without data, by ${method.replaceAll('-', ' ')}.`,
    ),
    joint.unestimatedS > 0 && `${duration(joint.unestimatedS)} without data could not be estimated.`,
    joint.ledgers.some(({ status }) => status === 'earlier-parameters') &&
      'Part was counted with earlier settings, and waits for a reassessment.',
    joint.repairedAt && `Counted since the repair of ${utc(joint.repairedAt)} UTC.`,
  ];
  return (
    <>
      <Facts
        facts={[
          [`Total, mostly ${joint.mostly}`, figure(joint.totalDamage)],
          [`Allowable, ${joint.clause}`, figure(joint.allowableDamage)],
          ['Service life used', percent(life.serviceLife?.utilisation)],
          ['Design line today', figure(life.designLine?.damageNow)],
          ['S-N curve', joint.curve],
          ['Stress concentration', figure(parameters?.scf)],
          ['Thickness', figure(parameters?.thicknessMm, 'mm')],
        ]}
      />
      <p>{parts.filter(Boolean).join(' ')}</p>
    </>
  );
}

function LifeFacts({ life }: JointProps): JSX.Element {
  const { basis, remainingYears, remainingUntil } = life;
  if (!basis || !remainingYears || !remainingUntil)
    return <p class="quiet">The record is still too short for a rate.</p>;
  const quantile = (key: 'p10' | 'p50' | 'p90', name: string): [string, string] => [
    name,
    `${years(remainingYears[key])} years${remainingYears[key] < 1000 ? `, ${remainingUntil[key]}` : ''}`,
  ];
  return (
    <>
      <Facts
        facts={[
          quantile('p10', 'P10, the cautious figure'),
          quantile('p50', 'P50'),
          quantile('p90', 'P90'),
          ['Damage a year', figure(life.damagePerYear)],
          ['Probability of failure', figure(life.probabilityOfFailure)],
          ['Of the design line', percent(life.designLine?.consumption)],
        ]}
      />
      <p>
        Until the allowable damage, from {duration(86_400 * basis.recordDays)} of record and{' '}
        {basis.method === 'mean-rate' ? 'its mean rate' : `the scatter diagram (${basis.climate})`}.
      </p>
      {basis.warnings.map((warning) => (
        <p class="caution">{warning}</p>
      ))}
    </>
  );
}

export function JointPanels(props: JointProps): JSX.Element {
  const { joint } = props;
  return (
    <div class="halves">
      <Panel title={`${joint.id}: damage`}>
        <DamageFacts {...props} />
        <DamageChart {...props} />
      </Panel>
      <Panel title={`${joint.id}: stress ranges`}>
        <Facts
          facts={[
            ['Cycles', figure(joint.cycles)],
            ['Largest nominal range', figure(joint.maxRangeMPa, 'MPa')],
            ['At the hot spot', figure(joint.maxHotSpotRangeMPa, 'MPa')],
          ]}
        />
        <HistogramChart {...props} />
      </Panel>
      <Panel title={`${joint.id}: remaining life`}>
        <LifeFacts {...props} />
      </Panel>
      <RecordsPanel {...props} />
    </div>
  );
}
