/** Numbers from 0 to 1 that depend on the seed alone (mulberry32). */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export function diceFor(seed) {
  const random = seeded(seed);
  return { chance: (share) => random() < share, pick: (items) => items[Math.floor(random() * items.length)] };
}
