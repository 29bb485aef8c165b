import type { Location } from '../../base/errors';
import { baseName, findFile, folderOf, joinPath, type FileSource } from '../files';
import { decodeText, MAX_TEXT_BYTES } from '../text';
import type { MeshBuilder } from './builder';

const MAX_INCLUDE_DEPTH = 32;
const MAX_INCLUDES = 10_000;

/** Opens the files that a deck includes, within limits. */
export class Includes {
  private readonly open: string[];
  private count = 0;
  private bytes = 0;

  constructor(
    private readonly builder: MeshBuilder,
    private readonly files: FileSource,
  ) {
    this.open = [builder.source];
  }

  /** Looks beside the including file, then beside the main one, and last for the bare name of a path from elsewhere. */
  read(name: string, where: Location, visit: (text: string, file: string) => void): void {
    const builder: MeshBuilder = this.builder;
    const { open } = this;
    const [here, main] = [folderOf(where.file ?? builder.source), folderOf(builder.source)];
    const exact = findFile(this.files, joinPath(here, name)) ?? findFile(this.files, joinPath(main, name));
    const found = exact ?? findFile(this.files, joinPath(here, baseName(name)));
    const label = `The included file ${JSON.stringify(name.slice(0, 300))}`;
    if (!found) builder.fail(`${label} was not found. Check its path.`, where);
    if (!exact) builder.note('warning', `${label} was not found, so ${found.path} was read in its place.`, where);
    if (open.includes(found.path)) builder.fail(`${label} includes itself, directly or through others.`, where);
    if (open.length > MAX_INCLUDE_DEPTH)
      builder.fail(`Includes nest deeper than the limit of ${MAX_INCLUDE_DEPTH}.`, where);
    this.bytes += found.bytes.length;
    if (++this.count > MAX_INCLUDES || this.bytes > MAX_TEXT_BYTES) {
      builder.fail(`The includes pass the limit of ${MAX_INCLUDES} files or ${MAX_TEXT_BYTES / 1e6} MB.`, where);
    }
    open.push(found.path);
    visit(decodeText(found.bytes, found.path, builder.doubts), found.path);
    open.pop();
  }
}
