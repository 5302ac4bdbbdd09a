/** Every limit of the analysis, with its reason. docs/limits.md lists the same ones. */
export const LIMITS = {
  /** Tokens in one declaration. Parsing takes time and wasm memory in proportion. */
  declarationSize: 1_000_000,
  /** Seconds to parse one declaration. Some ambiguous or broken syntax takes time out of proportion. */
  parseSeconds: 4,
  /** Levels of nested syntax. Every pass over a tree recurses, and the call stack is finite. */
  syntaxDepth: 1_000,
  /** Expressions and declarations that wait on each other for their types, each on the call stack. */
  inferenceDepth: 600,
  /** Embedded types that one lookup visits. A generic type can embed ever larger instances of itself. */
  embeddedTypes: 20_000,
  /** Steps in all the paths of one type's view. A chain's paths grow with the square of its length. */
  viewSteps: 1_000_000,
  /** Levels of one view's tree. Building and printing it recurse. */
  viewDepth: 1_000,
  /** Steps for the hover on a type, which must be quick, and then names only what is embedded directly. */
  hoverSteps: 10_000,
  /** Members listed along every path. Diamonds make billions, so beyond this each type is unfolded once. */
  unfoldedMembers: 20_000,
  /** Levels of embedding in a type that the hazard rules examine. A chain costs the square of its length. */
  examinedDepth: 100,
  /** Steps visited in following the variables of one function. Each is followed through all of it. */
  flowVisits: 1_000_000,
  /** Summaries that the search for the uses of one value or type visits. A common interface leads everywhere. */
  flowSummaries: 1_500,
  /** Files that one such search looks through for the uses of a field, a function or a type. The nearest come first. */
  searchedFiles: 200,
  /** Files with a member's name, past which one such search looks only in those that import the member's package. */
  commonNameFiles: 40,
  /** Files that may hold the target of one call through an interface. Past that, a target says little of the value. */
  dispatchFiles: 40,
  /** Places in a selection whose findings get quick fixes of their own. Each fix costs a pass over the file. */
  quickFixPlaces: 10,
  /** Files searched for a type's values, to choose a receiver. Code actions are asked for at every cursor move. */
  valueUseFiles: 200,
  /** Variables and parameters that one value with a nil embedded field is followed through. */
  tracedVariables: 300,
  /** Calls of one function in which its result is followed. A constructor may have thousands. */
  tracedCallers: 50,
  /** Pairs of fields with one name that are compared in one struct. Each takes a search of the project. */
  comparedFields: 20,
} as const;

/** A refusal: the request lies past one of `LIMITS`. The message is for the user. */
export class LimitExceeded extends Error {}

/** For a look into other declarations: what lies past a limit there shows nothing, and is no fault of this one. */
export function withinLimits<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitExceeded) return undefined;
    throw error;
  }
}

/** Gives a refusal as a value, so that it can be remembered. */
export function refusalOr<Result>(make: () => Result): Result | LimitExceeded {
  try {
    return make();
  } catch (error) {
    if (error instanceof LimitExceeded) return error;
    throw error;
  }
}
