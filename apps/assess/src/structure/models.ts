import { Inject, Injectable } from '@nestjs/common';
import { ModelBias, ModeTracking, NaturalFrequencies, type Twin } from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';

/** Model bias and natural frequencies. */
@Injectable()
export class Models {
  constructor(@Inject(Fleet) private readonly fleet: Fleet) {}

  summary(id: string) {
    const twin = this.fleet.twin(id);
    return {
      bias: twin.part(ModelBias).results(),
      naturalFrequenciesHz: twin.part(NaturalFrequencies).tracked.map((tracked) => tracked.summary()),
    };
  }

  relearn(id: string, by: string) {
    const reset = (twin: Twin): void => {
      for (const tracked of twin.part(NaturalFrequencies).tracked) tracked.reset();
      for (const { ratio } of twin.part(ModelBias).tracked) ratio.reset();
      twin.part(ModeTracking).reset();
    };
    const message = 'The baselines of model bias and natural frequency are being learnt anew.';
    this.fleet.act(id, reset, { change: 'reassessment', by, message });
    return this.summary(id);
  }
}
