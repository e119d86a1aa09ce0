/**
 * Takes out of the usage analysis the uses in which consumers would write by hand an object that the package makes.
 *
 * Whether the package makes one is only known once other uses have been followed. So a use that supplies an object with
 * behaviour waits until nothing else is left. If the type has been handed out by then, callers pass back what they got,
 * and the use is dropped. Otherwise only consumers make it, as with a plugin, and the use is followed after all.
 */
import { type ApiSymbol, Meaning } from "../../model/api.js";
import { memoize } from "../../util/collections.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import { Direction } from "./direction.js";
import { hasBehaviour } from "./idioms.js";
import { takesApart, WHOLE } from "./projections.js";
import type { VarianceUse } from "./walker.js";

export class OwnObjects<Use extends VarianceUse> {
  private readonly hasBehaviour: (symbol: ApiSymbol) => boolean;
  private readonly waiting: Use[] = [];
  private readonly handedOut = new Set<ApiSymbol>();
  private readonly madeByConsumers = new Set<ApiSymbol>();

  constructor(declarations: DeclarationIndex) {
    this.hasBehaviour = memoize((symbol: ApiSymbol) => hasBehaviour(symbol, declarations));
  }

  /** What to follow now of this use. A direction that is only assumed does not show that the package makes the type. */
  admit(use: Use, isAssumed: boolean): Use[] {
    const { symbol, meaning, direction, projection = WHOLE } = use;
    if (meaning !== Meaning.Type || this.madeByConsumers.has(symbol)) return [use];
    if (direction & Direction.Out && !isAssumed) this.handedOut.add(symbol);
    if (!(direction & Direction.In) || takesApart(projection) || !this.hasBehaviour(symbol)) return [use];
    this.waiting.push({ ...use, direction: Direction.In });
    return direction === Direction.In ? [] : [{ ...use, direction: direction & ~Direction.In }];
  }

  /** The waiting uses that are to be followed after all. */
  release(): Use[] {
    const uses = this.waiting.splice(0).filter(({ symbol }) => !this.handedOut.has(symbol));
    for (const { symbol } of uses) this.madeByConsumers.add(symbol);
    return uses;
  }
}
