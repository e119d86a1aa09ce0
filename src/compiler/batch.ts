/** A round trip to the compiler costs more than most answers. */
import type { API } from "typescript/sync";

type Request<T> = Generator<never, T, never>;

/** Sends the requests in one round trip, or in a few when they would overflow an argument list. */
export function batch<I, T>(api: API, items: readonly I[], request: (item: I) => Generator<unknown, T, never>): T[] {
  const size = 20_000;
  const results: T[] = [];
  for (let start = 0; start < items.length; start += size) {
    const requests = items.slice(start, start + size).map((item) => request(item) as Request<T>);
    for (const result of api.batch(...requests)) results.push(result as T);
  }
  return results;
}
