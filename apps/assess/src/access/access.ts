import {
  type CanActivate,
  type ExecutionContext,
  ForbiddenException,
  Inject,
  Injectable,
  UnauthorizedException,
} from '@nestjs/common';
import { isLoopback, roles } from '@plimsoll/accounts';
import type { NextFunction, Request, Response } from 'express';
import { type ApiRequest, specOf } from '../http/endpoint';
import { Sessions } from './sessions';

@Injectable()
export class RoleGuard implements CanActivate {
  constructor(@Inject(Sessions) private readonly sessions: Sessions) {}

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<ApiRequest>();
    const role = specOf(context.getHandler())?.role ?? 'engineer';
    request.caller = this.sessions.callerOf(request);
    if (role === 'anyone') return true;
    if (request.caller === undefined)
      throw new UnauthorizedException('Log in, or send an API token as "Authorization: Bearer …".');
    if (roles.indexOf(request.caller.role) < roles.indexOf(role))
      throw new ForbiddenException(
        `This takes the role ${role}, and ${request.caller.name} has the role ${request.caller.role}.`,
      );
    return true;
  }
}

function foreignness({ headers, method, path }: Request, isOpen: boolean): string | undefined {
  const { host = '', origin } = headers;
  // Another site can point its own name at this machine, and would then count as the same origin.
  if (isOpen && !isLoopback(host.replace(/:\d+$/, '').toLowerCase()))
    return 'Without users, Plimsoll answers only to localhost. Add a user to reach it by another name.';
  const isLink = method === 'GET' && headers['sec-fetch-mode'] === 'navigate' && !path.startsWith('/api/');
  const fromElsewhere = ['cross-site', 'same-site'].includes(String(headers['sec-fetch-site'])) && !isLink;
  const otherOrigin =
    origin !== undefined && (!URL.canParse(origin) || new URL(origin).host !== host.toLowerCase());
  return fromElsewhere || otherOrigin ? "Requests from another site's page are refused." : undefined;
}

/** Keeps other sites' pages in the same browser from reading or changing anything. */
export function sameSiteOnly(sessions: Sessions) {
  return (request: Request, response: Response, next: NextFunction): void => {
    response.set({
      'content-security-policy':
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'self'",
      'cross-origin-resource-policy': 'same-origin',
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-store',
    });
    const message = foreignness(request, sessions.isOpen);
    if (message === undefined) next();
    else response.status(403).json({ statusCode: 403, message });
  };
}
