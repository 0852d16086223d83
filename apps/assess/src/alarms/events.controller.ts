import { Controller, Inject, Query, Req, Res } from '@nestjs/common';
import { Clock } from '@plimsoll/jobs';
import type { Request, Response } from 'express';
import { fromEvent, interval, merge, startWith, takeUntil, tap } from 'rxjs';
import { z } from 'zod';
import { EventLog } from './event-log';
import { Endpoint } from '../http/endpoint';
import { Sessions } from '../access/sessions';

const streamQuery = z.strictObject({
  platform: z.string().optional(),
  after: z.coerce.number().int().min(0).optional().describe('An event id. The Last-Event-ID header wins.'),
});

@Controller()
export class EventsController {
  constructor(
    @Inject(Clock) private readonly clock: Clock,
    @Inject(EventLog) private readonly events: EventLog,
    @Inject(Sessions) private readonly sessions: Sessions,
  ) {}

  @Endpoint(
    'GET /api/v1/events',
    'viewer',
    'The history as it grows, as server-sent events, with a heartbeat each second.',
    { contentType: 'text/event-stream' },
  )
  stream(
    @Query({ schema: streamQuery }) { platform, after }: z.output<typeof streamQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): void {
    const { releasedId, idAtStart } = this.events;
    const lastId = /^\d+$/.exec(request.header('last-event-id') ?? '')?.[0];
    // A reader that is ahead of the history last read before a backup was restored.
    let sentId =
      Number(lastId) > releasedId ? idAtStart : Math.min(Number(lastId ?? after ?? Infinity), releasedId);
    response
      .writeHead(200, { 'content-type': 'text/event-stream', 'x-accel-buffering': 'no' })
      .write(`retry: 1000\nid: ${sentId}\n\n`);
    const heartbeats = interval(1000).pipe(
      tap(() => {
        if (this.sessions.callerOf(request) === undefined) response.destroy();
        else if (!response.writableNeedDrain)
          response.write(
            `event: heartbeat\ndata: ${JSON.stringify({ time: new Date(this.clock.nowMs()).toISOString() })}\n\n`,
          );
      }),
    );
    const catchUp = (): void => {
      // A slow reader is not buffered for: the log waits until it drains.
      while (sentId < this.events.releasedId && !response.writableNeedDrain && !response.destroyed) {
        for (const event of this.events.after(sentId)) {
          sentId = event.id;
          if (platform === undefined || event.platform === platform)
            response.write(`id: ${event.id}\ndata: ${JSON.stringify(event)}\n\n`);
        }
      }
    };
    merge(this.events.released, heartbeats, fromEvent(response, 'drain'))
      .pipe(startWith(0), takeUntil(fromEvent(response, 'close')))
      .subscribe({ next: catchUp, error: () => response.destroy() });
  }
}
