import { type Command, Option } from 'commander';
import { SheafError } from '../../lib/base/errors.ts';
import { type Grant, issueToken, listTokens, ROLES, type Role, revokeToken } from '../../lib/store/tokens.ts';
import { OWNER_CURE } from '../caller.ts';
import { defineCommand, defineGroup, openStore, report } from '../define.ts';
import { table } from '../format.ts';
import { repeated } from '../options.ts';
import { dim } from '../terminal.ts';

export function register(program: Command): void {
  const token = defineGroup(program, 'token', 'Issue and remove tokens for sheaf serve', [
    'sheaf token add ci --role contributor --project shop',
  ]);
  defineCommand(token, 'list', 'List the tokens', ['sheaf token list'], true).action(
    async (_: object, command: Command) =>
      report(
        command,
        { tokens: listTokens(await openStore(command)) },
        ({ tokens }) => table(tokens.map(rowOf)) || 'No token has been issued.',
      ),
  );
  defineCommand(token, 'add <name>', 'Issue a token. Commits name it as their actor', [
    'sheaf token add ci --role contributor',
  ])
    .addOption(new Option('--role <role>', 'what it may do').choices(ROLES).default('viewer'))
    .option('--project <name>', 'only this project; repeat for several', repeated)
    .action(async (name: string, { role, project }: { role: Role; project?: string[] }, command: Command) => {
      const store = await openStore(command);
      // A token can have more rights than the agent that asks for it.
      if (store.access.agent) throw new SheafError('forbidden', 'Only a person issues tokens.', OWNER_CURE);
      report(
        command,
        issueToken(store, { name, role, projects: project }),
        (issued) => `${issued.token}\n${dim('Keep it now: only its hash is stored.')}`,
      );
    });
  defineCommand(token, 'remove <name>', 'Remove a token; a running server refuses it at once', [
    'sheaf token remove ci',
  ]).action(async (name: string, _: object, command: Command) => {
    revokeToken(await openStore(command), name);
    report(command, { name }, () => `Removed the token ${name}.`);
  });
}

function rowOf({ name, role, projects }: Grant): [string, string] {
  return [name, `${role} of ${projects?.join(', ') ?? 'the whole vault'}`];
}
