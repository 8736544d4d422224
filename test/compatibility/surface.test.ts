import { expect, test } from 'vitest';
import { ROUTES } from '../../cli/http/api.ts';
import { buildProgram } from '../../cli/program.ts';
import { jsonSchemaOf, toolsFor } from '../../lib/api/tools/table.ts';
import { folderWith, open } from '../support/vaults.ts';

const fieldsOf = (schema) =>
  Object.keys(jsonSchemaOf(schema).properties ?? {})
    .sort()
    .join(' ');

const SHARED_FLAGS = ['--as-agent', '--as-owner', '--json', '--vault'];

function commandLines(parent, prefix) {
  return parent.commands.flatMap((command) => {
    const flags = command.options.map(({ long }) => long).filter((flag) => !SHARED_FLAGS.includes(flag));
    const name = `${prefix} ${command.name()}`;
    return [
      [name, ...command.registeredArguments.map((argument) => `<${argument.name()}>`), ...flags.sort()].join(' '),
      ...commandLines(command, name),
    ];
  });
}

function methodLines(object, prefix) {
  return Object.entries(object).flatMap(([name, value]) =>
    typeof value === 'object' ? methodLines(value, `${prefix}.${name}`) : [`${prefix}.${name}`],
  );
}

// A line may be added, or gain a word. None may go or lose one: programs are written against them.
test('the commands, methods, tools and routes are those of surface.txt', async () => {
  const program = await buildProgram();
  const lines = [
    ['sheaf', ...program.options.map(({ long }) => long).sort()].join(' '),
    ...commandLines(program, 'sheaf'),
    ...methodLines(await open(folderWith()), 'vault'),
    ...toolsFor({}).map(({ name, input }) => `tool ${name} ${fieldsOf(input)}`),
    ...ROUTES.map(({ method, path, input }) => `route ${method} /v1${path} ${fieldsOf(input)}`),
  ];
  await expect(
    `${lines
      .map((line) => line.trim())
      .sort()
      .join('\n')}\n`,
  ).toMatchFileSnapshot('surface.txt');
});
