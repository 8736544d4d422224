import { topicTerms } from '../../engine/text/analyze.ts';

const WORDS = `actually ahead alright already anything anyway awesome back bit bye carry cheers come continue cool
done else even everything fine get give go going good got great guess hello help hey hi hmm honestly keep know let
lgtm like look lot many maybe mean need never next nice nope nothing now oh ok okay one perfect please pls probably
proceed quite really remind right say see seem something sorry sound still stuff sure take tell thank thanks thing
think thx try want wait way well went wonder yeah yep yes afternoon evening morning night lol oops wow`;

let terms: Set<string> | undefined;

/** Words that keep a conversation going. They are rare in notes, so rarity alone would take them for a subject. */
export function isSmallTalk(term: string): boolean {
  terms ??= topicTerms(WORDS);
  return terms.has(term);
}
