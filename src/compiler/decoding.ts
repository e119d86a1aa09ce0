import type { SourceFile } from "typescript/ast";

interface Decoder {
  isRepaired?: boolean;
  decode(bytes: Uint8Array): string;
}

const SHORT = 40;

function startsWithMark(bytes: Uint8Array): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

/**
 * The compiler's client drops a byte-order mark at the start of every string, which turns the type `"\uFEFF"` into
 * `""`. It has no setting for that, so its decoder is wrapped. The version is pinned, and a test holds this.
 */
export function repairDecoding(file: SourceFile): void {
  const remote = file as unknown as { _decoder: Decoder };
  const original = remote._decoder;
  // Two programs share a file that has the same text.
  if (original.isRepaired) return;
  remote._decoder = {
    isRepaired: true,
    decode(bytes) {
      if (bytes.length > SHORT || bytes.some((byte) => byte > 0x7f)) {
        return (startsWithMark(bytes) ? "\uFEFF" : "") + original.decode(bytes);
      }
      return String.fromCharCode.apply(undefined, bytes as unknown as number[]);
    },
  };
}
