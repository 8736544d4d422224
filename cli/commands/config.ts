import type { Command } from 'commander';
import { assertSetting } from '../../lib/store/settings/config-parse.ts';
import { configSchema, userConfigSchema } from '../../lib/store/settings/config-schema.ts';
import { type ConfigResult, userConfig } from '../../lib/store/settings/configure.ts';
import { resolveUserPath } from '../../lib/store/system/places.ts';
import { defineCommand, report, runOnVault, usageError } from '../define.ts';
import { table } from '../format.ts';
import { typedValue } from '../input.ts';
import { dim } from '../terminal.ts';

interface Options {
  user?: boolean;
  unset?: boolean;
}

export function register(program: Command): void {
  defineCommand(program, 'config [key] [value]', 'List, read or change settings', [
    'sheaf config',
    'sheaf config folder inbox',
    'sheaf config --user vault ~/notes',
  ])
    .option('--user', 'your own settings, which never sync, instead of sheaf.yaml')
    .option('--unset', 'remove the setting')
    .action(async (key: string | undefined, text: string | undefined, { user, unset }: Options, command: Command) => {
      const value = key === 'vault' && text ? resolveUserPath(text) : text && typedValue('', text);
      if (key !== undefined && value !== undefined && !unset)
        assertSetting(user ? userConfigSchema : configSchema, key, value);
      const changes = key !== undefined && (unset || value !== undefined) ? { [key]: unset ? null : value } : {};
      const show = key !== undefined && Object.keys(changes).length === 0 ? renderValue : render;
      if (user) report(command, narrowed(userConfig(changes), key), show);
      else await runOnVault(command, async (vault) => narrowed(await vault.config(changes), key), show);
    });
}

function narrowed(result: ConfigResult, key = ''): ConfigResult {
  const isRelated = (other: string): boolean => `${key}.`.startsWith(`${other}.`) || other.startsWith(`${key}.`);
  const settings = result.settings.filter((setting) => key === '' || isRelated(setting.key));
  if (settings.length === 0)
    throw usageError(`There is no setting "${key}".`, 'sheaf config and sheaf config --user list them.');
  return { ...result, settings };
}

function asText(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

function renderValue(result: ConfigResult): string {
  return result.settings.length === 1 ? asText(result.settings[0]?.value) : render(result);
}

function render({ settings }: ConfigResult): string {
  return table(
    settings.map(({ key, value, description }) => [key, value === undefined ? dim(description) : asText(value)]),
  );
}
