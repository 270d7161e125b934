// The bundle holds other people's code, so their licences ship with it.
import { readdirSync, readFileSync } from 'node:fs';

/** The licence of each package that has a file among `inputs`, the keys of esbuild's `metafile.inputs`. */
export function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const sections = [...folders].map((folder) => {
    const {
      name,
      version,
      author,
      licenses,
      license = licenses?.[0]?.type,
    } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim());
    if (texts.length === 0 && !license) throw new Error(`${name} is bundled, but names no licence`);
    const fallback = `${license} licence, by ${author?.name ?? author ?? 'its authors'}. The package has no licence file.`;
    return `## ${name} ${version}\n\n${texts.join('\n\n') || fallback}\n`;
  });
  return `# Licences of the code bundled in agloom\n\n${sections.sort().join('\n')}`;
}
