import { type InstructionsStyle, instructionsIn } from './files.js';

export const AGENTS_MD = 'AGENTS.md';
/** The id under which the source addresses every reader of that file. */
export const AGENTS_MD_ID = 'agentsmd';

/** Instructions in the `AGENTS.md` that many hosts share. */
export function sharedInstructions(style: InstructionsStyle = {}): ReturnType<typeof instructionsIn> {
  return instructionsIn(AGENTS_MD, { ...style, sharedAs: AGENTS_MD_ID });
}
