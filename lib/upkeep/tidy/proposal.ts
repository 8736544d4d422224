import { composeNote } from '../../store/note/frontmatter/edit.ts';
import type { Properties } from '../../store/note/frontmatter/yaml-values.ts';
import { linkTo } from '../../store/write/edits.ts';

export const PROPOSAL_KINDS = [
  'duplicate',
  'contradiction',
  'stale',
  'fading',
  'digest',
  'lesson',
  'procedure',
  'precedent',
] as const;

/** A judgement call for the review queue. */
export interface Proposal {
  kind: (typeof PROPOSAL_KINDS)[number];
  /** The notes that it is about. Of a duplicate or a contradiction, the first would stay. */
  paths: string[];
  reason: string;
}

/** A proposal as a held note: one that is itself worth keeping, or an instruction that approval carries out. */
export interface DraftProposal extends Proposal {
  title: string;
  properties: Properties;
  body: string;
}

export type Action = 'merge' | 'supersede' | 'archive';

const EFFECTS: Record<Action, string> = {
  merge:
    "Approving adds the others' own lines, tags and sources to the first, points their links at it, and retires them.",
  supersede: 'Approving retires the second as superseded by the first.',
  archive: 'Approving archives it. sheaf restore brings it back.',
};

export function instruction(proposal: Proposal, action: Action, title: string): DraftProposal {
  const links = proposal.paths.map(linkTo);
  const properties = action === 'archive' ? { retire: links } : { keep: links[0], retire: links.slice(1) };
  const body = `${proposal.reason}\n\n${links.map((link) => `- ${link}\n`).join('')}\n${EFFECTS[action]}\n`;
  return { ...proposal, title, body, properties: { type: 'proposal', action, ...properties } };
}

export function heldText({ title, properties, body, kind }: DraftProposal, id: string, created: string): string {
  return composeNote(
    { id, title, ...properties, created, author: 'tidy', source: `sheaf tidy: ${kind}`, review: 'held' },
    body,
  );
}
