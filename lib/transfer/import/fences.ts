/** Changes the prose of markdown, and leaves its fenced code as it is. A fence that was left open is closed. */
export function outsideFences(markdown: string, change: (line: string) => string): string {
  let open: string | undefined;
  const lines = markdown.split('\n').map((line) => {
    const [, fence, rest = ''] = /^ *(`{3,}(?!.*`)|~{3,})(.*)$/.exec(line) ?? [];
    if (!open && !fence) return change(line);
    if (!open) open = fence;
    else if (fence?.startsWith(open) && rest.trim() === '') open = undefined;
    return line;
  });
  return (open ? [...lines, open] : lines).join('\n');
}

/** Code in a fence that none of its own lines can close. */
export function fenced(code: string, language: string): string {
  const longest = (code.match(/`{3,}/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${code.trimEnd()}\n${fence}\n`;
}
