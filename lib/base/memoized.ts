/** A function that works out its result once for each argument. */
export function memoized<Argument, Result>(work: (argument: Argument) => Result): (argument: Argument) => Result {
  const results = new Map<Argument, Result>();
  return (argument) => {
    if (!results.has(argument)) results.set(argument, work(argument));
    return results.get(argument) as Result;
  };
}
