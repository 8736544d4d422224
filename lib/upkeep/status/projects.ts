import { compareText } from '../../base/fold.ts';
import { isQueued } from '../../capture/review/queue.ts';
import { isUnfinished } from '../../recall/projects/open-tasks.ts';
import { dateOf } from '../../recall/search/filter.ts';
import type { View } from '../../store/gate/view.ts';
import { timestamp } from '../../store/note/dates.ts';
import { isCurrent } from '../../store/note/status.ts';

export interface ProjectStatus {
  name: string;
  notes: number;
  openTasks: number;
  sessions: number;
  review: number;
  /** When its latest note was written. */
  last: string;
}

/** The most recently active first. */
export function projectStatuses(view: View): ProjectStatus[] {
  const projects = new Map<string, ProjectStatus>();
  for (const note of view.notesAndHeld()) {
    const { project: name, type } = note;
    if (!name || type === 'template') continue;
    const project = projects.get(name) ?? { name, notes: 0, openTasks: 0, sessions: 0, review: 0, last: '' };
    projects.set(name, project);
    if (isQueued(note)) project.review++;
    if (!isCurrent(note)) continue;
    project[type === 'session' ? 'sessions' : 'notes']++;
    if (isUnfinished(note)) project.openTasks++;
    const written = timestamp(note.updated ?? dateOf(note, view));
    if (written > project.last) project.last = written;
  }
  return [...projects.values()].sort((a, b) => compareText(b.last, a.last) || compareText(a.name, b.name));
}
