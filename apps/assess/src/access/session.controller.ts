import { Body, Controller, Inject, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { type Caller, Endpoint, Who } from '../http/endpoint';
import { sessionCookie, Sessions } from './sessions';

const login = z.strictObject({ name: z.string().max(64), password: z.string().max(1000) });

@Controller()
export class SessionController {
  constructor(@Inject(Sessions) private readonly sessions: Sessions) {}

  @Endpoint('GET /api/v1/session', 'anyone', 'Who is logged in, and whether a login is needed.')
  session(@Who() caller: Caller | undefined): { user: Caller | null; open: boolean } {
    return { user: caller ?? null, open: this.sessions.isOpen };
  }

  @Endpoint('POST /api/v1/login', 'anyone', 'Logs in, and sets the session cookie.')
  async login(
    @Body({ schema: login }) { name, password }: z.output<typeof login>,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<{ user: Caller }> {
    const { secret, caller } = await this.sessions.login(request.socket.remoteAddress ?? '', name, password);
    const secure = request.secure || request.headers['x-forwarded-proto'] === 'https';
    response.cookie(sessionCookie, secret, {
      httpOnly: true,
      sameSite: 'strict',
      secure,
      maxAge: 365 * 86_400_000,
    });
    return { user: caller };
  }

  @Endpoint('POST /api/v1/logout', 'anyone', 'Ends the session.')
  logout(@Req() request: Request, @Res({ passthrough: true }) response: Response): { user: null } {
    this.sessions.logout(request);
    response.clearCookie(sessionCookie);
    return { user: null };
  }
}
