import { failureOf } from './shapes.js';

const NAME = /^(?:sheaf(?: [a-z][a-z-]*)+|route \w+ \S+|tool \w+|\S+)/;

/** Each line of a surface.txt as its name, and the arguments and flags that follow it. */
function entriesOf(surface) {
  const lines = surface.trim().split('\n');
  return new Map(
    lines.map((line) => {
      const [name] = NAME.exec(line);
      return [name, line.slice(name.length).split(' ').filter(Boolean)];
    }),
  );
}

/** The commands, methods, tools and routes for which the outcomes hold no call that succeeded. */
export function uncalled(surface, outcomes) {
  const succeeded = Object.keys(outcomes).filter((call) => !failureOf(outcomes[call]));
  const called = new Set(succeeded.map((call) => call.split(': ')[0]));
  return [...entriesOf(surface).keys()].filter((name) => !called.has(name));
}

/** The names, flags and fields that only the earlier surface has. A positional argument may change its name. */
export function lostNames(before, now) {
  const entriesNow = entriesOf(now);
  return [...entriesOf(before)].flatMap(([name, words]) => {
    const wordsNow = entriesNow.get(name);
    if (!wordsNow) return [name];
    const isKept = (word, at) => (word.startsWith('<') ? wordsNow[at]?.startsWith('<') : wordsNow.includes(word));
    return words.filter((word, at) => !isKept(word, at)).map((word) => `${name} ${word}`);
  });
}
