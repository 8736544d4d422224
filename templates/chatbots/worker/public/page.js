// Notes and answers are only ever added as text, so no markup in them runs.
const form = document.querySelector('form');
const button = form.querySelector('button');
const answer = document.querySelector('#answer');
const list = document.querySelector('#sources');

function itemOf({ title, heading, url }) {
  const link = document.createElement('a');
  link.textContent = heading && heading !== title ? `${title} › ${heading}` : title;
  if (/^https?:\/\//i.test(url)) link.href = url;
  const item = document.createElement('li');
  item.append(link);
  return item;
}

// Passages are laid out for a model. A reader needs no quote marks or escapes, and has the addresses in the list.
function readable(passages, sources) {
  return sources
    .reduce((text, { url }) => text.replace(` (${url})\n`, '\n'), passages)
    .replace(/^> ?/gm, '')
    .replace(/\\([<[\]#%*_])/g, '$1');
}

function show({ sources, passages, text, error }) {
  if (sources) list.replaceChildren(...sources.map(itemOf));
  if (sources?.length === 0) answer.append('Nothing in the notes matches.');
  if (error) answer.append(answer.textContent ? `\n\n${error}` : error);
  answer.append(passages ? readable(passages, sources) : (text ?? ''));
}

// A plain JSON reply is one line, so this reads it as well as a stream.
async function ask(question) {
  const response = await fetch('/api/chat', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ question }),
  });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split('\n');
    unfinished = lines.pop();
    for (const line of lines) show(JSON.parse(line));
  }
  if (unfinished) show(JSON.parse(unfinished));
}

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  answer.replaceChildren();
  list.replaceChildren();
  button.disabled = true;
  await ask(form.elements.question.value).catch(() => show({ error: 'The request failed. Ask again.' }));
  button.disabled = false;
});
