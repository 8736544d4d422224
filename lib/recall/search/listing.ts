import type { SeenNote } from '../../store/gate/cleared.ts';
import { timestamp } from '../../store/note/dates.ts';

/** How a note appears in lists and search results. */
export interface ListedNote {
  path: string;
  title: string;
  id?: string;
  type: string;
  tags: string[];
  project?: string;
  status?: string;
  review?: 'pending' | 'held';
  created?: string;
}

export function listed({ path, title, id, type, tags, project, status, review, created }: SeenNote): ListedNote {
  return {
    path,
    title,
    id,
    type,
    tags: [...tags],
    project,
    status,
    review,
    created: created === undefined ? undefined : timestamp(created),
  };
}
