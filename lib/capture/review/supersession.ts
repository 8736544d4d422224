import { textOf } from '../../store/note/properties.ts';
import { RETIRED_STATUSES } from '../../store/note/status.ts';
import { type Edits, linkTo } from '../../store/write/edits.ts';

/** Takes a note out of default search. A status of its own, such as a task's, is kept for when it comes back. */
export function retire(edits: Edits, path: string, status: string, successor?: string): void {
  const { properties, summary } = edits.note(path);
  const previous = RETIRED_STATUSES.includes(summary.status ?? '') ? properties.previous_status : properties.status;
  edits.set(path, {
    status,
    previous_status: previous ?? undefined,
    ...(successor && { superseded_by: linkTo(successor) }),
  });
}

function revive(edits: Edits, path: string): void {
  const { previous_status: previous } = edits.note(path).properties;
  edits.set(path, {
    status: Array.isArray(previous) ? previous : textOf(previous),
    previous_status: undefined,
    superseded_by: undefined,
  });
}

/** Revives a note whose replacement stays. That must stop naming it, or it would still count as replaced. */
export function reinstate(edits: Edits, path: string): void {
  for (const successor of edits.linked(edits.note(path), 'superseded_by')) {
    const others = edits.linked(edits.note(successor), 'supersedes').filter((other) => other !== path);
    edits.set(successor, { supersedes: others.length > 0 ? others.map(linkTo) : undefined });
  }
  revive(edits, path);
}

/** When a note goes, those that it replaced come back, or pass to the note that has replaced it in turn. */
export function releasePredecessors(edits: Edits, path: string): void {
  const note = edits.note(path);
  const [successor] = edits.linked(note, 'superseded_by');
  const predecessors = edits.linked(note, 'supersedes').filter((old) => {
    const earlier = edits.note(old);
    return (
      earlier.summary.status === 'superseded' && edits.linked(earlier, 'superseded_by').every((other) => other === path)
    );
  });
  for (const old of predecessors) {
    if (successor) retire(edits, old, 'superseded', successor);
    else revive(edits, old);
  }
  if (!successor) return;
  const inherited = [
    ...edits.linked(edits.note(successor), 'supersedes').filter((other) => other !== path),
    ...predecessors,
  ];
  edits.set(successor, { supersedes: inherited.length > 0 ? inherited.map(linkTo) : undefined });
}
