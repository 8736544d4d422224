import { ChatError } from './errors';

const MAX_CHARACTERS = 500;
const MAX_BODY_BYTES = 8192;

// A free Worker may make 50 requests. A word costs one or two files as a rule, and more if it has many relatives.
const SEARCHED_WORDS = 16;

// The index splits identifiers into parts and unspaced scripts into pairs of letters, so each of those is a word here.
const WORD = /\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{N}+|[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Devanagari}]+|\p{L}/gu;

/** The question of `GET ?q=` or of a POST of `{ "question": … }`. */
export async function questionOf(request: Request): Promise<string> {
  const question = request.method === 'POST' ? await posted(request) : new URL(request.url).searchParams.get('q');
  if (typeof question !== 'string' || !question.trim())
    throw new ChatError(400, 'Ask with GET ?q=… or POST {"question": "…"}.');
  if (question.length > MAX_CHARACTERS) throw tooLong();
  return question.trim();
}

/** The part of a question that is searched. It has no `prefix*`, which can span any number of shards. */
export function searchTextOf(question: string): string {
  const text = question.normalize('NFKC').replaceAll('*', ' ');
  return text.slice(0, [...text.matchAll(WORD)][SEARCHED_WORDS]?.index);
}

async function posted(request: Request): Promise<unknown> {
  const body = await boundedText(request);
  try {
    return JSON.parse(body)?.question;
  } catch {
    throw new ChatError(400, 'The body is not JSON. POST {"question": "…"}.');
  }
}

/** Stops reading at the limit, so that a huge body is never held in memory. */
async function boundedText(request: Request): Promise<string> {
  const reader = request.body?.getReader();
  const decoder = new TextDecoder();
  let text = '';
  let bytes = 0;
  while (reader) {
    const { done, value } = await reader.read();
    if (done) break;
    bytes += value.length;
    if (bytes > MAX_BODY_BYTES) throw tooLong();
    text += decoder.decode(value, { stream: true });
  }
  return text;
}

function tooLong(): ChatError {
  return new ChatError(413, `The question is too long. Keep it within ${MAX_CHARACTERS} characters.`);
}
