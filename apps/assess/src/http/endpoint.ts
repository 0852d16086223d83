import {
  applyDecorators,
  createParamDecorator,
  type ExecutionContext,
  Get,
  HttpCode,
  Post,
  SetMetadata,
} from '@nestjs/common';
import type { Role } from '@plimsoll/accounts';
import type { Request, Response } from 'express';

export interface EndpointSpec {
  /** The least role that may use it. */
  readonly role: Role | 'anyone';
  readonly summary: string;
  /** Where the answer is not JSON. A JSON answer is described by the method's return type. */
  readonly contentType?: string;
}

export interface Caller {
  readonly name: string;
  readonly role: Role;
}

export type ApiRequest = Request & { caller?: Caller };

const ENDPOINT = 'plimsoll:endpoint';

/** Declares an API route and who may use it. The guard and the OpenAPI document both read this. */
export function Endpoint(
  route: `${'GET' | 'POST'} /${string}`,
  role: EndpointSpec['role'],
  summary: string,
  { contentType }: Pick<EndpointSpec, 'contentType'> = {},
): MethodDecorator {
  const [method, path] = route.split(' ');
  const spec: EndpointSpec = { role, summary, contentType };
  return applyDecorators((method === 'GET' ? Get : Post)(path), HttpCode(200), SetMetadata(ENDPOINT, spec));
}

export function specOf(handler: object): EndpointSpec | undefined {
  return Reflect.getMetadata(ENDPOINT, handler) as EndpointSpec | undefined;
}

export const Who = createParamDecorator(
  (_: unknown, context: ExecutionContext): Caller | undefined =>
    context.switchToHttp().getRequest<ApiRequest>().caller,
);

/** A signal that is aborted when the caller hangs up, for long work that nobody else wants. */
export const HangUp = createParamDecorator((_: unknown, context: ExecutionContext): AbortSignal => {
  const hangUp = new AbortController();
  const response = context.switchToHttp().getResponse<Response>();
  response.once('close', () => response.writableEnded || hangUp.abort());
  return hangUp.signal;
});
