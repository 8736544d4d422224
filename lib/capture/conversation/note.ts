import { counted, shorten } from '../../base/strings.ts';
import { dayOf, timestamp } from '../../store/note/dates.ts';
import type { Properties } from '../../store/note/frontmatter/yaml-values.ts';
import { sessionId } from './conversation.ts';
import { brief, type Digest } from './digest.ts';
import { type Exchange, outcomeOf } from './exchange.ts';
import { FAILED_HEADING, failureLine } from './failures.ts';
import { code, inertLine } from './inert.ts';

export interface SessionNote {
  id: string;
  /** Made of what never changes, so that every import chooses the same. */
  path: string;
  title: string;
  properties: Properties;
  body: string;
}

const LONGEST_HEADING = 120;
const FIRST_SENTENCE = /^.{20,}?(?:[.!?](?= )|[。！？])/;

function section(heading: string, lines: string[]): string[] {
  return lines.length > 0 ? [heading, lines.join('\n')] : [];
}

/** A heading of its own makes a request and its answer one passage for search. What does not fit there is quoted below. */
function exchangeBlocks({ request, repeat, points }: Exchange): string[] {
  const start = request.length <= LONGEST_HEADING ? request : (FIRST_SENTENCE.exec(request)?.[0] ?? request);
  const heading = shorten(start, LONGEST_HEADING);
  const rest = heading === start ? request.slice(start.length).trim() : `…${request.slice(heading.length - 1).trim()}`;
  const answer = points.map(({ text, isUsers }) => `- ${isUsers ? 'User: ' : ''}${inertLine(text)}`);
  // A heading with nothing under it would join the next request's passage.
  const below = [rest && `> ${inertLine(rest)}`, answer.join('\n')].filter(Boolean);
  return [`### ${inertLine(heading)}${repeat ? ` (${repeat})` : ''}`, ...(below.length > 0 ? below : ['—'])];
}

function leftOutLines({ leftOut: { requests, sentences, failures } }: Digest): string[] {
  const parts = [
    requests > 0 && counted(requests, 'request'),
    sentences > 0 && `${counted(sentences, 'piece')} of answers`,
    failures > 0 && counted(failures, 'failed command'),
  ].filter(Boolean);
  return parts.length > 0 ? [`${parts.join(', ')}. See \`sheaf session export\`.`] : [];
}

export function sessionNote(digest: Digest, project?: string): SessionNote {
  const { agent, conversation = '', created, updated, exchanges } = digest;
  const id = sessionId(agent, conversation);
  const title = digest.title || brief(exchanges[0]?.request ?? 'Conversation', 80);
  const files = digest.files.map(({ path, request }) => `- ${code(path)}: ${inertLine(request)}`);
  const blocks = [
    ...(exchanges.length > 0 ? ['## Asked', ...exchanges.flatMap(exchangeBlocks)] : []),
    ...section('## Outcome', [inertLine(outcomeOf(exchanges)) || 'No answer yet.']),
    ...section('## Files', digest.hasMoreFiles ? [...files, '- (more in sheaf session files)'] : files),
    ...section(FAILED_HEADING, digest.failures.map(failureLine)),
    ...section('## Left out', leftOutLines(digest)),
  ];
  const dates = { created: created && timestamp(created), updated: updated && timestamp(updated) };
  return {
    id,
    path: `sessions/${created ? `${dayOf(created)}-` : ''}${id}.md`,
    title,
    properties: { id, title, type: 'session', project, agent, conversation, ...dates },
    body: `${blocks.join('\n\n')}\n`,
  };
}
