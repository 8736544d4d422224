import { messageOf } from '../../base/errors.ts';
import type { Store } from '../../store/store.ts';
import { checkCache } from './check-cache.ts';
import { checkGitVersion } from './check-git-version.ts';
import { checkNotes } from './check-notes.ts';
import { checkSetup } from './check-setup.ts';
import { checkWindowsNames } from './check-windows-names.ts';
import type { Diagnosis, Finding, History } from './finding.ts';

export interface DoctorOptions {
  /** Mend what can be mended without touching a note. */
  fix?: boolean;
}

export interface DoctorResult {
  /** True when no problem is an error. */
  ok: boolean;
  problems: Finding[];
  fixed: Finding[];
  /** What was run and worked. Absent when no agent is set up. */
  proved?: string[];
  /** Absent when no agent has a history on this machine. */
  histories?: History[];
}

/** Agents' set-up belongs to a higher layer, so its check is handed in. */
export async function doctor(
  store: Store,
  checkAgents: (store: Store) => Promise<{ found: Diagnosis[]; proved: string[]; histories: History[] }>,
  options: DoctorOptions = {},
): Promise<DoctorResult> {
  const problems: Finding[] = [];
  const fixed: Finding[] = [];
  const own = [
    ...(await checkGitVersion()),
    ...(await checkSetup(store)),
    ...checkCache(),
    ...(await checkWindowsNames(store)),
    ...(await checkNotes(store)),
  ];
  // After the notes, so that the hook finds them indexed.
  const { found, proved, histories } = await checkAgents(store);
  for (const { fix, ...finding } of [...found, ...own]) {
    if (!fix || !options.fix) {
      problems.push({ ...finding, fixable: fix !== undefined });
      continue;
    }
    await fix().then(
      () => fixed.push(finding),
      (error) => problems.push({ ...finding, hint: messageOf(error) }),
    );
  }
  return {
    ok: problems.every(({ severity }) => severity !== 'error'),
    problems,
    fixed,
    ...(proved.length > 0 && { proved }),
    ...(histories.length > 0 && { histories }),
  };
}
