import type { SessionDiff, SessionDiffOptions } from '../agents/conversations/diff.ts';
import type { FileChange } from '../agents/conversations/files.ts';
import type { SessionImportOptions, SessionImportResult } from '../agents/conversations/import.ts';
import type { Session, SessionFilter } from '../agents/conversations/lookup.ts';
import type { RecordResult } from '../agents/conversations/record.ts';
import type { Trace } from '../agents/conversations/trace.ts';
import { toSheafError } from '../base/errors.ts';
import type { AddInput, AddResult } from '../capture/add.ts';
import type { EditInput, EditResult } from '../capture/edit.ts';
import type { ExtractInput, ExtractResult } from '../capture/extract/extract.ts';
import type { MoveResult } from '../capture/move.ts';
import type { RemoveMatchingOptions, RemoveMatchingResult, RemoveResult } from '../capture/remove.ts';
import type { RestoreResult } from '../capture/restore.ts';
import type { Decided, Selection } from '../capture/review/decide.ts';
import type { QueuedNote, QueueFilter } from '../capture/review/queue.ts';
import type { ReviewItem } from '../capture/review/review.ts';
import type { StandingResult } from '../capture/standing.ts';
import type { Task, TaskFilter, TaskInput } from '../capture/task.ts';
import type { BuildOptions, BuildResult } from '../publish/build/build.ts';
import type { AskOptions, AskResult } from '../recall/ask/ask.ts';
import type { ContextOptions, ContextResult } from '../recall/context/context.ts';
import type { EvalOptions, EvalResult } from '../recall/eval/eval.ts';
import type { GraphOptions, GraphResult } from '../recall/graph/graph.ts';
import type { LinksResult } from '../recall/graph/links.ts';
import type { HistoryOptions, HistoryResult } from '../recall/history.ts';
import type { ListOptions, ListResult } from '../recall/search/list.ts';
import type { SearchOptions } from '../recall/search/options.ts';
import type { RerankDocument, RerankOptions, RerankResult } from '../recall/search/rerank.ts';
import type { SearchResult } from '../recall/search/search.ts';
import type { ShowOptions, ShowResult } from '../recall/show.ts';
import type { IndexResult } from '../recall/signals/index-ahead.ts';
import type { Verdict } from '../recall/usage/feedback.ts';
import type { FeedbackOptions, FeedbackResult } from '../recall/usage/give-feedback.ts';
import type { AllowResult } from '../store/secrets/allow.ts';
import type { ConfigResult } from '../store/settings/configure.ts';
import type { Store } from '../store/store.ts';
import type { ExportOptions, ExportResult } from '../transfer/export/export.ts';
import type { ImportOptions, ImportResult } from '../transfer/import/import.ts';
import type { DiffResult } from '../upkeep/diff.ts';
import type { DoctorOptions, DoctorResult } from '../upkeep/doctor/doctor.ts';
import type { StatusResult } from '../upkeep/status/status.ts';
import type { SyncOptions, SyncResult } from '../upkeep/sync/sync.ts';
import type { TidyOptions, TidyResult } from '../upkeep/tidy/tidy.ts';
import type { VerifyOptions, VerifyResult } from '../upkeep/verify.ts';
import { discreetly } from './discreetly.ts';

/**
 * An open vault. Its methods mirror the commands and return what `--json` prints; they fail with a `SheafError`.
 * `note` is an id, a path, a title or an alias.
 */
