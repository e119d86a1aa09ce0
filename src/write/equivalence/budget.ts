/** Bounds the work of one proof. A proof that runs out has shown nothing, so the versions count as different. */
const MAX_STEPS = 8_000_000;
const MAX_DEPTH = 600;

export class OverBudget extends Error {}

export class Budget {
  private steps = 0;
  private depth = 0;

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) throw new OverBudget();
  }

  /** One step of a recursive walk. */
  step<T>(work: () => T): T {
    this.spend(1);
    if (++this.depth > MAX_DEPTH) throw new OverBudget();
    const result = work();
    this.depth--;
    return result;
  }
}
