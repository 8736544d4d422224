import type { VNode } from 'preact';
import { codePointName, INVISIBLE } from '../../../lib/base/strings.ts';

const AROUND_INVISIBLES = new RegExp(`(${INVISIBLE})`, 'u');

export function Verbatim({ text }: { text: string }): VNode {
  const spelt = (character: string): VNode => <span class="invisible">{codePointName(character)}</span>;
  return <>{text.split(AROUND_INVISIBLES).map((part, at) => (at % 2 ? spelt(part) : part))}</>;
}