export interface Vault {
  /** The vault's folder. */
  readonly path: string;
  add(input: AddInput): Promise<AddResult>;
  /** `add --extract`: a model turns the text into held notes. */
  extract(input: ExtractInput): Promise<ExtractResult>;
  ask(question: string, options?: AskOptions): Promise<AskResult>;
  search(query: string, options?: SearchOptions): Promise<SearchResult>;
  list(options?: ListOptions): Promise<ListResult>;
  show(note: string, options?: ShowOptions): Promise<ShowResult>;
  edit(note: string, input: EditInput): Promise<EditResult>;
  move(note: string, path: string): Promise<MoveResult>;
  remove(note: string): Promise<RemoveResult>;
  links(note: string): Promise<LinksResult>;
  history(note?: string, options?: HistoryOptions): Promise<HistoryResult>;
  restore(note: string, rev?: string): Promise<RestoreResult>;
  status(options?: { projects?: boolean }): Promise<StatusResult>;
  /** Lists the settings, after changing those given by dotted key. `null` unsets one. */
  config(changes?: Record<string, unknown>): Promise<ConfigResult>;
  /** Says that the match with this fingerprint, from a warning, is no credential. */
  allow(fingerprint: string, allowed?: boolean): Promise<AllowResult>;
  doctor(options?: DoctorOptions): Promise<DoctorResult>;
  build(options?: BuildOptions): Promise<BuildResult>;
  export(options?: ExportOptions): Promise<ExportResult>;
  /** A preview, unless `yes` is set. */
  removeMatching(options: RemoveMatchingOptions): Promise<RemoveMatchingResult>;
  retract(note: string): Promise<StandingResult>;
  archive(note: string): Promise<StandingResult>;
  pin(note: string, pinned?: boolean): Promise<StandingResult>;
  sync(options?: SyncOptions): Promise<SyncResult>;
  verify(options?: VerifyOptions): Promise<VerifyResult>;
  review: {
    list(filter?: QueueFilter): Promise<{ notes: QueuedNote[] }>;
    show(note: string): Promise<ReviewItem>;
    /** One note, several, or all in the queue that match a filter. */
    approve(notes: Selection): Promise<Decided>;
    reject(notes: Selection): Promise<Decided>;
    merge(note: string, into?: string): Promise<Decided>;
  };
  task: {
    add(input: TaskInput): Promise<AddResult>;
    list(filter?: TaskFilter): Promise<{ tasks: Task[] }>;
    next(filter?: TaskFilter): Promise<{ task: Task | null }>;
    start(task: string): Promise<EditResult>;
    done(task: string): Promise<EditResult>;
  };
  session: {
    import(options?: SessionImportOptions): Promise<SessionImportResult>;
    /** Keeps a run of any framework as a conversation. Give the whole trace each time: a repeat changes nothing. */
    record(trace: Trace): Promise<RecordResult>;
    list(filter?: SessionFilter): Promise<{ sessions: Session[] }>;
    /** With `full`, all that was said, which is what `session export` prints. */
    show(session: string, options?: { full?: boolean }): Promise<Session & { text: string }>;
    search(query: string, filter?: SessionFilter): Promise<SearchResult>;
    distill(session: string): Promise<ExtractResult>;
    files(path?: string, filter?: SessionFilter): Promise<{ changes: FileChange[] }>;
    /** Its edits, or with `with` how it differs from another conversation. */
    diff(session: string, options?: SessionDiffOptions): Promise<SessionDiff>;
  };
  context(query: string, options?: ContextOptions): Promise<ContextResult>;
  feedback(noteOrPack: string, verdict: Verdict, options?: FeedbackOptions): Promise<FeedbackResult>;
  graph(options?: GraphOptions): Promise<GraphResult>;
  /** Fits latent dimensions and embeds passages, where they apply. No search waits for this. */
  index(): Promise<IndexResult>;
  /** Scores search on a file of questions, or on a folder in BEIR's layout. */
  eval(questions: string, options?: EvalOptions): Promise<EvalResult>;
  import(source: string, options?: ImportOptions): Promise<ImportResult>;
  importSaved(options?: Pick<ImportOptions, 'dryRun' | 'prune'>): Promise<ImportResult>;
  rerank(query: string, documents: RerankDocument[], options?: RerankOptions): Promise<RerankResult>;
  tidy(options?: TidyOptions): Promise<TidyResult>;
  /** Each side is a revision, a date or the folder of another vault. */
  diff(from: string, to?: string): Promise<DiffResult>;
  /** Waits for the calls in flight, saves the index and stops watching. */
  close(): Promise<void>;
}

type Operation<Args extends unknown[], Result> = (store: Store, ...args: Args) => Promise<Result>;

const stores = new WeakMap<Vault, Store>();

/** For the adapters, which are handed a vault. Its store is no part of the public interface. */
export function storeOf(vault: Vault): Store | undefined {
  return stores.get(vault);
}

/** For a result that tells of files wherever they are, and was not made from notes that the gate let through. */
const REPORT = { isReport: true };

