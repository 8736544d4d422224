export class ApiError extends Error {
  readonly status: number;
  readonly hint: string;

  constructor(status: number, message: string, hint = '') {
    super(message);
    this.status = status;
    this.hint = hint;
  }
}

export async function request<Result>(path: string, init?: RequestInit): Promise<Result> {
  const unreachable = (): never => {
    throw new ApiError(0, 'The server does not answer.', 'Check that sheaf serve is running.');
  };
  const response = await fetch(`/v1${path}`, init).catch(unreachable);
  const body = await response.json().catch(unreachable);
  if (!response.ok) throw new ApiError(response.status, body.error?.message ?? response.statusText, body.error?.hint);
  return body;
}

/** With `hash`, the server refuses with 412 if the note has changed since it was read. */
export function send<Result>(method: 'POST' | 'PATCH', path: string, body: object, hash?: string): Promise<Result> {
  const headers = { 'Content-Type': 'application/json', ...(hash && { 'If-Match': `"${hash}"` }) };
  return request(path, { method, headers, body: JSON.stringify(body) });
}
