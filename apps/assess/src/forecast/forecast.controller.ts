import { Body, Controller, Inject, Param } from '@nestjs/common';
import { z } from 'zod';
import { Endpoint } from '../http/endpoint';
import { ForecastFeed, forecastSchema } from './forecast-feed';

@Controller()
export class ForecastController {
  constructor(@Inject(ForecastFeed) private readonly forecasts: ForecastFeed) {}

  @Endpoint(
    'GET /api/v1/platforms/:id/forecast',
    'viewer',
    'What the forecast, or else the trend, will do to the checks and joints.',
  )
  outlook(@Param('id') id: string) {
    return this.forecasts.outlook(id);
  }

  @Endpoint('POST /api/v1/platforms/:id/forecast', 'operator', 'Replaces the metocean forecast.')
  replace(
    @Param('id') id: string,
    @Body({ schema: forecastSchema }) forecast: z.output<typeof forecastSchema>,
  ) {
    return this.forecasts.set(id, forecast);
  }
}
