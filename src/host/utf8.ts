// The host's own UTF-8 routines. Both write U+FFFD for what they cannot convert, so their callers must check.

let decoder: TextDecoder | null | undefined;
let encoder: TextEncoder | null | undefined;

/** `null` where there is no decoder, or it refuses this memory: browsers take none that is shared or resizable. */
export function decodeUtf8(bytes: Uint8Array): string | null {
  if (decoder === null) return null;
  try {
    // A fatal decoder validates in a pass of its own, and takes up to ten times as long.
    decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
    return decoder.decode(bytes);
  } catch {
    decoder ??= null;
    return null;
  }
}

/** The number of bytes written, or -1 where there is no encoder or not all of `text` fits. */
export function encodeUtf8(text: string, target: Uint8Array): number {
  if (encoder === undefined) encoder = typeof TextEncoder === 'function' ? new TextEncoder() : null;
  const result = encoder?.encodeInto?.(text, target);
  return result?.read === text.length ? result.written : -1;
}
