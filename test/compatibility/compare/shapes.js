import { schemaBreaks } from './schemas.js';

/** Objects whose keys are data: a signal that had a share, or a type that a note has. Only their values are checked. */
const MAPS = /\.(explain|types)$/;

/** Fields whose values programs branch on. Each value that the release gave must still be given. */
const CODES = [
  /^\.(exit|httpStatus|mimeType|isError|event)$/,
  /\.error\.(code|name)$/,
  /\.(kind|severity|role|hookEventName|object|finish_reason|uriTemplate|readOnlyHint)$/,
  /\.(notes\[\]\.reason|settings\[\]\.key|content\[\]\.type)$/,
];

/**
 * What a found note has only if its file does, and a problem only if it lies on a line. Another ranking may bring in a
 * note without them, and another check such a problem.
 */
const OPTIONAL =
  /\.(hits|notes|citations|metadata)(\[\])?\.(id|project|status|review|date|vault)$|\.problems\[\]\.line$/;

function typeOf(value) {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}

const ofType = (values, type) => values.filter((value) => typeOf(value) === type);
const typesOf = (values) => [...new Set(values.map(typeOf))];

/**
 * Compares all the values that stood at one path with all that stand there now. The elements of an array share a
 * path, so their order and number do not matter.
 */
function* breaksAt(path, before, now) {
  if (path === '.schemas') return yield* schemaBreaks(before[0], now[0], path);
  // Where the release gave only null, its type is unknown.
  const knownTypes = typesOf(before).filter((type) => type !== 'null');
  if (knownTypes.length === 0) return;
  const hasNewType = typesOf(now).some((type) => !typesOf(before).includes(type));
  const hasLostType = knownTypes.some((type) => !typesOf(now).includes(type));
  if (hasNewType || hasLostType) {
    return yield [path, `was ${typesOf(before).join(' or ')}, and is now ${typesOf(now).join(' or ')}`];
  }
  if (CODES.some((pattern) => pattern.test(path))) {
    const lost = [...new Set(before)].filter((value) => value !== null && !now.includes(value));
    if (lost.length > 0) yield [path, `gave ${lost.join(', ')}, and now gives ${[...new Set(now)].join(', ')}`];
  }
  yield* elementBreaks(`${path}[]`, ofType(before, 'array').flat(), ofType(now, 'array').flat());
  const [objectsBefore, objectsNow] = [ofType(before, 'object'), ofType(now, 'object')];
  if (MAPS.test(path)) {
    yield* elementBreaks(`${path}.*`, objectsBefore.flatMap(Object.values), objectsNow.flatMap(Object.values));
  } else {
    yield* fieldBreaks(path, objectsBefore, objectsNow);
  }
}

function* elementBreaks(path, before, now) {
  if (before.length === 0) return;
  if (now.length === 0) yield [path, 'had elements, and now has none'];
  else yield* breaksAt(path, before, now);
}

function* fieldBreaks(parent, before, now) {
  for (const key of new Set(before.flatMap(Object.keys))) {
    const path = `${parent}.${key}`;
    const valuesIn = (objects) => objects.filter((object) => Object.hasOwn(object, key)).map((object) => object[key]);
    const [valuesBefore, valuesNow] = [valuesIn(before), valuesIn(now)];
    const wasInAll = valuesBefore.length === before.length && !OPTIONAL.test(path);
    if (valuesNow.length === 0) yield [path, 'is gone'];
    else if (wasInAll && valuesNow.length < now.length) yield [path, 'is missing from some elements'];
    else yield* breaksAt(path, valuesBefore, valuesNow);
  }
}

/** What a program written against the recorded outcomes would miss in today's, as lines that name call and field. */
export function breaksIn(recorded, today) {
  return Object.entries(recorded).flatMap(([call, before]) => {
    const now = today[call];
    if (!now) return [`${call}: the scenario no longer makes this call`];
    const failure = failureOf(before) ? undefined : failureOf(now);
    if (failure) return [`${call}: now fails with ${JSON.stringify(failure)}`];
    return [...breaksAt('', [before], [now])].map(([path, what]) => `${call}: ${path.slice(1)} ${what}`);
  });
}

/** The error of a method, a command, a route or a tool. */
export function failureOf(outcome) {
  return outcome.error ?? outcome.json?.error ?? (outcome.isError ? outcome.content : undefined);
}
