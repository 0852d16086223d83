import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException, Inject } from '@nestjs/common';
import { OutOfRangeError } from '@plimsoll/rules';
import type { Response } from 'express';
import { type AssessOptions, OPTIONS } from '../options';
import { Refusal, type RefusalKind } from '../refusal';

const statusCodes: Record<RefusalKind, number> = {
  invalid: 400,
  unidentified: 401,
  unknown: 404,
  conflict: 409,
  'too-often': 429,
  unavailable: 503,
};

function statusOf(error: Error): number {
  if (error instanceof Refusal) return statusCodes[error.kind];
  if (error instanceof OutOfRangeError) return 400;
  return error instanceof HttpException ? error.getStatus() : ((error as { status?: number }).status ?? 500);
}

/** Every failure is `{statusCode, message}`. Only those that are not the caller's are logged. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(@Inject(OPTIONS) private readonly options: AssessOptions) {}

  catch(error: Error, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    if (response.destroyed && error.name === 'AbortError') return;
    const statusCode = statusOf(error);
    if (statusCode === 500) this.options.logger.error({ err: error }, 'A request failed');
    const message =
      statusCode === 500 ? "The request failed. The service's log has the cause." : error.message;
    if (response.headersSent) response.end();
    else response.status(statusCode).type('json').json({ statusCode, message });
  }
}
