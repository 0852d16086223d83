import { Controller, Inject, Param } from '@nestjs/common';
import { Endpoint } from '../http/endpoint';
import { Frames } from './frames';

@Controller()
export class FramesController {
  constructor(@Inject(Frames) private readonly frames: Frames) {}

  @Endpoint(
    'GET /api/v1/platforms/:id/structure',
    'viewer',
    "The frame's nodes and members, and where the gauges and points are on it.",
  )
  geometry(@Param('id') id: string) {
    return this.frames.geometry(id);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/structure/modes',
    'viewer',
    "The frame's mass and natural modes, with their shapes.",
  )
  modes(@Param('id') id: string) {
    return this.frames.modes(id);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/structure/results',
    'viewer',
    "Every member's and joint's utilisation, worst first, and the model's error at the gauges.",
  )
  results(@Param('id') id: string) {
    return this.frames.results(id);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/structure/joints/:point',
    'viewer',
    "One joint's stress concentration factors, and the damage at each of its hot spots.",
  )
  joint(@Param('id') id: string, @Param('point') point: string) {
    return this.frames.joint(id, point);
  }
}
