import { checkNotes } from '../doctor/check-notes.ts';
import { checkSetup } from '../doctor/check-setup.ts';
import type { Finding } from '../doctor/finding.ts';
import { messageOf } from '../errors.ts';
import type { Store } from '../vault/store.ts';

export interface DoctorOptions {
  /** Mend what can be mended without touching a note. */
  fix?: boolean;
}

export interface DoctorResult {
  /** True when no problem is an error. */
  ok: boolean;
  problems: Finding[];
  fixed: Finding[];
}

export async function doctor(store: Store, options: DoctorOptions = {}): Promise<DoctorResult> {
  const problems: Finding[] = [];
  const fixed: Finding[] = [];
  for (const { fix, ...finding } of [...(await checkSetup(store)), ...(await checkNotes(store))]) {
    if (!fix || !options.fix) {
      problems.push({ ...finding, fixable: fix !== undefined });
      continue;
    }
    await fix().then(
      () => fixed.push(finding),
      (error) => problems.push({ ...finding, hint: messageOf(error) }),
    );
  }
  return { ok: problems.every(({ severity }) => severity !== 'error'), problems, fixed };
}
