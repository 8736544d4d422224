import { join } from 'node:path';
import type { Command } from 'commander';
import { counted } from '../../lib/base/strings.ts';
import { type ScaffoldResult, scaffold } from '../../lib/publish/scaffold.ts';
import { defineCommand, report } from '../define.ts';
import { indented } from '../format.ts';
import { cyan } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(
    program,
    'scaffold <example> [dir]',
    'Copy a chatbot example, worker or next, that answers from notes',
    ['sheaf scaffold worker', 'sheaf scaffold next ../help-bot'],
  ).action((example: string, folder: string | undefined, _options: object, command: Command) =>
    report(command, scaffold(example, folder ?? `sheaf-${example}`), (result) => render(example, result)),
  );
}

function render(example: string, { path, files }: ScaffoldResult): string {
  const steps = [
    `sheaf build --out "${join(path, 'public', 'notes')}"   # add --base URL to make the sources links`,
    `cd "${path}"`,
    'npm install',
    `npm run dev   # then ${example === 'worker' ? 'open the address that it prints' : 'ask at /api/chat?q=your+question'}`,
    ...(example === 'worker' ? ['npm run deploy'] : []),
  ];
  const secrets = example === 'worker' ? '.dev.vars, and with npx wrangler secret put' : '.env.local, and at your host';
  return [
    `Wrote ${counted(files.length, 'file')} to ${cyan(path)}. Next:`,
    indented(steps.join('\n')),
    `It returns passages. For a model's answers, set OPENAI_API_KEY in ${secrets}.`,
    'Once deployed, it is open to anyone until you add access control.',
  ].join('\n');
}
