import type { VNode } from 'preact';

/** The characters that a reader cannot see but a model can read. */
const INVISIBLE =
  /((?![\n\t])[\p{Cc}\p{Cf}\p{Co}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}\p{Noncharacter_Code_Point}])/u;

export function Verbatim({ text }: { text: string }): VNode {
  const spelt = (character: string): VNode => (
    <span class="invisible">U+{character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}</span>
  );
  return <>{text.split(INVISIBLE).map((part, at) => (at % 2 ? spelt(part) : part))}</>;
}
