import { oneLine } from '../../base/strings.ts';
import type { Marks } from '../gate/marks.ts';
import { lacksZone } from './dates.ts';
import { isProperties, type Properties } from './frontmatter/yaml-values.ts';
import { propertiesWithoutHidden } from './markdown/without-hidden.ts';
import { pageNameOf } from './page-properties.ts';
import { fileNameOf, withoutExtension } from './paths.ts';
import { aliasesOf, distinctNames, flagOf, tagsOf, textOf, textsOf, timeOf, weightOf } from './properties.ts';
import { syncCopyAt } from './sync-copy.ts';

/** What Sheaf understands of a note's frontmatter and place, without spans and comments. Times are epoch milliseconds. */
export interface Summary extends Marks {
  id?: string;
  title: string;
  aliases: string[];
  tags: string[];
  type: string;
  project?: string;
  status?: string;
  review?: 'pending' | 'held';
  created?: number;
  updated?: number;
  validFrom?: number;
  validTo?: number;
  /** The dates that were written without a zone, and so were read as UTC. */
  zoneless?: DateKey[];
  author?: string;
  importance?: number;
  confidence?: number;
  pinned?: boolean;
  /** Its title or another of these may name a hidden note, or hold a credential. */
  needsCensor?: boolean;
}

const TEMPLATE_FOLDER = /^_?templates\//i;

function zolaTags({ taxonomies }: Properties): string[] {
  return isProperties(taxonomies) ? tagsOf(taxonomies.tags) : [];
}

/** What a body says about its note. */
interface FromBody {
  firstH1: string | undefined;
  tags: string[];
  pageProperties: Properties;
}

export function summarize(path: string, properties: Properties, fromBody: FromBody): Summary {
  const { firstH1, tags: inlineTags, pageProperties: page } = fromBody;
  const pageNames = (key: string): string[] => textsOf(page[key]).map(pageNameOf);
  const open = propertiesWithoutHidden(properties);
  const byKey = new Map(Object.entries(open).map(([key, value]) => [key.toLowerCase(), value]));
  const text = (key: string): string | undefined => textOf(byKey.get(key));
  const fileName = withoutExtension(fileNameOf(path));
  // A template's keys describe the notes to be made from it, not the template.
  const isTemplate = TEMPLATE_FOLDER.test(path);
  const named = [text('title'), textOf(page.title), firstH1].find(
    (title) => title && !(isTemplate && /\{\{|<%/.test(title)),
  );
  // The id, verdict and status in a file-sync tool's copy are its original's.
  const isSyncCopy = syncCopyAt(path) !== undefined;
  const verdict = isSyncCopy ? 'held' : text('review')?.toLowerCase();
  // A rejection typed in Obsidian hides the note at once. The next sync carries it out.
  const review = verdict === 'rejected' ? 'held' : verdict;
  const status = verdict === 'rejected' ? verdict : text('status')?.toLowerCase();
  return {
    id: isSyncCopy ? undefined : text('id'),
    title: (named && oneLine(named)) || fileName,
    aliases: distinctNames([...aliasesOf(byKey.get('aliases') ?? byKey.get('alias')), ...pageNames('alias')]),
    tags: distinctNames([
      ...tagsOf(byKey.get('tags') ?? byKey.get('tag')),
      ...zolaTags(open),
      ...pageNames('tags'),
      ...inlineTags,
    ]),
    type: isTemplate ? 'template' : ((text('type') ?? textOf(page.type))?.toLowerCase() ?? 'note'),
    project: text('project') ?? /^projects\/([^/]+)\//.exec(path)?.[1],
    status: isTemplate || isSyncCopy ? undefined : status,
    review: review === 'pending' || review === 'held' ? review : undefined,
    ...datesOf(byKey, page, fileName),
    author: text('author'),
    importance: weightOf(byKey.get('importance')),
    confidence: weightOf(byKey.get('confidence')),
    pinned: flagOf(byKey.get('pinned')) || undefined,
  };
}

export type DateKey = 'created' | 'updated' | 'validFrom' | 'validTo';

function datesOf(byKey: Map<string, unknown>, page: Properties, fileName: string): Pick<Summary, DateKey | 'zoneless'> {
  const dates: Pick<Summary, DateKey | 'zoneless'> = {};
  const readFirst = (key: DateKey, ...values: unknown[]): void => {
    for (const value of values) {
      dates[key] = timeOf(value, key === 'validTo' ? 'end' : 'start');
      if (dates[key] === undefined) continue;
      if (lacksZone(textOf(value) ?? '')) dates.zoneless = [...(dates.zoneless ?? []), key];
      return;
    }
  };
  const ofPage = page['created-at'] ?? page.created ?? page.date;
  readFirst('created', byKey.get('created'), byKey.get('date'), ofPage, /^\d{4}-\d\d-\d\d/.exec(fileName)?.[0]);
  readFirst('updated', byKey.get('updated'), byKey.get('modified'), page['updated-at'] ?? page.updated);
  readFirst('validFrom', byKey.get('valid_from'));
  readFirst('validTo', byKey.get('valid_to'));
  return dates;
}
