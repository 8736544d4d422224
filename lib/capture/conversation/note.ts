import { counted } from '../../base/strings.ts';
import { dayOf, timestamp } from '../../store/note/dates.ts';
import type { Properties } from '../../store/note/frontmatter/yaml-values.ts';
import { sessionId } from './conversation.ts';
import { brief, type Digest, FIRST_REQUESTS } from './digest.ts';

export interface SessionNote {
  id: string;
  /** Made of what never changes, so that every import chooses the same. */
  path: string;
  title: string;
  properties: Properties;
  body: string;
}

const OWN_HEADING = /^## (?:Asked|Outcome|Files|Failed commands)$/;

/** Quoted talk must not become the note's tags, links or comments. */
export function inert(text: string): string {
  return text.replace(/(`[^`\n]*`)|(?<=\[)\[|(?<=%)%|(?<=<)!(?=--)|(?<!\S)#|`/g, (mark, code) => code ?? `\\${mark}`);
}

function code(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return longest > 0 ? `${fence} ${text} ${fence}` : fence + text + fence;
}

export function sessionNote(digest: Digest, project?: string): SessionNote {
  const { agent, conversation = '', created, updated, requests } = digest;
  const id = sessionId(agent, conversation);
  const title = digest.title || brief(digest.asked[0] ?? 'Conversation', 80);
  const asked = digest.asked.map((request) => `- ${inert(request)}`);
  if (requests > asked.length)
    asked.splice(FIRST_REQUESTS, 0, `- (${counted(requests - asked.length, 'more request')})`);
  const files = digest.files.map(({ path, request }) => `- ${code(path)}: ${inert(request)}`);
  const sections: [string, string[]][] = [
    ['Asked', asked],
    ['Outcome', [inert(brief(digest.outcome, 1200)) || 'No answer yet.'].map((line) => line.replace(/^(?=~~~)/, '\\'))],
    ['Files', digest.hasMoreFiles ? [...files, '- (more in sheaf session files)'] : files],
    ['Failed commands', digest.failed.map((command) => `- ${code(command)}`)],
  ];
  const dates = { created: created && timestamp(created), updated: updated && timestamp(updated) };
  return {
    id,
    path: `sessions/${created ? `${dayOf(created)}-` : ''}${id}.md`,
    title,
    properties: { id, title, type: 'session', project, agent, conversation, ...dates },
    body: sections
      .filter(([, lines]) => lines.length > 0)
      .map(([heading, lines]) => `## ${heading}\n\n${lines.join('\n')}\n`)
      .join('\n'),
  };
}

function sectionsOf(body: string): [heading: string, text: string][] {
  return body.split(/^(?=#{1,6} )/m).map((text) => [text.split('\n', 1)[0]?.trim() ?? '', text]);
}

const linesOf = (section = ''): string[] => section.trimEnd().split('\n').slice(1);

/**
 * The `fresh` body with the user's changes to the `previous` one: lines added stay, and lines deleted stay away.
 * Without `previous`, the first block under each of Sheaf's headings is taken for Sheaf's.
 */
export function mergedBody(current: string, fresh: string, previous?: string): string {
  if (current === previous) return fresh;
  if (fresh === previous) return current;
  const [news, olds] = [new Map(sectionsOf(fresh)), new Map(sectionsOf(previous ?? ''))];
  const kept = sectionsOf(current).map(([heading, text]) => {
    const section = OWN_HEADING.test(heading) ? news.get(heading) : undefined;
    news.delete(heading);
    // Moving lines could take them out of a span that the user has hidden.
    if (!section || /(?<!`)<\/?private/i.test(text)) return text;
    const [now, next] = [linesOf(text), linesOf(section)];
    const old =
      previous === undefined ? now.join('\n').trim().split('\n\n', 1).join().split('\n') : linesOf(olds.get(heading));
    const ours = next.filter((line) => now.includes(line) || !old.includes(line));
    const theirs = now.filter((line) => !line || !(old.includes(line) || next.includes(line)));
    const blocks = [heading, ours.join('\n'), theirs.join('\n')].map((block) => block.replace(/^\n+|\n+$/g, ''));
    return blocks.filter(Boolean).join('\n\n') + (/\n*$/.exec(text)?.[0] || '\n');
  });
  const added = [...news].filter(([heading]) => !olds.has(heading)).map(([, text]) => `\n${text.trimEnd()}\n`);
  return [...kept, ...added].join('');
}
