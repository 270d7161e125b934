// The library. Each command returns what `--json` prints, and none prints, throws or exits.
export { type BuildOptions, build } from './api/build.js';
export { type ConvertOptions, convert } from './api/convert.js';
export { type NewItemOptions, newItem } from './api/new.js';
export { type PackOptions, pack } from './api/pack.js';
export { type ReportOptions, report } from './api/report.js';
export type { ReportedDiagnostic, Result } from './api/result.js';
export { type TargetSummary, type TargetsOptions, type TargetsResult, targets } from './api/targets.js';
export { type Config, defineConfig } from './config/config.js';
export { type Adapter, defineAdapter } from './emit/contract.js';
