const WORDS = `a about after again all also am an and any are as at be because been before being between both but by
can could did do does doing dont during each for from further had has have having he her here hers him his how i if im
in into is it its just me might more most much must my no nor not of on once only or other our ours over own shall she
should so some such than that the their theirs them then there these they this those through to too under until upon
us very was we were what when where whether which while who whom whose why will with would you your yours`;

/** English words that say little about a topic. They are indexed for phrases, and dropped from plain questions. */
export const STOP_WORDS: ReadonlySet<string> = new Set(WORDS.split(/\s+/));

// Articles and prepositions are in so many notes that they weigh nothing anyway. But notes seldom ask, so a question
// word would pass for a rare subject. None of these is an English word, since a vault may mix languages.
const ASKING = `wer wem wen wie wo wann warum wieso welche welcher welches welchen welchem viele
que quien quienes cual cuales cuando donde como cuanto cuanta cuantos cuantas quem qual quais onde quando quanto quantos
qui quoi quel quelle quels quelles quand pourquoi combien che quale quali quanti perche hoe waarom wanneer welke
hangi hangisi nedir nerede neden nasil kac kimdir кто что где когда почему как какои какая какие какое каком каков сколько
في على الى عن كان كانت ان ما ماذا من متى اين كيف كم لماذا هل هو هي اي التي الذي क्या कौन कब कहां कहाँ क्यों कैसे किस किसने कितने कितनी`;

/** The question words of other languages, folded. */
export const QUESTION_WORDS: ReadonlySet<string> = new Set(ASKING.split(/\s+/));
