import 'reflect-metadata';
import type { AddressInfo } from 'node:net';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { isLoopback, urlOf } from '@plimsoll/accounts';
import { sameSiteOnly } from './access/access';
import { Sessions } from './access/sessions';
import { AssessModule } from './assess.module';
import type { AssessOptions } from './options';

export interface RunningAssess {
  readonly url: string;
  close(): Promise<void>;
}

export async function startAssess(options: AssessOptions): Promise<RunningAssess> {
  const { host, port, tls } = options.http;
  if (options.accounts.all().every(({ kind }) => kind === 'broker') && !isLoopback(host))
    throw new Error(
      `assess will not listen on ${host} without users. Add one with "plimsoll user add", or leave --host at 127.0.0.1.`,
    );
  const app = await NestFactory.create<NestExpressApplication>(AssessModule.with(options), {
    logger: false,
    abortOnError: false,
    forceCloseConnections: true,
    bodyParser: false,
    httpsOptions: tls,
  });
  app.disable('x-powered-by').set('etag', false);
  app.use(sameSiteOnly(app.get(Sessions)));
  // Whatever its stated type: a body that was passed over in silence would lose a comment.
  app.useBodyParser('json', { limit: '1mb', type: () => true });
  if (options.consoleDir) app.useStaticAssets(options.consoleDir);
  const server = await app.listen(port, host).catch(async (error: unknown) => {
    await app.close();
    throw error;
  });
  return {
    url: urlOf(tls ? 'https' : 'http', host, (server.address() as AddressInfo).port),
    close: () => app.close(),
  };
}
