import { isDeepStrictEqual } from 'node:util';
import { topicTerms } from '../../engine/text/analyze.ts';
import type { LinkTarget } from '../links/resolver.ts';
import { composeNote } from '../note/frontmatter/edit.ts';
import type { Properties } from '../note/frontmatter/yaml-values.ts';
import type { Link } from '../note/markdown/links.ts';
import { findModuleCode } from '../note/markdown/mdx-modules.ts';
import { privateSpans } from '../note/markdown/private.ts';
import { scanMarkdown } from '../note/markdown/scan.ts';
import { mapTexts, withoutHidden } from '../note/markdown/without-hidden.ts';
import { type Note, parseNote } from '../note/note.ts';
import { headingText } from '../note/passages.ts';
import { isMdxPath } from '../note/paths.ts';
import { cut, type Splice, splice } from '../note/ranges.ts';
import type { Summary } from '../note/summary.ts';
import { findCredentials } from '../secrets/credentials.ts';
import { stripSecrets, stripSecretsDeep } from '../secrets/strip.ts';
import { type Reader, RIGHTS } from './audience.ts';
import { type Cleared, type ClearedText, cleared } from './cleared.ts';
import { bareTarget, type Mention, mayMention, mentionsIn } from './mentions.ts';

/** The names of the file that a link leads to, if the reader may not see that file. */
export type HiddenNames = (link: LinkTarget, from: string) => string[] | undefined;

/** A body whose offsets are those of the note's wording, as the index needs them. */
export interface ClearedBody {
  part(start: number, end: number): ClearedText;
  heading(words: string): ClearedText;
}

/** Text that is not a note's, such as a question or a project's file, without private spans and credentials. */
export function clearText(text: string, harmless?: ReadonlySet<string>): ClearedText {
  return cleared(stripSecrets(text, undefined, harmless));
}

/** Takes out of a note what one reader may not have: spans, comments, credentials and the names of hidden files. */
export class Censor {
  /** How much it has taken out so far. */
  readonly counts = { spans: 0, credentials: 0, links: 0 };
  private readonly reader: Reader;
  private readonly keepsComments: boolean;
  private readonly harmless: ReadonlySet<string>;
  private readonly hiddenNames?: HiddenNames;

  /** Without `hiddenNames`, no link leads to a hidden file. */
  constructor(reader: Reader, hiddenNames?: HiddenNames) {
    this.reader = reader;
    this.keepsComments = RIGHTS[reader.audience].comments;
    this.harmless = new Set(reader.harmless);
    this.hiddenNames = hiddenNames;
  }

  /** The note itself, if nothing had to go. */
  note(note: Note): Cleared<Note> {
    const { path, outline } = note;
    const head = note.text.slice(0, note.bodyStart);
    const properties = this.properties(note.properties, path);
    const isAllOpen = outline.hidden.length + outline.moduleCode.length === 0;
    const open = isAllOpen ? note.body : this.open(note.body);
    // No page shows imports and exports, so the public has no use for them, nor for the files that they name.
    const shown = this.reader.audience === 'public' && isMdxPath(path) ? cut(open, findModuleCode(open)) : open;
    const body = this.redacted(this.unlinked(shown, path, isAllOpen ? outline.links : undefined));
    // A comment in the frontmatter, or a line that could not be read, is in no property.
    const keepsHead = isDeepStrictEqual(properties, note.properties) && this.uncounted().text(head, path) === head;
    if (keepsHead && body === note.body) return cleared(note);
    return cleared(parseNote(path, keepsHead ? head + body : composeNote(properties, body)));
  }

  /** The words by which lists show a note, from its censored text. */
  particulars(path: string, text: string): Partial<Summary> {
    const { id, title, aliases, tags, type, project, status, author } = this.uncounted().note(
      parseNote(path, text),
    ).summary;
    return { id, title, aliases, tags, type, project, status, author };
  }

