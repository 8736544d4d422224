const WORDS = `a about after again all also am an and any are as at be because been before being between both but by
can could did do does doing dont during each for from further had has have having he her here hers him his how i if im
in into is it its just me might more most much must my no nor not of on once only or other our ours over own shall she
should so some such than that the their theirs them then there these they this those through to too under until upon
us very was we were what when where whether which while who whom whose why will with would you your yours`;

/** English words that say little about a topic. They are indexed for phrases, and dropped from plain questions. */
export const STOP_WORDS: ReadonlySet<string> = new Set(WORDS.split(/\s+/));
