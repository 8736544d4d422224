import { type Link, wikilinksIn } from '../markdown/links.ts';
import type { Note } from '../note.ts';
import { type Splice, splice } from '../ranges.ts';
import { TOML_TOKEN } from './toml-syntax.ts';

type Retarget = (link: Link) => string | undefined;

/** The splices that give the links in a note's frontmatter their new targets. */
export function retargetHead({ text, bodyStart, format }: Note, targetOf: Retarget): Splice[] {
  const head = text.slice(0, bodyStart);
  if (!format) return retargetYaml(head, targetOf);
  // Only strings hold links: `[[menu]]` is a header in TOML. JSON's strings are TOML's too.
  return [...head.matchAll(TOML_TOKEN)].flatMap(({ 0: token, index }) => {
    const edited = /^["']/.test(token) ? retargetString(token, targetOf) : token;
    return edited === token ? [] : [{ start: index, end: index + token.length, text: edited }];
  });
}

function retargetYaml(head: string, targetOf: Retarget): Splice[] {
  return wikilinksIn(head).flatMap((link) => {
    const isSingleQuoted = head[link.start - 1] === "'";
    const target = targetOf(isSingleQuoted ? { ...link, target: link.target.replaceAll("''", "'") } : link);
    if (target === undefined) return [];
    return [{ ...link.targetRange, text: isSingleQuoted ? target.replaceAll("'", "''") : target }];
  });
}

function retargetString(token: string, targetOf: Retarget): string {
  const splices = wikilinksIn(token).flatMap((link) => {
    const target = targetOf(link);
    if (target === undefined) return [];
    return [{ ...link.targetRange, text: token.startsWith('"') ? JSON.stringify(target).slice(1, -1) : target }];
  });
  const edited = splice(token, splices);
  // Between single quotes, TOML has no way to write an apostrophe.
  const needsOtherQuotes = /^'(?!'')/.test(token) && splices.some(({ text }) => text.includes("'"));
  return needsOtherQuotes ? JSON.stringify(edited.slice(1, -1)) : edited;
}
