import type { Adapter } from '../emit/contract.js';
import type { Author, Metadata, Variable } from '../model/package.js';

/** A dependency: a folder, a git URL, an archive or a registry's package. */
export type PluginEntry =
  | string
  | {
      readonly path?: string;
      readonly git?: string;
      readonly ref?: string;
      readonly values?: Readonly<Record<string, string>>;
    };

export interface Config {
  readonly package?: Partial<Omit<Metadata, 'author'>> & { readonly author?: Author | string };
  /** Ids of built-in targets, or adapters of your own. */
  readonly targets?: readonly (string | Adapter)[];
  /** Another name for `targets`. */
  readonly adapters?: readonly (string | Adapter)[];
  /** Each target's options, by its id. */
  readonly options?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  /** The source folder, or a native plugin. Default: `.agloom`. */
  readonly source?: string;
  /** Where `pack` writes. Default: `dist`. */
  readonly outDir?: string;
  /** Globs of folders, each a package for `pack`. */
  readonly packages?: readonly string[];
  /** Globs that choose the package files. */
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  readonly marketplace?: { readonly name?: string; readonly owner?: Author | string; readonly description?: string };
  readonly variables?: Readonly<Record<string, string | Variable>>;
  readonly plugins?: readonly PluginEntry[];
  /** For `publish` and `add`: a URL or folder, by target id. */
  readonly registries?: Readonly<Record<string, string>>;
  /** Put our instructions in a marked section of a hand-written `CLAUDE.md` or `AGENTS.md`. */
  readonly sections?: boolean;
  /** Keep the generated files in a marked block of `.gitignore`. */
  readonly gitignore?: boolean;
  /** Fail on any warning. */
  readonly strict?: boolean;
  /** Codes of warnings and notes not to report. */
  readonly silence?: readonly string[];
}

export function defineConfig(config: Config): Config {
  return config;
}