export function vaultOf(store: Store): Vault {
  const inFlight = new Set<Promise<unknown>>();

  /** An operation's code is loaded on its first call, so that a process pays only for what it uses. */
  function lazy<Args extends unknown[], Result>(
    load: () => Promise<Operation<Args, Result>>,
    { isReport = false } = {},
  ): (...args: Args) => Promise<Result> {
    let loading: Promise<Operation<Args, Result>> | undefined;
    return async (...args) => {
      loading ??= load();
      const call = loading.then((operation) => discreetly(store, args, () => operation(store, ...args), isReport));
      inFlight.add(call);
      try {
        return await call;
      } catch (error) {
        throw toSheafError(error);
      } finally {
        inFlight.delete(call);
      }
    };
  }

  const vault: Vault = {
    path: store.root,
    add: lazy(async () => (await import('../capture/add.ts')).add),
    extract: lazy(async () => (await import('../capture/extract/extract.ts')).extract),
    ask: lazy(async () => (await import('../recall/ask/ask.ts')).ask),
    search: lazy(async () => (await import('../recall/search/search.ts')).search),
    list: lazy(async () => (await import('../recall/search/list.ts')).list),
    show: lazy(async () => (await import('../recall/show.ts')).show),
    edit: lazy(async () => (await import('../capture/edit.ts')).edit),
    move: lazy(async () => (await import('../capture/move.ts')).move, REPORT),
    remove: lazy(async () => (await import('../capture/remove.ts')).remove),
    links: lazy(async () => (await import('../recall/graph/links.ts')).links),
    history: lazy(async () => (await import('../recall/history.ts')).history),
    restore: lazy(async () => (await import('../capture/restore.ts')).restore),
    status: lazy(async () => (await import('../upkeep/status/status.ts')).status),
    config: lazy(async () => {
      const { config } = await import('../store/settings/configure.ts');
      return async (opened: Store, changes: Record<string, unknown> = {}) => {
        const result = await config(opened, changes);
        if (Object.keys(changes).some((key) => key.startsWith('sessions')))
          await (await import('../agents/conversations/archive.ts')).settleExcerpts(opened);
        return result;
      };
    }),
    allow: lazy(async () => (await import('../store/secrets/allow.ts')).allow),
    doctor: lazy(async () => {
      const { doctor } = await import('../upkeep/doctor/doctor.ts');
      const { checkAgents } = await import('../agents/setup/check-agents.ts');
      return (opened: Store, options?: DoctorOptions) => doctor(opened, checkAgents, options);
    }, REPORT),
    build: lazy(async () => (await import('../publish/build/build.ts')).build, REPORT),
    export: lazy(async () => (await import('../transfer/export/export.ts')).exportNotes),
    removeMatching: lazy(async () => (await import('../capture/remove.ts')).removeMatching),
    retract: lazy(async () => (await import('../capture/standing.ts')).retract),
    archive: lazy(async () => (await import('../capture/standing.ts')).archive),
    pin: lazy(async () => (await import('../capture/standing.ts')).pin),
    sync: lazy(async () => (await import('../upkeep/sync/sync.ts')).sync, REPORT),
    verify: lazy(async () => (await import('../upkeep/verify.ts')).verify, REPORT),
    review: {
      list: lazy(async () => (await import('../capture/review/review.ts')).list),
      show: lazy(async () => (await import('../capture/review/review.ts')).show),
      approve: lazy(async () => (await import('../capture/review/review.ts')).approve),
      reject: lazy(async () => (await import('../capture/review/review.ts')).reject),
      merge: lazy(async () => (await import('../capture/review/review.ts')).merge),
    },
    task: {
      add: lazy(async () => (await import('../capture/task.ts')).add),
      list: lazy(async () => (await import('../capture/task.ts')).list),
      next: lazy(async () => (await import('../capture/task.ts')).next),
      start: lazy(async () => (await import('../capture/task.ts')).start),
      done: lazy(async () => (await import('../capture/task.ts')).done),
    },
    session: {
      import: lazy(async () => (await import('../agents/conversations/import.ts')).importSessions),
      record: lazy(async () => (await import('../agents/conversations/record.ts')).record),
      list: lazy(async () => (await import('../agents/conversations/lookup.ts')).list),
      show: lazy(async () => (await import('../agents/conversations/lookup.ts')).show),
      search: lazy(async () => (await import('../agents/conversations/search.ts')).search),
      distill: lazy(async () => (await import('../agents/conversations/distill.ts')).distill),
      files: lazy(async () => (await import('../agents/conversations/files.ts')).files),
      diff: lazy(async () => (await import('../agents/conversations/diff.ts')).diff),
    },
    context: lazy(async () => (await import('../recall/context/context.ts')).context),
    feedback: lazy(async () => (await import('../recall/usage/give-feedback.ts')).feedback),
    graph: lazy(async () => (await import('../recall/graph/graph.ts')).graph),
    index: lazy(async () => (await import('../recall/signals/index-ahead.ts')).index),
    eval: lazy(async () => (await import('../recall/eval/eval.ts')).evaluate),
    import: lazy(async () => (await import('../transfer/import/import.ts')).importSource),
    importSaved: lazy(async () => (await import('../transfer/import/import.ts')).importSaved),
    rerank: lazy(async () => (await import('../recall/search/rerank.ts')).rerank),
    tidy: lazy(async () => (await import('../upkeep/tidy/tidy.ts')).tidy),
    diff: lazy(async () => (await import('../upkeep/diff.ts')).diff),
    async close() {
      await Promise.allSettled(inFlight);
      await store.close();
    },
  };
  stores.set(vault, store);
  return vault;
}
