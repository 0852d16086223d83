import { createHash, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';

/** Each may do what those before it may. */
export const roles = ['viewer', 'operator', 'engineer'] as const;
export type Role = (typeof roles)[number];

const name = z
  .string()
  .regex(/^[\p{L}\d][\p{L}\d._@-]{0,63}$/u, 'A name has up to 64 letters, digits and ". _ @ -".');
const accountSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.enum(['user', 'token']), name, hash: z.string(), role: z.enum(roles) }),
  /** Of the embedded broker. Without a platform it is a service's, which may use every topic. */
  z.object({ kind: z.literal('broker'), name, hash: z.string(), platform: z.string().optional() }),
]);
const fileSchema = z.object({ version: z.literal(1), accounts: z.array(accountSchema) });

export type Account = z.output<typeof accountSchema>;
export type Person = Extract<Account, { role: Role }>;
export type BrokerAccount = Extract<Account, { kind: 'broker' }>;

export const newSecret = (): string => randomBytes(32).toString('base64url');

/** For secrets made by `newSecret`, which are too long to guess and so need no slow hash. */
export const hashToken = (token: string): string => createHash('sha256').update(token).digest('base64url');

export function hashPassword(
  password: string,
  salt = randomBytes(16).toString('base64url'),
): Promise<string> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize('NFKC'), salt, 32, { N: 2 ** 14, r: 8, p: 5 }, (error, key) =>
      error ? reject(error) : resolve(`scrypt$${salt}$${key.toString('base64url')}`),
    ),
  );
}

export const sameSecret = (a: string, b: string): boolean =>
  timingSafeEqual(Buffer.from(hashToken(a)), Buffer.from(hashToken(b)));

/** Users, API tokens and broker accounts in one file. A running service sees a change at its next request. */
export class Accounts {
  private loaded: { readonly stamp: string; readonly accounts: readonly Account[] } = {
    stamp: '',
    accounts: [],
  };

  constructor(readonly file: string) {}

  /** Throws where the file is damaged, which must never pass for "no accounts". */
  all(): readonly Account[] {
    const stats = statSync(this.file, { throwIfNoEntry: false });
    const stamp = stats === undefined ? '' : `${stats.ino} ${stats.mtimeMs} ${stats.size}`;
    if (stamp === this.loaded.stamp) return this.loaded.accounts;
    try {
      this.loaded = {
        stamp,
        accounts:
          stats === undefined ? [] : fileSchema.parse(JSON.parse(readFileSync(this.file, 'utf8'))).accounts,
      };
    } catch (cause) {
      throw new Error(
        `${this.file} cannot be read as an accounts file. Restore it from a backup, or delete it and add the accounts again.`,
        { cause },
      );
    }
    return this.loaded.accounts;
  }

  /** Adds an account, or replaces the one of that kind and name. */
  put(account: Account): void {
    const parsed = accountSchema.safeParse(account);
    if (!parsed.success) throw new Error(parsed.error.issues[0]!.message);
    this.save([...this.without(account.kind, account.name), parsed.data]);
  }

  remove(kind: Account['kind'], accountName: string): void {
    const rest = this.without(kind, accountName);
    if (rest.length === this.all().length)
      throw new Error(`There is no ${kind} "${accountName}" in ${this.file}.`);
    this.save(rest);
  }

  /** Takes as long for an unknown name as for a wrong password. */
  async verify(kind: 'user' | 'broker', accountName: string, password: string): Promise<Account | undefined> {
    const account = this.all().find((one) => one.kind === kind && one.name === accountName);
    const hash = await hashPassword(password, account?.hash.split('$')[1]);
    return account !== undefined && sameSecret(hash, account.hash) ? account : undefined;
  }

  byToken(token: string): Person | undefined {
    const hash = hashToken(token);
    return this.all().find((account): account is Person => account.kind === 'token' && account.hash === hash);
  }

  private without(kind: Account['kind'], accountName: string): Account[] {
    return this.all().filter((account) => account.kind !== kind || account.name !== accountName);
  }

  private save(accounts: readonly Account[]): void {
    mkdirSync(dirname(this.file), { recursive: true });
    writeFileSync(`${this.file}.new`, `${JSON.stringify({ version: 1, accounts }, null, 2)}\n`, {
      mode: 0o600,
      flush: true,
    });
    renameSync(`${this.file}.new`, this.file);
  }
}
