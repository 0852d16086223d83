import {
  applyDecorators,
  BadRequestException,
  createParamDecorator,
  type ExecutionContext,
  Get,
  HttpCode,
  Post,
  SetMetadata,
} from '@nestjs/common';
import { explainIssues } from '@plimsoll/platform';
import type { Role } from '@plimsoll/accounts';
import type { Request } from 'express';
import type { z } from 'zod';

export interface EndpointSpec {
  readonly method: 'GET' | 'POST';
  readonly path: string;
  /** The least role that may use it. */
  readonly role: Role | 'anyone';
  readonly summary: string;
  /** The query of a GET, or the body of a POST. */
  readonly input?: z.ZodType;
  readonly output?: z.ZodType;
  /** Where the answer is not JSON. */
  readonly contentType?: string;
}

export interface Caller {
  readonly name: string;
  readonly role: Role;
}

export type ApiRequest = Request & { caller?: Caller };

export const ENDPOINT = 'plimsoll:endpoint';

/** Every route of the API, as the controllers declare them. */
export const endpoints: EndpointSpec[] = [];

/** Declares a route with who may use it and what it takes. The guard and the OpenAPI document both read this. */
export function Endpoint(
  route: `${EndpointSpec['method']} /${string}`,
  role: EndpointSpec['role'],
  summary: string,
  shapes: Pick<EndpointSpec, 'input' | 'output' | 'contentType'> = {},
): MethodDecorator {
  const [method, path] = route.split(' ') as [EndpointSpec['method'], string];
  const spec = { method, path, role, summary, ...shapes };
  endpoints.push(spec);
  return applyDecorators((method === 'GET' ? Get : Post)(path), HttpCode(200), SetMetadata(ENDPOINT, spec));
}

export function specOf(context: ExecutionContext): EndpointSpec | undefined {
  return Reflect.getMetadata(ENDPOINT, context.getHandler()) as EndpointSpec | undefined;
}

/** The request's query or body, checked against the endpoint's `input`. */
export const Input = createParamDecorator((_: unknown, context: ExecutionContext): unknown => {
  const { method, input } = specOf(context)!;
  const request = context.switchToHttp().getRequest<Request>();
  const data: unknown = method === 'GET' ? { ...request.query } : (request.body ?? {});
  const parsed = input!.safeParse(data);
  if (parsed.success) return parsed.data;
  const mistakes = explainIssues(input!, data, parsed.error.issues).slice(0, 10);
  throw new BadRequestException(
    mistakes.map(({ path, message }) => `${path.join('.') || 'The body'} ${message}`).join(' '),
  );
});

export const Who = createParamDecorator(
  (_: unknown, context: ExecutionContext): Caller | undefined =>
    context.switchToHttp().getRequest<ApiRequest>().caller,
);
