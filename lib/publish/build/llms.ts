import { counted, oneLine } from '../../base/strings.ts';
import type { NoteCard } from '../../engine/shards/format.ts';
import { type PublicNote, wordsOf } from './prepare.ts';

interface About {
  title: string;
  description?: string;
}

function head({ title, description }: About, count: number): string {
  return `# ${oneLine(title)}\n\n> ${oneLine(description ?? `${counted(count, 'note')}.`)}\n`;
}

/** A table of contents for language models (https://llmstxt.org), with a section per project or top folder. */
export function llmsText(about: About, notes: PublicNote[], cards: NoteCard[]): string {
  const sections = new Map<string, string[]>();
  notes.forEach((note, at) => {
    const { title, url, project, path } = cards[at] as NoteCard;
    const section = oneLine(project ?? /^([^/]+)\//.exec(path)?.[1] ?? 'Notes');
    const { description } = note;
    const address = url.replaceAll('(', '%28').replaceAll(')', '%29');
    if (!sections.has(section)) sections.set(section, []);
    sections
      .get(section)
      ?.push(`- [${title.replace(/[[\]\\]/g, '\\$&')}](${address})${description && `: ${description}`}\n`);
  });
  return [head(about, notes.length), ...[...sections].map(([name, lines]) => `## ${name}\n\n${lines.join('')}`)].join(
    '\n',
  );
}

export function llmsFullText(about: About, notes: PublicNote[], cards: NoteCard[]): string {
  const pages = notes.map(
    (note, at) => `---\n\n# ${note.summary.title}\n\nSource: ${cards[at]?.url}\n\n${wordsOf(note).trim()}\n`,
  );
  return [head(about, notes.length), ...pages].join('\n');
}