  properties(properties: Properties, from: string): Cleared<Properties> {
    const entries = Object.entries(properties).flatMap(([key, value]) => {
      const change = (text: string): string => {
        const named = bareTarget(key, text);
        return named && this.isHidden(named, from) ? '' : this.unlinked(this.open(text), from);
      };
      return Object.entries(mapTexts({ [key]: value }, change) ?? {});
    });
    const count = (): void => void this.counts.credentials++;
    return cleared(stripSecretsDeep(Object.fromEntries(entries), count, this.harmless));
  }

  text(text: string, from: string): ClearedText {
    return cleared(this.redacted(this.unlinked(this.open(text), from)));
  }

  /** For a body whose hidden parts are blanked: the same without its links to hidden files, every offset unchanged. */
  masked(visible: string, from: string): string {
    const padded = ({ start, end, text }: Splice): Splice => ({ start, end, text: text.padEnd(end - start) });
    return splice(visible, this.linkCuts(visible, from).map(padded));
  }

  /** Credentials are sought in the whole body, since a key of many lines may cross the border of a part. */
  body(visible: string, from: string): ClearedBody {
    const masked = this.masked(visible, from);
    const credentials = findCredentials(masked, this.harmless);
    return {
      part(start, end) {
        const redactions = credentials
          .filter((found) => found.start < end && found.end > start)
          .map((found) => ({
            start: Math.max(found.start - start, 0),
            end: found.end - start,
            text: `[REDACTED ${found.kind}]`,
          }));
        return cleared(splice(masked.slice(start, end), redactions));
      },
      heading: (words) => {
        if (masked === visible) return clearText(words, this.harmless);
        // The index has a heading's words without their markup, and cannot tell which of them were a link.
        const written = scanMarkdown(visible).headings.find((other) => headingText(visible, other) === words);
        return clearText(written ? headingText(masked, written) : '', this.harmless);
      },
    };
  }

  /** Where a text points at hidden files. */
  hiddenMentions(text: string, from: string): Mention[] {
    return mentionsIn(text, this.reader.sites).filter((mention) => this.isHidden(mention, from));
  }

  /** Whether a value links to a hidden file, or is the name of one. */
  namesHidden(key: string, value: string, from: string): boolean {
    if (!this.hiddenNames) return false;
    const named = bareTarget(key, value);
    return (named && this.isHidden(named, from)) || (mayMention(value) && this.hiddenMentions(value, from).length > 0);
  }

  /** For a second look at text that is counted elsewhere. */
  private uncounted(): Censor {
    return new Censor(this.reader, this.hiddenNames);
  }

  private isHidden(link: LinkTarget, from: string): boolean {
    return this.hiddenNames?.(link, from) !== undefined;
  }

  private open(text: string): string {
    const spans = privateSpans(text);
    this.counts.spans += spans.length;
    return this.keepsComments ? cut(text, spans) : withoutHidden(text);
  }

  private redacted(text: string): string {
    return stripSecrets(text, () => this.counts.credentials++, this.harmless);
  }

  private unlinked(text: string, from: string, links?: Link[]): string {
    const cuts = this.linkCuts(text, from, links);
    this.counts.links += cuts.length;
    return splice(text, cuts);
  }

  /** A link's label stays as plain text, unless it shares a word with the hidden file's names. */
  private linkCuts(text: string, from: string, links?: Link[]): Splice[] {
    if (!this.hiddenNames || !mayMention(text)) return [];
    const cuts = mentionsIn(text, this.reader.sites, links).flatMap(({ start, end, label, embed, anchor, ...link }) => {
      const names = this.hiddenNames?.(link, from);
      if (!names) return [];
      const secret = topicTerms([...names, link.target, anchor].join('\n'));
      const isTelling = embed || mayMention(label) || [...topicTerms(label)].some((term) => secret.has(term));
      return [{ start, end, text: isTelling ? '' : label }];
    });
    // A link can be read in several ways, and counts once.
    return [...new Map(cuts.toReversed().map((found) => [found.start, found])).values()];
  }
}
