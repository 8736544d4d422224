interface TextBlock {
  type: 'text';
  text: string;
  cache_control?: { type: 'ephemeral' };
}

/** Fields to spread into a request: `system` and `messages` for Anthropic, `messages` for OpenAI. */
export interface ModelRequest {
  system?: TextBlock[];
  messages: { role: 'system' | 'user'; content: string }[];
}

/** The stable prefix comes first, and for Anthropic ends at a cache breakpoint. */
export function requestFor(
  provider: 'anthropic' | 'openai',
  text: string,
  prefix: string,
  question: string,
): ModelRequest {
  const user = { role: 'user', content: question } as const;
  if (provider === 'openai') return { messages: text ? [{ role: 'system', content: text }, user] : [user] };
  const blocks: TextBlock[] = [
    { type: 'text', text: prefix, cache_control: { type: 'ephemeral' } },
    { type: 'text', text: text.slice(prefix.length) },
  ];
  return { system: blocks.filter((block) => block.text), messages: [user] };
}
