import type { AnalysedFields } from '../../store/index/entry.ts';
import type { Store } from '../../store/store.ts';
import { type Collected, type CollectOptions, collect } from './collect.ts';
import { type LastBuild, readLastBuild, saveLastBuild } from './last-build.ts';
import type { PackedTerm } from './list-writer.ts';
import { patchedTerms } from './patch-terms.ts';
import { averagesOf, packedTerms } from './postings.ts';
import type { Prepared } from './prepare.ts';

/** Saving costs about as much as reading this share of the notes again. */
const WORTH_SAVING = 0.02;
const NO_TERMS = new Uint8Array();

/** The published notes and their terms. The result is the same with the last build's help and without. */
export async function compile(store: Store, options: CollectOptions): Promise<Collected & { terms: PackedTerm[] }> {
  const last = readLastBuild(store);
  let collected = await collect(store, options, last);
  // Every weight depends on the mean lengths.
  if (collected.reused.size > 0 && String(averagesOf(fieldsOf(collected))) !== last?.averages)
    collected = await collect(store, options);

  const { publication, reused, reusable, tree, reader } = collected;
  const paths = publication.notes.map(({ path }) => path);
  const fresh = { paths, terms: [...packedTerms(fieldsOf(collected))] };
  const terms = last && reused.size > 0 ? patchedTerms(last.index, fresh, reused) : fresh.terms;
  if (isWorthSaving(last, collected)) {
    const prepared = reusable.map(withoutTerms);
    const averages = String(averagesOf(fieldsOf(collected)));
    saveLastBuild(store, { reader, tree: tree.state(), prepared, index: { paths, terms }, averages });
  }
  return { ...collected, terms };
}

function fieldsOf({ publication }: Collected): AnalysedFields[] {
  return publication.notes.map(({ fields }) => fields);
}

/** A note that is no longer published must leave the cache at once, and new numbers make every later patch slow. */
function isWorthSaving(last: LastBuild | undefined, { publication: { notes }, reused, reusable }: Collected): boolean {
  const hasSameNotes =
    last?.index.paths.length === notes.length && notes.every(({ path }, at) => last.index.paths[at] === path);
  return !hasSameNotes || reusable.length - reused.size > WORTH_SAVING * reusable.length;
}

function withoutTerms(prepared: Prepared): Prepared {
  const { note } = prepared;
  if (!note) return prepared;
  const { lengths, fieldEnds } = note.fields;
  const fields = { lengths, terms: NO_TERMS, fieldEnds: fieldEnds.map(() => 0), passageStarts: [] };
  return { ...prepared, note: { ...note, fields } };
}
