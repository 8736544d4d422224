export interface Metrics {
  ndcg: number;
  recall: number;
  mrr: number;
}

function discounted(gains: number[]): number {
  return gains.reduce((sum, gain, rank) => sum + gain / Math.log2(rank + 2), 0);
}

/** Scores the first `depth` paths against the judged gain of each. */
export function measure(paths: string[], judged: Map<string, number>, depth: number): Metrics {
  const gains = paths.slice(0, depth).map((path) => judged.get(path) ?? 0);
  const ideal = [...judged.values()].filter((gain) => gain > 0).sort((a, b) => b - a);
  const first = gains.findIndex((gain) => gain > 0);
  return {
    ndcg: discounted(gains) / (discounted(ideal.slice(0, depth)) || 1),
    recall: gains.filter((gain) => gain > 0).length / (ideal.length || 1),
    mrr: first < 0 ? 0 : 1 / (first + 1),
  };
}

export function meanOf(all: Metrics[]): Metrics {
  const mean = (key: keyof Metrics): number => all.reduce((sum, one) => sum + one[key], 0) / (all.length || 1);
  return { ndcg: mean('ndcg'), recall: mean('recall'), mrr: mean('mrr') };
}
