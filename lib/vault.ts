import { toSheafError } from './errors.ts';
import type { AddInput, AddResult } from './operations/add.ts';
import type { AskOptions, AskResult } from './operations/ask.ts';
import type { BuildOptions, BuildResult } from './operations/build.ts';
import type { ConfigResult } from './operations/config.ts';
import type { ContextOptions, ContextResult } from './operations/context.ts';
import type { DiffResult } from './operations/diff.ts';
import type { DoctorOptions, DoctorResult } from './operations/doctor.ts';
import type { EditInput, EditResult } from './operations/edit.ts';
import type { EvalOptions, EvalResult } from './operations/eval.ts';
import type { ExportOptions, ExportResult } from './operations/export.ts';
import type { ExtractInput, ExtractResult } from './operations/extract.ts';
import type { FeedbackOptions, FeedbackResult } from './operations/feedback.ts';
import type { GraphOptions, GraphResult } from './operations/graph.ts';
import type { HistoryOptions, HistoryResult } from './operations/history.ts';
import type { ImportOptions, ImportResult } from './operations/import.ts';
import type { LinksResult } from './operations/links.ts';
import type { ListOptions, ListResult } from './operations/list.ts';
import type { MoveResult } from './operations/move.ts';
import type { IndexResult } from './operations/prepare.ts';
import type { RemoveMatchingOptions, RemoveMatchingResult, RemoveResult } from './operations/remove.ts';
import type { RerankDocument, RerankOptions, RerankResult } from './operations/rerank.ts';
import type { RestoreResult } from './operations/restore.ts';
import type { ReviewItem } from './operations/review.ts';
import type { SearchOptions, SearchResult } from './operations/search.ts';
import type { ShowOptions, ShowResult } from './operations/show.ts';
import type { StandingResult } from './operations/standing.ts';
import type { StatusResult } from './operations/status.ts';
import type { SyncOptions, SyncResult } from './operations/sync.ts';
import type { Task, TaskFilter, TaskInput } from './operations/task.ts';
import type { TidyOptions, TidyResult } from './operations/tidy.ts';
import type { VerifyOptions, VerifyResult } from './operations/verify.ts';
import type { Decided, Selection } from './review/decide.ts';
import type { QueuedNote, QueueFilter } from './review/queue.ts';
import type { FileChange } from './sessions/files.ts';
import type { SessionImportOptions, SessionImportResult } from './sessions/import.ts';
import type { Session, SessionFilter } from './sessions/lookup.ts';
import type { Verdict } from './usage/feedback.ts';
import type { Store } from './vault/store.ts';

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
    list(filter?: SessionFilter): Promise<{ sessions: Session[] }>;
    /** With `full`, all that was said, which is what `session export` prints. */
    show(session: string, options?: { full?: boolean }): Promise<Session & { text: string }>;
    search(query: string, filter?: SessionFilter): Promise<SearchResult>;
    distill(session: string): Promise<ExtractResult>;
    files(path?: string, filter?: SessionFilter): Promise<{ changes: FileChange[] }>;
    diff(
      session: string,
      options?: { path?: string; cwd?: string },
    ): Promise<{ edits: (FileChange & { diff: string })[] }>;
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

export function vaultOf(store: Store): Vault {
  const inFlight = new Set<Promise<unknown>>();

  /** An operation's code is loaded on its first call, so that a process pays only for what it uses. */
  function lazy<Args extends unknown[], Result>(
    load: () => Promise<Operation<Args, Result>>,
  ): (...args: Args) => Promise<Result> {
    let loading: Promise<Operation<Args, Result>> | undefined;
    return async (...args) => {
      loading ??= load();
      const call = loading.then((operation) => operation(store, ...args));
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
    add: lazy(async () => (await import('./operations/add.ts')).add),
    extract: lazy(async () => (await import('./operations/extract.ts')).extract),
    ask: lazy(async () => (await import('./operations/ask.ts')).ask),
    search: lazy(async () => (await import('./operations/search.ts')).search),
    list: lazy(async () => (await import('./operations/list.ts')).list),
    show: lazy(async () => (await import('./operations/show.ts')).show),
    edit: lazy(async () => (await import('./operations/edit.ts')).edit),
    move: lazy(async () => (await import('./operations/move.ts')).move),
    remove: lazy(async () => (await import('./operations/remove.ts')).remove),
    links: lazy(async () => (await import('./operations/links.ts')).links),
    history: lazy(async () => (await import('./operations/history.ts')).history),
    restore: lazy(async () => (await import('./operations/restore.ts')).restore),
    status: lazy(async () => (await import('./operations/status.ts')).status),
    config: lazy(async () => (await import('./operations/config.ts')).config),
    doctor: lazy(async () => (await import('./operations/doctor.ts')).doctor),
    build: lazy(async () => (await import('./operations/build.ts')).build),
    export: lazy(async () => (await import('./operations/export.ts')).exportNotes),
    removeMatching: lazy(async () => (await import('./operations/remove.ts')).removeMatching),
    retract: lazy(async () => (await import('./operations/standing.ts')).retract),
    archive: lazy(async () => (await import('./operations/standing.ts')).archive),
    pin: lazy(async () => (await import('./operations/standing.ts')).pin),
    sync: lazy(async () => (await import('./operations/sync.ts')).sync),
    verify: lazy(async () => (await import('./operations/verify.ts')).verify),
    review: {
      list: lazy(async () => (await import('./operations/review.ts')).list),
      show: lazy(async () => (await import('./operations/review.ts')).show),
      approve: lazy(async () => (await import('./operations/review.ts')).approve),
      reject: lazy(async () => (await import('./operations/review.ts')).reject),
      merge: lazy(async () => (await import('./operations/review.ts')).merge),
    },
    task: {
      add: lazy(async () => (await import('./operations/task.ts')).add),
      list: lazy(async () => (await import('./operations/task.ts')).list),
      next: lazy(async () => (await import('./operations/task.ts')).next),
      start: lazy(async () => (await import('./operations/task.ts')).start),
      done: lazy(async () => (await import('./operations/task.ts')).done),
    },
    session: {
      import: lazy(async () => (await import('./sessions/import.ts')).importSessions),
      list: lazy(async () => (await import('./sessions/lookup.ts')).list),
      show: lazy(async () => (await import('./sessions/lookup.ts')).show),
      search: lazy(async () => (await import('./sessions/search.ts')).search),
      distill: lazy(async () => (await import('./operations/extract.ts')).distill),
      files: lazy(async () => (await import('./sessions/files.ts')).files),
      diff: lazy(async () => (await import('./sessions/files.ts')).diff),
    },
    context: lazy(async () => (await import('./operations/context.ts')).context),
    feedback: lazy(async () => (await import('./operations/feedback.ts')).feedback),
    graph: lazy(async () => (await import('./operations/graph.ts')).graph),
    index: lazy(async () => (await import('./operations/prepare.ts')).index),
    eval: lazy(async () => (await import('./operations/eval.ts')).evaluate),
    import: lazy(async () => (await import('./operations/import.ts')).importSource),
    importSaved: lazy(async () => (await import('./operations/import.ts')).importSaved),
    rerank: lazy(async () => (await import('./operations/rerank.ts')).rerank),
    tidy: lazy(async () => (await import('./operations/tidy.ts')).tidy),
    diff: lazy(async () => (await import('./operations/diff.ts')).diff),
    async close() {
      await Promise.allSettled(inFlight);
      await store.close();
    },
  };
  stores.set(vault, store);
  return vault;
}
