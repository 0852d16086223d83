import { Inject, Injectable } from '@nestjs/common';
import { Clock } from '@plimsoll/jobs';
import { defineTable, type Table } from '@plimsoll/platform';
import { hashToken, isLoopback, LoginLimiter, newSecret, type Person } from '@plimsoll/accounts';
import type { Request } from 'express';
import { Fleet } from '../fleet/fleet';
import { type AssessOptions, OPTIONS } from '../options';
import { AssessState } from '../fleet/state';
import type { Caller } from '../http/endpoint';
import { Refusal } from '../refusal';

export const sessionCookie = 'plimsoll_session';
/** Since the last use: a control room's screen is never logged out in a storm. */
const sessionLastsMs = 7 * 86_400_000;

interface Session {
  readonly name: string;
  /** Of the password's hash, so that a new password ends the session. */
  readonly mark: string;
  readonly usedAtMs: number;
}

const secretOf = (request: Request): string | undefined =>
  new RegExp(`(?:^|; *)${sessionCookie}=([\\w-]+)`).exec(request.headers.cookie ?? '')?.[1];

const sessionTable = defineTable<Session>('session');

/** Who is asking. */
@Injectable()
export class Sessions {
  private readonly table: Table<Session>;
  private readonly limiter = new LoginLimiter();

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(AssessState) state: AssessState,
  ) {
    this.table = state.scope('').table(sessionTable);
  }

  /** No login is needed while there are no users or tokens, and then only on loopback. */
  get isOpen(): boolean {
    return (
      isLoopback(this.options.http.host) && this.options.accounts.all().every(({ kind }) => kind === 'broker')
    );
  }

  callerOf(request: Request): Caller | undefined {
    const token = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    // A token that has been removed must not gain by it, so a request that shows one is judged by it.
    if (token === undefined && this.isOpen) return { name: 'local', role: 'engineer' };
    const person =
      token === undefined ? this.userOf(secretOf(request)) : this.options.accounts.byToken(token);
    return person && { name: person.name, role: person.role };
  }

  async login(address: string, name: string, password: string): Promise<{ secret: string; caller: Caller }> {
    const waitS = this.limiter.attempt(address, name);
    if (waitS > 0) throw new Refusal('too-often', `Too many failed logins. Try again in ${waitS} s.`);
    const account = await this.options.accounts.verify('user', name, password);
    if (account?.kind !== 'user') {
      this.options.logger.warn({ address }, 'A login failed');
      throw new Refusal('unidentified', 'The name or password is wrong.');
    }
    this.limiter.succeeded(address, name);
    for (const key of this.table.keys())
      if (this.clock.nowMs() - this.table.get(key)!.usedAtMs > sessionLastsMs) this.table.delete(key);
    const secret = newSecret();
    this.table.put(hashToken(secret), 0, {
      name,
      mark: hashToken(account.hash),
      usedAtMs: this.clock.nowMs(),
    });
    this.fleet.commit();
    return { secret, caller: { name, role: account.role } };
  }

  logout(request: Request): void {
    this.table.delete(hashToken(secretOf(request) ?? ''));
  }

  private userOf(secret: string | undefined): Person | undefined {
    const key = hashToken(secret ?? '');
    const session = this.table.get(key);
    if (session === undefined || this.clock.nowMs() - session.usedAtMs > sessionLastsMs) return undefined;
    if (this.clock.nowMs() - session.usedAtMs > 3_600_000)
      this.table.put(key, 0, { ...session, usedAtMs: this.clock.nowMs() });
    return this.options.accounts
      .all()
      .find(
        (account): account is Person =>
          account.kind === 'user' &&
          account.name === session.name &&
          hashToken(account.hash) === session.mark,
      );
  }
}
