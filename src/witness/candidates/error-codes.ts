/** The compiler's errors that each kind of change causes. Any other error on a proving line has another reason. */
export const ERRORS = {
  /** It does not exist, is unknown in an object literal, or is all that a literal had in common with the type. */
  unknownMember: [2339, 2551, 2353, 2561, 2559, 2560, 2576, 2769, 2322, 2345, 7053, 7015, 2538, 2351],
  /** It is missing in a value, or is abstract and not implemented. */
  missingMember: [2741, 2739, 2740, 2322, 2345, 2769, 2515, 2654, 2655],
  readonly: [2540, 2542, 2588],
  /** A call has the wrong number of arguments, or the wrong `this`. */
  argumentCount: [2554, 2555, 2556, 2575, 2769, 2684],
  /** A type or a call has the wrong number of type arguments, or one of them now meets another constraint. */
  typeArgumentCount: [2314, 2315, 2707, 2558, 2743, 2344],
};
