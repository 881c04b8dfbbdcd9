import { checkInteger, checkOptions } from "../arguments.ts";
import type { File } from "../corpus/file.ts";
import { InvalidFragmentationPointError, show, WoodblockError } from "../errors.ts";
import { quote } from "../text/quote.ts";
import type { FragmentMetadata, FragmentRecord, Original } from "../truth/types.ts";
import type { Content } from "./content.ts";
import { Fragment, type FragmentOptions } from "./fragment.ts";

/** A part of a corpus file. */
export class FileFragment extends Fragment {
  readonly file: File;
  /** Counted from 1. */
  readonly number: number;
  /** The first byte, in the file. */
  readonly start: number;
  /** The byte after the last. */
  readonly end: number;

  constructor(file: File, number: number, start: number, end: number, options: FragmentOptions = {}) {
    checkOptions("FileFragment", options, ["chunkSize"]);
    if (!file?.ref) throw new WoodblockError(`A FileFragment needs a corpus File, not ${show(file)}`);
    if (!Number.isInteger(start) || !Number.isInteger(end) || start < 0 || start >= end || end > file.size) {
      throw new InvalidFragmentationPointError(
        `Cannot take bytes ${show(start)} to ${show(end)} of ${quote(file.path)}: ` +
          `a fragment is one or more whole bytes between 0 and ${file.size}`,
      );
    }
    super(end - start, options);
    this.file = file;
    this.number = checkInteger("A fragment's number", number, 1);
    this.start = start;
    this.end = end;
  }

  /** @internal */
  get content(): Content {
    return { kind: "ranges", ranges: [{ ref: this.file.ref, start: this.start, end: this.end }] };
  }

  /** @internal */
  get owner(): File {
    return this.file;
  }

  async metadata(): Promise<FragmentMetadata> {
    return { file: this.original(this.file.id, await this.file.hash()), fragment: this.record(await this.hash()) };
  }

  /** @internal */
  original(id: string, sha256: string): Original {
    return { type: "file", sha256, size: this.file.size, path: this.file.path, id };
  }

  /** @internal */
  record(sha256: string): FragmentRecord {
    return { sha256, size: this.size, number: this.number, file_offsets: { start: this.start, end: this.end } };
  }
}
