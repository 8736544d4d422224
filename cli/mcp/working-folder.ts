import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  CLIENT_CAPABILITIES_META_KEY,
  type InputRequiredResult,
  inputRequired,
  inputResponse,
  type Server,
  type ServerContext,
} from '@modelcontextprotocol/server';
import { attempt } from '../../lib/base/attempt.ts';
import { checkoutAt } from '../../lib/recall/projects/identity.ts';

const ROOTS_DEADLINE = 2000;

const isFolder = (path: string): boolean => isAbsolute(path) && Boolean(attempt(() => statSync(path).isDirectory()));

function repositoryOf(folder: string): string | undefined {
  const top = checkoutAt(folder)?.repository.top;
  return top === homedir() ? undefined : top;
}

/** Cursor sets this variable, and joins several folders with commas. */
function workspaceFolders(): string[] {
  const value = process.env.WORKSPACE_FOLDER_PATHS ?? '';
  return isFolder(value) ? [value] : value.split(new RegExp(`[,${delimiter}]`)).map((path) => path.trim());
}

/** Some clients give a path where the protocol has a URI. */
const pathOf = ({ uri }: { uri: string }): string => attempt(() => fileURLToPath(uri)) ?? uri;

/** Where the client works. An editor starts its servers in the home folder, and names its open folders apart. */
export class WorkingFolder {
  private readonly server: Server;
  private readonly start: string;
  private roots?: Promise<string[]>;
  private hasAsked = false;

  constructor(server: Server, start: string) {
    this.server = server;
    this.start = start;
    server.setNotificationHandler('notifications/roots/list_changed', () => {
      this.roots = undefined;
    });
  }

  /** In the current revision a server cannot call the client. It answers a call with its question, once. */
  question({ mcpReq }: ServerContext): InputRequiredResult | undefined {
    const answer = inputResponse(mcpReq.inputResponses, 'roots');
    if (answer.kind === 'roots') this.roots = Promise.resolve(answer.roots.map(pathOf));
    const envelope = mcpReq.envelope as Record<string, { roots?: object }> | undefined;
    const canAnswer = envelope?.[CLIENT_CAPABILITIES_META_KEY]?.roots;
    if (!canAnswer || this.hasAsked || repositoryOf(this.choose(workspaceFolders()) ?? this.start)) return undefined;
    this.hasAsked = true;
    return inputRequired({ inputRequests: { roots: inputRequired.listRoots() } });
  }

  async path(): Promise<string> {
    this.roots ??= this.listRoots();
    return this.choose(await this.roots) ?? this.choose(workspaceFolders()) ?? this.start;
  }

  private async listRoots(): Promise<string[]> {
    if (!this.server.getClientCapabilities()?.roots) return [];
    try {
      return (await this.server.listRoots(undefined, { timeout: ROOTS_DEADLINE })).roots.map(pathOf);
    } catch {
      // A client that does not answer still gets its tools.
      return [];
    }
  }

  /** Of several folders, the repository in which the server was started, else the first repository, else the first. */
  private choose(paths: string[]): string | undefined {
    const folders = paths.filter(isFolder);
    const own = repositoryOf(this.start);
    if (own && folders.some((folder) => repositoryOf(folder) === own)) return this.start;
    return folders.find(repositoryOf) ?? folders[0];
  }
}
