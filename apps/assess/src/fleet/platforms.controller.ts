import { Controller, Inject, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { Endpoint } from '../http/endpoint';
import { limit, period } from '../http/inputs';
import { Platforms } from './platforms';

const seaQuery = z.strictObject({ ...period, limit: limit(48, 20_000) });
const trendQuery = z.strictObject({
  signals: z.string().describe('Channel ids, or `<point>.stress`, with commas between.'),
});

@Controller()
export class PlatformsController {
  constructor(@Inject(Platforms) private readonly platforms: Platforms) {}

  @Endpoint('GET /api/v1/platforms', 'viewer', 'Each platform with its mode and its worst check.')
  list() {
    return { platforms: this.platforms.list() };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id',
    'viewer',
    'One platform, its points, and how its samples are flowing.',
  )
  one(@Param('id') id: string) {
    return this.platforms.detail(id);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/checks',
    'viewer',
    'The checks of the present mode, each with its working.',
  )
  checks(@Param('id') id: string) {
    return this.platforms.checks(id);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/values',
    'viewer',
    'Derived values and modelled loads, each with its working.',
  )
  values(@Param('id') id: string) {
    return { values: this.platforms.values(id) };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/channels',
    'viewer',
    "Each channel's health, newest value, coverage and rate, and what became of its samples.",
  )
  channels(@Param('id') id: string) {
    return { channels: this.platforms.channels(id) };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/loggers',
    'viewer',
    "Each logger that has been heard lately, with its clock's offset.",
  )
  loggers(@Param('id') id: string) {
    return { loggers: this.platforms.loggers(id) };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/trends',
    'viewer',
    'The last ten minutes of signals, as the least and greatest sample of each second.',
  )
  trends(@Param('id') id: string, @Query({ schema: trendQuery }) { signals }: z.output<typeof trendQuery>) {
    return { trends: this.platforms.trends(id, signals.split(',')) };
  }

  @Endpoint('GET /api/v1/platforms/:id/sea-states', 'viewer', 'The newest closed windows, oldest first.')
  seaStates(@Param('id') id: string, @Query({ schema: seaQuery }) query: z.output<typeof seaQuery>) {
    return {
      seaStates: this.platforms.seaStates(id, { fromMs: query.from, toMs: query.to, limit: query.limit }),
    };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/sea-states/:start/spectrum',
    'viewer',
    'The wave spectrum of one window, in m²/Hz.',
  )
  spectrum(@Param('id') id: string, @Param('start') start: string) {
    return this.platforms.spectrum(id, start);
  }
}
