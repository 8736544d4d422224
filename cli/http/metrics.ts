import type { MiddlewareHandler } from 'hono';
import { routePath } from 'hono/route';

const BUCKETS = [0.005, 0.025, 0.1, 0.5, 2.5, Number.POSITIVE_INFINITY];

/** Counts requests in Prometheus's text format. Labels are route patterns, never paths, so their number is bounded. */
export class Metrics {
  private readonly requests = new Map<string, number>();
  private readonly buckets = BUCKETS.map(() => 0);
  private seconds = 0;

  readonly middleware: MiddlewareHandler = async (context, next) => {
    const start = performance.now();
    await next();
    const seconds = (performance.now() - start) / 1000;
    const labels = `method="${context.req.method}",route="${routePath(context)}",status="${context.res.status}"`;
    this.requests.set(labels, (this.requests.get(labels) ?? 0) + 1);
    this.seconds += seconds;
    for (const [at, limit] of BUCKETS.entries()) if (seconds <= limit) (this.buckets[at] as number)++;
  };

  render(gauges: Record<string, number>): string {
    const duration = 'sheaf_http_request_duration_seconds';
    const lines = [
      '# TYPE sheaf_http_requests_total counter',
      ...[...this.requests].map(([labels, count]) => `sheaf_http_requests_total{${labels}} ${count}`),
      `# TYPE ${duration} histogram`,
      ...BUCKETS.map(
        (limit, at) => `${duration}_bucket{le="${Number.isFinite(limit) ? limit : '+Inf'}"} ${this.buckets[at]}`,
      ),
      `${duration}_sum ${this.seconds}`,
      `${duration}_count ${this.buckets.at(-1)}`,
      ...Object.entries(gauges).flatMap(([name, value]) => [`# TYPE ${name} gauge`, `${name} ${value}`]),
    ];
    return `${lines.join('\n')}\n`;
  }
}
