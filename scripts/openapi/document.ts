import { PARAMTYPES_METADATA, ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { ModulesContainer, NestFactory } from '@nestjs/core';
import {
  ApiExtension,
  ApiOperation,
  ApiResponse,
  DocumentBuilder,
  type OpenAPIObject,
  SwaggerModule,
} from '@nestjs/swagger';
import { AssessModule, type AssessOptions, specOf } from '@plimsoll/assess';
import { z } from 'zod';
import { Answers } from './answers';

const failure = (status: number | 'default', description: string): MethodDecorator =>
  ApiResponse({ status, description, schema: { $ref: '#/components/schemas/Failure' } });

const failureSchema = {
  type: 'object',
  properties: { statusCode: { type: 'integer' }, message: { type: 'string' } },
  required: ['statusCode', 'message'],
};

/** Tells @nestjs/swagger what each route's `@Endpoint` and return type say. */
function describe(controller: { name: string; prototype: object }, answers: Answers): void {
  const { prototype } = controller;
  for (const [method, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    const spec = descriptor.value && specOf(descriptor.value);
    if (!spec) continue;
    const { role, summary, contentType } = spec;
    const parameters: { schema?: unknown }[] = Object.values(
      Reflect.getMetadata(ROUTE_ARGS_METADATA, controller, method) ?? {},
    );
    // esbuild records no parameter types. Those without a schema are parts of the path, and so text.
    Reflect.defineMetadata(
      PARAMTYPES_METADATA,
      parameters.map(() => String),
      prototype,
      method,
    );
    const schema = contentType
      ? { type: contentType.endsWith('json') ? 'object' : 'string' }
      : answers.of(controller.name, method);
    const decorators = [
      ApiOperation({ summary, ...(role === 'anyone' && { security: [] }) }),
      ApiExtension('x-role', role),
      ApiResponse({
        status: 200,
        description: summary,
        content: { [contentType ?? 'application/json']: { schema } },
      }),
      ...(parameters.some((parameter) => parameter.schema)
        ? [failure(400, 'The message names what is wrong.')]
        : []),
      ...(role === 'anyone'
        ? []
        : [failure(401, 'No valid login or token.'), failure(403, `It takes the role ${role}.`)]),
      failure(
        'default',
        'Any other failure, such as 404 for an unknown id, 409 for a conflict, or 503 while the disk is full.',
      ),
    ];
    for (const decorate of decorators) decorate(prototype, method, descriptor);
  }
}

function inputSchemaOf(type: unknown): { schema: object } {
  const { $schema: _dialect, ...schema } = z.toJSONSchema(type as z.ZodType, {
    io: 'input',
    unrepresentable: 'any',
  });
  return { schema };
}

/** assess's API. Its modules are only looked at, not started. */
export async function openApiDocument(): Promise<OpenAPIObject> {
  const app = await NestFactory.create(AssessModule.with({} as AssessOptions), {
    preview: true,
    logger: false,
    abortOnError: false,
  });
  const answers = new Answers('apps/assess/src');
  for (const { controllers } of app.get(ModulesContainer).values())
    for (const { metatype } of controllers.values()) describe(metatype!, answers);
  const settings = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Plimsoll')
    .setVersion('1')
    .addSecurity('token', { type: 'http', scheme: 'bearer' })
    .addSecurity('session', { type: 'apiKey', in: 'cookie', name: 'plimsoll_session' })
    .addSecurityRequirements('token')
    .addSecurityRequirements('session')
    .build();
  const document = SwaggerModule.createDocument(app, settings, { standardSchemaConverter: inputSchemaOf });
  Object.assign((document.components!.schemas ??= {}), answers.components, { Failure: failureSchema });
  // A POST without a body counts as one with `{}`.
  for (const { post } of Object.values(document.paths)) {
    const body = post?.requestBody;
    if (body && 'content' in body) body.required = 'required' in body.content['application/json']!.schema!;
  }
  return document;
}
