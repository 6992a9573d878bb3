// Packs the rows of a binary table; see fits/packed-rows.ts. The rows lie end to end, with 16 spare bytes after them.

/** The three sizes that open a block. */
const SIZE_BYTES: usize = 12;
const PART_BYTES: usize = 16;

/** Moves the wanted parts of the rows together. `spans` holds the offset and the length of each, as 32-bit pairs. */
export function keepSpans(rows: usize, rowBytes: usize, rowCount: usize, spans: usize, spanCount: usize): void {
  let target = rows;
  for (let row = rows; row < rows + rowCount * rowBytes; row += rowBytes) {
    for (let span = spans; span < spans + 8 * spanCount; span += 8) {
      memory.copy(target, row + load<u32>(span), load<u32>(span, 4));
      target += load<u32>(span, 4);
    }
  }
}

/** Lists the positions of the 32-bit words that are not the same in all rows, and returns how many there are. */
function findVarying(positions: usize, rows: usize, rowBytes: usize, rowCount: usize): usize {
  const end = rows + rowCount * rowBytes;
  let count: usize = 0;
  for (let start: usize = 0; start < rowBytes; start += 16) {
    const first = v128.load(rows + start);
    let differences = i32x4.splat(0);
    for (let at = rows + start; at < end; at += rowBytes) {
      differences = v128.or(differences, v128.xor(first, v128.load(at)));
    }
    for (let lanes = i32x4.bitmask(i32x4.ne(differences, i32x4.splat(0))); lanes; lanes &= lanes - 1) {
      const word = start / 4 + <usize>ctz(lanes);
      if (word * 4 < rowBytes) store<u32>(positions + 4 * count++, <u32>word);
    }
  }
  return count;
}

/** Copies the words at those positions, row after row. */
function gatherWords(out: usize, rows: usize, rowBytes: usize, rowCount: usize, positions: usize, count: usize): void {
  for (let row = rows; row < rows + rowCount * rowBytes; row += rowBytes) {
    for (let at = positions; at < positions + 4 * count; at += 4, out += 4) {
      store<u32>(out, load<u32>(row + 4 * load<u32>(at)));
    }
  }
}

/** Writes the block, which needs room for two rows more than it packs, and returns its length in words. */
export function packBlock(block: usize, rows: usize, rowBytes: usize, rowCount: usize): usize {
  const rowWords = (rowBytes + 3) / 4;
  const varying = block + SIZE_BYTES + 4 * rowWords;
  memory.fill(rows + rowCount * rowBytes, 0, 16);
  memory.copy(block + SIZE_BYTES, rows, 4 * rowWords);
  const varyingCount = findVarying(varying, rows, rowBytes, rowCount);
  gatherWords(varying + 4 * varyingCount, rows, rowBytes, rowCount, varying, varyingCount);
  store<u32>(block, <u32>rowCount);
  store<u32>(block, <u32>rowWords, 4);
  store<u32>(block, <u32>varyingCount, 8);
  return (varying - block) / 4 + (rowCount + 1) * varyingCount;
}

/** Fills in where each part's word is in the block's first row, and how far apart the rows are. Tells whether any varies. */
function locateParts(block: usize, parts: usize, partsEnd: usize): bool {
  const varying = block + SIZE_BYTES + 4 * <usize>load<u32>(block, 4);
  const rowBytes: usize = 4 * <usize>load<u32>(block, 8);
  let anyVaries = false;
  for (let part = parts; part < partsEnd; part += PART_BYTES) {
    const position = load<u32>(part);
    let at: usize = 0;
    while (at < rowBytes && load<u32>(varying + at) < position) at += 4;
    const varies = at < rowBytes && load<u32>(varying + at) === position;
    store<u32>(part, <u32>(varies ? varying + rowBytes + at : block + SIZE_BYTES + 4 * position), 8);
    store<u32>(part, <u32>(varies ? rowBytes : 0), 12);
    if (varies) anyVaries = true;
  }
  return anyVaries;
}

function areSameWords(a: usize, b: usize, size: usize): bool {
  for (let i: usize = 0; i < size; i += 4) if (load<u32>(a + i) !== load<u32>(b + i)) return false;
  return true;
}

/**
 * Numbers the distinct keys of a block's rows in order of appearance, going on from `keyCount`, and returns the new count.
 * A key is a word for each part, and each part is the position of a word, a mask, and two words of scratch. `keys` holds
 * for each key the row that had it first, counted from `rowNumber`, and then its words. `slots` is a hash table, at most
 * half full, of each key's number plus 1.
 */
export function codeRows(
  codes: usize,
  block: usize,
  first: usize,
  end: usize,
  rowNumber: usize,
  parts: usize,
  partCount: usize,
  keys: usize,
  keyCount: usize,
  slots: usize,
  slotBits: u32,
): usize {
  const partsEnd = parts + PART_BYTES * partCount;
  const keyBytes: usize = 4 * (partCount + 1);
  const anyVaries = locateParts(block, parts, partsEnd);
  let code: usize = 0;
  for (let row = first; row < end; row++, codes += 4) {
    if (anyVaries || row === first) {
      const key = keys + keyBytes * keyCount;
      let hash: u32 = 0;
      for (let part = parts, at = key + 4; part < partsEnd; part += PART_BYTES, at += 4) {
        const word = load<u32>(<usize>load<u32>(part, 8) + row * <usize>load<u32>(part, 12)) & load<u32>(part, 4);
        store<u32>(at, word);
        hash = (rotl(hash, 13) ^ word) * 0x9e3779b1;
      }
      for (let slot = hash >>> (32 - slotBits); ; slot = (slot + 1) & ((1 << slotBits) - 1)) {
        if (!load<u32>(slots + 4 * slot)) {
          store<u32>(key, <u32>(rowNumber + row));
          store<u32>(slots + 4 * slot, <u32>++keyCount);
        }
        code = load<u32>(slots + 4 * slot) - 1;
        if (areSameWords(keys + keyBytes * code + 4, key + 4, keyBytes - 4)) break;
      }
    }
    store<u32>(codes, <u32>code);
  }
  return keyCount;
}

/** out[i] = numbers[codes[i]], in float64. */
export function decodeRows(out: usize, numbers: usize, codes: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++)
    store<f64>(out + 8 * i, load<f64>(numbers + 8 * <usize>load<u32>(codes + 4 * i)));
}
