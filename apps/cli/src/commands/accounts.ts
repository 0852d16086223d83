import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { type Account, hashPassword, hashToken, newSecret, type Role, roles } from '@plimsoll/accounts';
import { type Command, Option } from 'commander';
import { accountsIn } from '../data-folder';
import { printResult } from '../output/print';
import { formatSection } from '../output/table';
import { dataOption } from '../services/flags';
import { readSecret } from '../services/secrets';

interface AccountFlags {
  readonly data: string;
  readonly role: Role;
  readonly platform?: string;
  readonly service?: boolean;
  readonly json?: boolean;
}

const leastPasswordChars = 10;

async function askPassword(): Promise<string> {
  if (process.stdin.isTTY) process.stderr.write('Password: ');
  // What is typed goes to no output, and so is not shown.
  const lines = createInterface({
    input: process.stdin,
    output: new Writable({ write: (_chunk, _encoding, done) => done() }),
    terminal: process.stdin.isTTY,
  });
  const { value = '' } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (process.stdin.isTTY) process.stderr.write('\n');
  return value;
}

/** Declares `list` and `remove`, and gives `add` to finish. */
function accountCommands(
  program: Command,
  name: string,
  kind: Account['kind'],
  description: string,
): Command {
  const group = program.command(name).description(description);
  const add = group.command('add').argument('<name>').addOption(dataOption());
  group
    .command('list')
    .description('list them, without their secrets')
    .addOption(dataOption())
    .option('--json', 'print the result as JSON')
    .action(({ data, json }: AccountFlags) => {
      const accounts = accountsIn(data)
        .all()
        .filter((account) => account.kind === kind)
        .map((account) => ({
          name: account.name,
          rights: 'role' in account ? account.role : (account.platform ?? 'every topic'),
        }));
      printResult({ accounts }, json, () =>
        accounts.length === 0
          ? ['There are none.']
          : formatSection('Accounts', ['name', 'rights'], accounts.map(Object.values)),
      );
    });
  group
    .command('remove')
    .description('remove one; a running service notices at once')
    .argument('<name>')
    .addOption(dataOption())
    .action((accountName: string, { data }: AccountFlags) => accountsIn(data).remove(kind, accountName));
  return add;
}

const roleOption = (): Option =>
  new Option('--role <role>', 'what it may do').choices(roles).makeOptionMandatory();

export function accountsCommands(program: Command): void {
  accountCommands(program, 'user', 'user', 'manage the people who may log in')
    .description('add a user, or change one; the password comes from PLIMSOLL_PASSWORD or standard input')
    .addOption(roleOption())
    .action(async (name: string, { data, role }: AccountFlags) => {
      const password = readSecret('PLIMSOLL_PASSWORD') ?? (await askPassword());
      if (password.length < leastPasswordChars)
        throw new Error(`A password needs at least ${leastPasswordChars} characters.`);
      accountsIn(data).put({ kind: 'user', name, role, hash: await hashPassword(password) });
      console.log(`${name} may now log in as ${role}.`);
    });
  accountCommands(program, 'token', 'token', 'manage API tokens')
    .description('make a token and print it, this once')
    .addOption(roleOption())
    .action((name: string, { data, role }: AccountFlags) => {
      const token = `plimsoll_${newSecret()}`;
      accountsIn(data).put({ kind: 'token', name, role, hash: hashToken(token) });
      console.log(token);
    });
  accountCommands(program, 'broker-account', 'broker', "manage the embedded broker's accounts")
    .description('make an account and print its password, this once')
    .addOption(
      new Option('--platform <id>', 'the platform whose sensor topics it may publish on').conflicts(
        'service',
      ),
    )
    .option('--service', 'every topic, for an assess that runs apart')
    .action(async (name: string, { data, platform, service }: AccountFlags) => {
      if (platform === undefined && !service) throw new Error('Give --platform, or --service.');
      const password = newSecret();
      accountsIn(data).put({ kind: 'broker', name, platform, hash: await hashPassword(password) });
      console.log(password);
    });
}
