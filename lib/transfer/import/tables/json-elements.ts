import { chunksOf, type Line, type TextFile } from './text.ts';

export interface Element extends Line {
  /** The key of its array in the outer object, if there is one. */
  list?: string;
}

/**
 * The text of each element of a top-level array, or of the arrays in a top-level object. It only counts brackets, so
 * unlike a JSON parser it knows the line and goes on after a bad element.
 */
export async function* elementsOf(file: TextFile, isWrapped: boolean): AsyncGenerator<Element> {
  const listDepth = isWrapped ? 2 : 1;
  let [line, depth] = [1, 0];
  let [inString, isEscaped, inList] = [false, false, false];
  let key = '';
  let element: Element | undefined;
  for await (const chunk of chunksOf(file)) {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk.charAt(at);
      if (character === '\n') {
        line++;
        // No string holds a line break, so a missing quote costs only its own element.
        inString = isEscaped = false;
      } else if (inString) {
        inString = isEscaped || character !== '"';
        isEscaped = !isEscaped && character === '\\';
        if (inString && depth < listDepth) key += character;
      } else if (inList && depth === listDepth && (character === ',' || character === ']')) {
        if (element) yield { ...element, text: element.text + chunk.slice(start, at) };
        element = undefined;
        inList = character === ',';
        if (!inList) depth--;
      } else if (character > ' ') {
        if (inList && !element) {
          element = { line, text: '', list: isWrapped ? key : undefined };
          start = at;
        }
        inString = character === '"';
        if (inString && depth < listDepth) key = '';
        if (character === '[' || character === '{') depth++;
        if (character === '[' && depth === listDepth) inList = true;
        if ((character === ']' || character === '}') && !(inList && depth === listDepth)) depth--;
      }
    }
    if (element) element.text += chunk.slice(start);
  }
  // A file that was cut off must not pass for the whole table.
  if (element?.text) yield element;
  if (inList && (!element || depth === listDepth)) yield { line, text: '', list: isWrapped ? key : undefined };
}
