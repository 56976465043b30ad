import { parseDictionaryByte } from "@raft-archive/codecs/compressors/lzma";
import { uint32 } from "@raft-archive/kit";
import { AES, COPY, LZMA, LZMA2 } from "../layout.ts";
import type { Coder, Folder } from "../reading/folders.ts";
import { nameOfMethod } from "../reading/methods.ts";
import type { Coding } from "../writing/folder.ts";

const DEFAULT_LEVEL = 6;
const HIGHEST_LEVEL = 9;
/** That of the default level. Each level above doubles it. */
const DEFAULT_DICTIONARY = 8 * 1024 * 1024;
const LARGEST_DICTIONARY = DEFAULT_DICTIONARY * 2 ** (HIGHEST_LEVEL - DEFAULT_LEVEL);

function dictionaryOf({ method, properties }: Coder): number {
  if (method === LZMA) return uint32(properties, 1);
  return method === LZMA2 ? parseDictionaryByte(properties[0]) : 0;
}

/** How to pack new content so that it is like the most of the old. */
export function codingLike(folders: readonly Folder[]): Coding {
  const coders = folders.flatMap((folder) => folder.coders).filter(({ method }) => method !== AES);
  if (coders.length > 0 && coders.every(({ method }) => method === COPY)) return { level: 0 };
  const largest = coders
    .filter(dictionaryOf)
    .reduce<Coder | undefined>((best, one) => (best && best.size >= one.size ? best : one), undefined);
  if (!largest) return { level: DEFAULT_LEVEL };
  const dictionary = dictionaryOf(largest);
  const doublings = Math.max(Math.ceil(Math.log2(dictionary / DEFAULT_DICTIONARY)), 0);
  return {
    level: Math.min(DEFAULT_LEVEL + doublings, HIGHEST_LEVEL),
    isLzma: largest.method === LZMA,
    // 7-Zip shrinks the dictionary to fit the content, and then it shows no wish for a small one.
    dictionarySize: dictionary < largest.size ? dictionary : undefined,
  };
}

/** What a block loses when it has to be packed again. */
export function unkeptOf({ coders }: Folder): string[] {
  return coders.flatMap((coder) => {
    if (dictionaryOf(coder) > LARGEST_DICTIONARY) return "a changed block's dictionary, which becomes 64 MiB";
    return [AES, COPY, LZMA, LZMA2].includes(coder.method)
      ? []
      : `a changed block's method ${nameOfMethod(coder.method)}`;
  });
}
