import { attempt } from '../../base/attempt.ts';
import { edgesOf } from '../links/link-graph.ts';
import { decode } from '../note/encoding.ts';
import { findCredentials } from '../secrets/credentials.ts';
import type { Store } from '../store.ts';
import { type Reader, RIGHTS } from './audience.ts';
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

/** An attachment cannot be redacted, so one in which a credential can be read is withheld whole. */
export async function openAttachment(store: Store, reader: Reader, path: string): Promise<OpenedAttachment> {
  const bytes = store.read(path);
  if (RIGHTS[reader.audience].wholeText) return { bytes: cleared(bytes) };
  const texts = await readableTexts(path, bytes).catch(() => undefined);
  if (!texts) return { reason: 'its text cannot be read, and so cannot be checked for credentials' };
  const harmless = new Set(reader.harmless);
  const [found] = [path, ...texts].flatMap((text) => findCredentials(text, harmless));
  return found ? { reason: `it holds a credential (${found.kind})` } : { bytes: cleared(bytes) };
}
