import { topicTerms } from '../../engine/text/analyze.ts';
import { composeNote } from '../../store/note/frontmatter-edit.ts';
import { type Link, wikilinksIn } from '../../store/note/links.ts';
import { type Note, parseNote } from '../../store/note/note.ts';
import { cut, splice } from '../../store/note/ranges.ts';
import { scanMarkdown } from '../../store/note/scan.ts';
import type { Properties } from '../../store/note/yaml-values.ts';
import { stripSecrets, stripSecretsDeep } from '../../store/secrets/strip.ts';

function mapTexts(properties: Properties, change: (text: string) => string): Properties {
  return JSON.parse(JSON.stringify(properties), (_, value) => (typeof value === 'string' ? change(value) : value));
}

function withContent(note: Note, properties: Properties, body: string): Note {
  const isSame = body === note.body && JSON.stringify(properties) === JSON.stringify(note.properties);
  return isSame ? note : parseNote(note.path, composeNote(properties, body));
}

/** Cutting one comment out can bring the marks of another together, so it repeats until none is left. */
function withoutHidden(text: string): string {
  const hidden = /%%|<!--|<private/i.test(text) ? scanMarkdown(text).hidden : [];
  return hidden.length > 0 ? withoutHidden(cut(text, hidden)) : text;
}

/** The note without private spans, comments and credentials, in its body and its properties. */
export function withoutSecrets(note: Note, report: (removed: string) => void): Note {
  const properties = stripSecretsDeep(mapTexts(note.properties, withoutHidden), report);
  const visible = note.outline.hidden.length > 0 ? withoutHidden(note.body) : note.body;
  return withContent(note, properties, stripSecrets(visible, report));
}

/**
 * The note without its links to files that are left out. `namesOf` gives such a file's names, and nothing for any
 * other. A label stays as plain text, unless it shares a word with those names.
 */
export function withoutLinksTo(note: Note, namesOf: (link: Link) => string[] | undefined): Note {
  const unlink = (text: string, links: Link[]): string =>
    splice(
      text,
      links.flatMap((link) => {
        const names = namesOf(link);
        if (!names) return [];
        const secret = topicTerms([...names, link.target, link.anchor].join('\n'));
        const isTelling =
          link.embed || /[[\]]/.test(link.label) || [...topicTerms(link.label)].some((term) => secret.has(term));
        return [{ start: link.start, end: link.end, text: isTelling ? '' : link.label }];
      }),
    );
  const properties = mapTexts(note.properties, (text) =>
    unlink(text, [...wikilinksIn(text), ...scanMarkdown(text).links]),
  );
  return withContent(note, properties, unlink(note.body, note.outline.links));
}
