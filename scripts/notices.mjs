// The licences of the packages that have code, styles or fonts in the bundles.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { root } from './install.mjs';

const LEGAL_FILE = /^(licen[cs]e|copying|(third-?party-?)?notices?\b|copyrightnotice)/i;
const RULE = '='.repeat(100);

/** For each package's folder, the files that hold some of it. What was shaken out whole does not count. */
function bundledPackages(metafiles) {
  const packages = new Map();
  for (const [output, { inputs }] of metafiles.flatMap(({ outputs }) => Object.entries(outputs))) {
    for (const [input, { bytesInOutput }] of Object.entries(inputs)) {
      const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
      if (folder && bytesInOutput > 0) packages.set(folder, (packages.get(folder) ?? new Set()).add(output));
    }
  }
  return packages;
}

const readText = (path) => readFileSync(path, 'utf8').replaceAll('\r', '').trim();

function licenceTexts(folder, { name, license }, author) {
  const files = readdirSync(folder).filter((file) => LEGAL_FILE.test(file));
  if (files.length > 0) return files.sort().map((file) => readText(resolve(folder, file)));
  if (license !== 'MIT' || !author) throw new Error(`${name} is bundled, but has no licence file to give notice of.`);
  // Some packages only name the licence, whose terms are those of our own.
  return [readText(`${root}LICENSE`).replace(/^Copyright .*$/m, () => `Copyright (c) ${author}`)];
}

function notice(folder, outputs) {
  const manifest = JSON.parse(readText(resolve(folder, 'package.json')));
  const { name, version, license, repository } = manifest;
  const author = manifest.author?.name ?? manifest.author;
  const heading = [
    `${name} ${version} (${license})`,
    author && `By: ${author}`,
    repository && `Source: ${repository.url ?? repository}`,
    `In: ${[...outputs].sort().join(', ')}`,
  ];
  return [[RULE, ...heading.filter(Boolean), RULE].join('\n'), ...licenceTexts(folder, manifest, author)].join('\n\n');
}

/** `metafiles` are esbuild's. */
export function thirdPartyNotices(metafiles) {
  const notices = Array.from(bundledPackages(metafiles), ([folder, outputs]) => notice(resolve(root, folder), outputs));
  const preface = 'ESP32-S2 Studio bundles these packages. Their code is minified, and they are otherwise unchanged.';
  return `${[preface, ...notices.sort()].join('\n\n')}\n`;
}
