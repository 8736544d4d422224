import { attempt } from '../../base/attempt.ts';
import { edgesOf } from '../links/link-graph.ts';
import { decode } from '../note/encoding.ts';
import { privateSpans } from '../note/markdown/private.ts';
import { hiddenRanges } from '../note/markdown/without-hidden.ts';
import { textsOf } from '../note/properties.ts';
import { findCredentials } from '../secrets/credentials.ts';
import type { Store } from '../store.ts';
import { type Reader, RIGHTS } from './audience.ts';
import type { Censor } from './censor.ts';
import { type Cleared, cleared } from './cleared.ts';
import type { View } from './view.ts';

/** A restricted visitor gets an attachment only if some note uses it, and every note that does is in their sight. */
export function canSeeAttachment(view: View, path: string): boolean {
  if (view.tree.byPath.get(path)?.kind !== 'attachment' || /(?:^|\/)sheaf\.yaml$/.test(path)) return false;
  if (!view.isRestricted) return true;
  const users = edgesOf(view)
    .filter(({ to }) => to === path)
    .map(({ from }) => view.index.note(view.tree.byPath.get(from)?.number ?? -1));
  const project = /^projects\/([^/]+)\//.exec(path)?.[1] ?? users[0]?.project;
  // A contributor could link to any file, so an unreviewed note opens none.
  return users.some(({ review }) => !review) && users.every(view.canSee) && view.inScope({ project });
}

/** Runs of printable bytes, such as a picture's comments. Shorter ones turn up in any compressed data. */
const PRINTABLE_RUN = /[\t\n\r -~]{24,}/g;

async function textOfPdf(bytes: Buffer): Promise<string> {
  const { extractText, getDocumentProxy } = await import('unpdf');
  const document = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0, isEvalSupported: false });
  try {
    return (await extractText(document)).text.join('\n');
  } finally {
    await document.loadingTask.destroy();
  }
}

async function readableTexts(path: string, bytes: Buffer): Promise<string[]> {
  const isText = !bytes.subarray(0, 8000).includes(0) || /^(?:fffe|feff)/.test(bytes.toString('hex', 0, 2));
  const isPdf = bytes.subarray(0, 1024).includes('%PDF-');
  const text = isText && !isPdf ? attempt(() => decode(bytes, path).text) : undefined;
  if (text !== undefined) return [text, text.replace(/<[^<>]*>/g, '')];
  const runs = bytes.toString('latin1').match(PRINTABLE_RUN)?.join('\n') ?? '';
  return isPdf ? [runs, await textOfPdf(bytes)] : [runs];
}

export type OpenedAttachment = { bytes: Cleared<Buffer>; reason?: undefined } | { bytes?: undefined; reason: string };

/** Whom an attachment goes to. A view is one. */
export interface Recipient {
  reader: Reader;
  censor?: Censor;
}

/** In JSON, such as a canvas, each value is a text of its own, and its escapes are undone. */
function partsOf(text: string): string[] {
  const json: unknown = /^\s*[[{]/.test(text) ? attempt(() => JSON.parse(text)) : undefined;
  return json === undefined ? [text] : textsOf(json);
}

function whyWithheld({ reader, censor }: Recipient, path: string, texts: string[]): string | undefined {
  const harmless = new Set(reader.harmless);
  const [found] = [path, ...texts].flatMap((text) => findCredentials(text, harmless));
  if (found) return `it holds a credential (${found.kind})`;
  const parts = texts.flatMap(partsOf);
  if ([...texts, ...parts].some((part) => privateSpans(part).length > 0)) return 'it holds a private span';
  // A canvas's cards are markdown. In other files the marks of a comment mean something else.
  const hidesComments = /\.canvas$/i.test(path) && !RIGHTS[reader.audience].comments;
  if (hidesComments && parts.some((part) => hiddenRanges(part).length > 0)) return 'it holds a comment';
  return parts.some((part) => censor?.namesHidden('', part, path)) ? 'it names a hidden note' : undefined;
}

/** An attachment cannot be redacted, so one that holds what a note would lose is withheld whole. */
export async function openAttachment(store: Store, recipient: Recipient, path: string): Promise<OpenedAttachment> {
  const bytes = store.read(path);
  if (RIGHTS[recipient.reader.audience].wholeText) return { bytes: cleared(bytes) };
  const texts = await readableTexts(path, bytes).catch(() => undefined);
  if (!texts) return { reason: 'its text cannot be read, and so cannot be checked for credentials' };
  const reason = whyWithheld(recipient, path, texts);
  return reason ? { reason } : { bytes: cleared(bytes) };
}
