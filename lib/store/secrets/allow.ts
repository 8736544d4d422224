import { SheafError } from '../../base/errors.ts';
import { CONFIG_FILE } from '../settings/config.ts';
import { assertMayAllow, changedSettings } from '../settings/configure.ts';
import type { Store } from '../store.ts';
import type { Written } from '../write/plan.ts';
import { write } from '../write/write.ts';
import { isFingerprint } from './credential.ts';

export interface AllowResult extends Written {
  /** Every fingerprint that is allowed now. */
  harmless: string[];
}

/** Says that the match with this fingerprint is no credential, or takes that back. */
export async function allow(store: Store, fingerprint: string, allowed = true): Promise<AllowResult> {
  assertMayAllow(store);
  // What was given may be the credential itself, so the error does not repeat it.
  if (!isFingerprint(fingerprint))
    throw new SheafError(
      'usage',
      'That is not a fingerprint.',
      'Give the 12 characters that follow "sheaf allow" in the warning, not the value itself.',
    );
  return write(store, 'allow', undefined, async () => {
    const before = (await store.config()).harmless ?? [];
    const harmless = allowed ? [...new Set([...before, fingerprint])] : before.filter((other) => other !== fingerprint);
    const isSame = harmless.length === before.length;
    return {
      subject: `${allowed ? 'Allow' : 'Stop allowing'} ${fingerprint}`,
      changes: isSame ? [] : [changedSettings(store, { harmless: harmless.length > 0 ? harmless : null })],
      result: { harmless },
      warnings: isSame && !allowed ? [`${CONFIG_FILE} does not list ${fingerprint}.`] : [],
    };
  });
}
