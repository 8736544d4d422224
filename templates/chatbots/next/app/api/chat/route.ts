import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { chat } from '../../../chat/index';

async function readIndexFile(fileName: string): Promise<unknown> {
  return JSON.parse(await readFile(join(process.cwd(), 'public', 'notes', fileName), 'utf8'));
}

export function GET(request: Request): Promise<Response> {
  const { OPENAI_API_KEY, OPENAI_BASE_URL, OPENAI_MODEL } = process.env;
  return chat(request, readIndexFile, { OPENAI_API_KEY, OPENAI_BASE_URL, OPENAI_MODEL });
}

export const POST = GET;
