// A large value as JSON, a piece at a time. As one text it would be held several times over.
import { isMap } from './values.js';

const LIST_PIECE = 100;
/** The lists that are worth cutting lie no deeper. */
const DEPTH = 3;

function* piecesOf(value: unknown, depth: number): Generator<string> {
  if (Array.isArray(value) && value.length > LIST_PIECE) {
    for (let start = 0; start < value.length; start += LIST_PIECE)
      yield (start === 0 ? '[' : ',') + JSON.stringify(value.slice(start, start + LIST_PIECE)).slice(1, -1);
    yield ']';
  } else if (isMap(value) && depth > 0 && Object.keys(value).length <= LIST_PIECE) {
    const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
    yield '{';
    for (const [index, [key, inner]] of entries.entries()) {
      yield `${index === 0 ? '' : ','}${JSON.stringify(key)}:`;
      yield* piecesOf(inner, depth - 1);
    }
    yield '}';
  } else yield JSON.stringify(value);
}

/** A line for each value, which must be plain data. */
export function* jsonLines(values: readonly unknown[]): Generator<string> {
  for (const value of values) {
    yield* piecesOf(value, DEPTH);
    yield '\n';
  }
}
