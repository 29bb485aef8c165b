import { readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

function noticeOf(folder) {
  const { name, version, license, author, repository } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  if (texts.length === 0) texts.push(`The package has no licence file. See https://spdx.org/licenses/${license}.html`);
  const facts = { Licence: license, Author: author?.name ?? author, Source: repository?.url ?? repository };
  const lines = Object.entries(facts).flatMap(([label, value]) => (value ? [`${label}: ${value}`] : []));
  return [[`${name} ${version}`, ...lines].join('\n'), ...texts].join('\n\n');
}

/** The licences of the packages that these bundled files come from. */
export function thirdPartyNotices(root, paths) {
  const folders = paths.flatMap((path) => PACKAGE_FOLDER.exec(path.replace('\0', '').replaceAll('\\', '/'))?.[0] ?? []);
  const notices = [...new Set(folders)].map((folder) => noticeOf(resolve(root, folder)));
  const heading = 'The files beside this one contain the following packages, each under its own licence.';
  return `${[heading, ...[...new Set(notices)].sort()].join(`\n\n${'='.repeat(80)}\n\n`)}\n`;
}
