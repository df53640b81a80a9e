// Users' text on its way to a message, a terminal or JSON.

/** Text as a message may show it: quoted, cut short, and with nothing that a terminal would obey. */
export function quote(text: string): string {
  return jsonString(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}

/** Printable ASCII other than the quote and the backslash needs none, and most text is that. */
const MAY_NEED_ESCAPE = /[^ !#-[\]-~]/;

/** A JSON string that is also safe to show on a terminal. */
export function jsonString(text: string): string {
  return MAY_NEED_ESCAPE.test(text) ? escapeControls(JSON.stringify(text)) : `"${text}"`;
}

/** `text` with U+FFFD for each unpaired surrogate. */
export function wellFormed(text: string): string {
  return text.replace(/\p{Cs}/gu, '\ufffd');
}

/** Writes as `\uXXXX` the controls, line separators, direction marks and unpaired surrogates in `text`. */
export function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
